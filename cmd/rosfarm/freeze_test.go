package main

import (
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// editJob replaces text in a job's configuration, as a person or a later release would.
func (f *runningFarm) editJob(name, old, replacement string) {
	f.t.Helper()
	ft.Contains(f.t, f.config(name), old)
	ft.OK(f.t, f.production.Edit(name, func(job *jenkinstest.Job) {
		job.Config = strings.Replace(job.Config, old, replacement, 1)
	}))
}

func TestANoteDoesNotEndAFreeze(t *testing.T) {
	f := newRunningFarm(t)
	f.apply()
	for _, name := range []string{syncToMain, msgsSource} {
		f.editJob(name, " Managed by", " Disabled: rover_msgs is frozen until Monday. Managed by")
		f.disable(name)
	}

	f.runJob(0, f.production, distroReconfigure)
	f.apply("--keep-disabled")

	f.wantDisabled(syncToMain, msgsSource)
}

func TestFiltersInReconfigureArgsDoNotChangeWhatStaysDisabled(t *testing.T) {
	forOldAndNewJobs(t, func(t *testing.T, f *runningFarm) {
		f.set("reconfigure_args: [--kind, ci, --kind, release, --kind, manage]")
		f.apply()
		f.disable(bringupOnAMD, syncToMain)

		f.runJob(0, f.production, releaseReconfigure)
		f.wantEnabled(bringupOnAMD)

		f.edit("index.yaml", ", --kind, manage", "")
		f.apply("--keep-disabled")
		f.disable(bringupOnAMD)
		f.runJob(0, f.production, distroReconfigure)
		f.wantDisabled(bringupOnAMD, syncToMain)
	})
}

func TestAMarkerWithAnUnknownFieldKeepsItsNote(t *testing.T) {
	const armSync = "Krel_sync-packages-to-testing_noble_arm64"
	f := newRunningFarm(t)
	f.apply()
	f.editJob(armSync, " name=", " later=field name=")
	f.wantSettled()

	f.edit("kinglet/release-build.yaml", "arm64:", "armhf:")
	f.runJob(0, f.production, distroReconfigure)
	f.wantDisabled(armSync)
	ft.Contains(t, f.config(armSync), "later=field")

	f.edit("kinglet/release-build.yaml", "armhf:", "arm64:")
	f.runJob(0, f.production, distroReconfigure)
	f.wantEnabled(armSync)
}

func TestADroppedDistributionsJobNeitherEnablesNorDisables(t *testing.T) {
	const (
		lark   = "\n  lark: {source_builds: {default: kinglet/source-build.yaml}}"
		before = "paused: {Krel_trigger-jobs: before}"
	)
	forOldAndNewJobs(t, func(t *testing.T, f *runningFarm) {
		f.edit("index.yaml", "distributions:", "distributions:"+lark)
		f.edit("rosdistro/index.yaml", "distributions:", "distributions:\n  lark: {distribution: [kinglet/distribution.yaml]}")
		f.set(before)
		f.apply("--timezone", "Asia/Tokyo")
		f.edit("index.yaml", lark, "")
		f.apply("--distro", "kinglet")

		f.unset(before)
		f.set("paused: {" + releaseReconfigure + ": after}")
		f.production.Requests()
		f.runJob(0, f.production, "lark_reconfigure-jobs")

		for _, write := range writesTo(f.production) {
			if strings.Contains(write, "/job/K") {
				t.Errorf("the job sent %s", write)
			}
		}
		f.wantDisabled("lark_rosdistro-cache")
	})
}

// stallOnCache runs a command whose download of the cache lasts until meanwhile has returned.
func (f *runningFarm) stallOnCache(meanwhile func(), command func()) {
	var armed atomic.Bool
	stalled := make(chan struct{})
	resume := make(chan struct{})
	files := http.FileServer(http.Dir(filepath.Join(f.dir, "rosdistro")))
	web := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if armed.CompareAndSwap(true, false) {
			close(stalled)
			<-resume
		}
		files.ServeHTTP(w, r)
	}))
	f.t.Cleanup(web.Close)
	f.edit("rosdistro/index.yaml", "kinglet-cache.yaml", web.URL+"/kinglet-cache.yaml")
	f.apply()

	armed.Store(true)
	go func() {
		defer close(resume)
		<-stalled
		meanwhile()
	}()
	command()
}

func TestAStalledApplyDoesNotUndoAPause(t *testing.T) {
	f := newRunningFarm(t)
	pause := func() {
		f.set(freeze)
		f.apply()
	}

	f.stallOnCache(pause, func() { f.apply() })

	f.wantDisabled(syncToMain, bringupOnAMD)
}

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
		})
	}
}
