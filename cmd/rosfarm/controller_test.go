package main

import (
	"strings"
	"testing"
	"time"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestSomeonesOwnJobMayHaveAnyName(t *testing.T) {
	locked := jenkinstest.New(jenkinstest.Options{User: "lab", Password: "other"})
	t.Cleanup(locked.HTTP.Close)

	f := newRunningFarm(t)
	f.set("timezone: CET")
	f.apply()
	lab := newServer(t)
	const name = "lab_reconfigure-jobs"
	for _, server := range []*jenkinstest.Server{lab, f.production} {
		describeByHand(t, server, name, "Our own")
	}
	t.Setenv("JOB_NAME", name)
	t.Setenv("BUILD_NUMBER", "3")

	// It runs on the farm's controller, on another, on one that keeps the farm's user out, or on one without a URL.
	for _, address := range []string{f.production.URL, lab.URL, locked.URL, ""} {
		t.Setenv("JENKINS_URL", address)
		f.disable(releaseTrigger)

		out := f.apply("--kind", "manage", "--lock-wait", "1h", "--timezone", "UTC")

		ft.Contains(t, out, "reconfigure jobs will undo --timezone")
		f.wantEnabled(releaseTrigger)
	}
	wantNoWriteTo(t, lab)
}

func TestAnOldJobThatCannotBeLookedAtDoesNothing(t *testing.T) {
	staging := jenkinstest.New(jenkinstest.Options{User: "admin", Password: "other"})
	t.Cleanup(staging.HTTP.Close)
	f := newRunningFarm(t)
	f.apply()
	f.edit("index.yaml", "    source_builds:\n      default: kinglet/source-build.yaml\n", "")
	f.production.Requests()
	t.Setenv("JENKINS_URL", staging.URL)

	// The first is planned, and the second was dropped.
	for _, name := range []string{distroReconfigure, "Kdev_reconfigure-jobs"} {
		t.Setenv("JOB_NAME", name)
		ft.Contains(t, rosfarm(t, 1, "apply", f.index, "--distro", "kinglet"), "cannot tell whether "+name)
	}
	wantNoWriteTo(t, f.production)
}

func TestOneControllersCredentialsDoNotStopTheOthers(t *testing.T) {
	entries := map[string]string{
		"a wrong password": "username = admin\npassword = wrong\n",
		"no password":      "username = admin\n",
	}
	for name, entry := range entries {
		t.Run(name, func(t *testing.T) {
			amd := jenkinstest.New(jenkinstest.Options{User: "admin", Password: "right"})
			t.Cleanup(amd.HTTP.Close)
			arm := newServer(t)
			f := newSplitFarm(t, amd.URL, arm.URL)
			home := t.TempDir()
			t.Setenv("HOME", home)
			ft.OK(t, ft.Files{".buildfarm/jenkins.ini": "[" + amd.URL + "]\n" + entry}.WriteTo(home))

			ft.Contains(t, rosfarm(t, 1, "apply", f.index), amd.URL)
			ft.Contains(t, rosfarm(t, 1, "trigger", f.index), amd.URL)
			ft.Contains(t, strings.Join(writesTo(arm), "\n"), "POST /job/"+ft.Source("a")+"/build")

			ft.OK(t, arm.Edit(splitARMJob, func(job *jenkinstest.Job) { job.SuccessTook = time.Minute }))
			ft.Contains(t, rosfarm(t, 1, "impact", f.index, "a", "--durations", "jenkins"), amd.URL, "critical path")
			ft.Contains(t, rosfarm(t, 2, "doctor", f.index), amd.URL, arm.URL)
		})
	}
}
