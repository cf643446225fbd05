package main

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// tamper changes a job on the production controller, and leaves its marker.
func (f *runningFarm) tamper(name string) {
	const step = "<hudson.tasks.Shell><command>tampered</command></hudson.tasks.Shell></builders>"
	ft.OK(f.t, f.production.Edit(name, func(job *jenkinstest.Job) {
		job.Config = strings.Replace(job.Config, "</builders>", step, 1)
	}))
}

func (f *runningFarm) wantTampered(want bool, names ...string) {
	f.t.Helper()
	for _, name := range names {
		if got := strings.Contains(f.config(name), "tampered"); got != want {
			f.t.Errorf("%s: tampered is %t, want %t", name, got, want)
		}
	}
}

func TestReconfigureJobsVerifyTheirShare(t *testing.T) {
	const commitJob = "Kdev__rover__ubuntu_noble_amd64"
	f := newRunningFarm(t)
	f.apply()
	for _, name := range []string{bringupOnAMD, syncToMain, commitJob, releaseTrigger} {
		f.tamper(name)
	}
	f.disable(syncToMain)
	f.production.DisableFailed(sdkSource)

	f.runJob(0, f.production, distroReconfigure)
	f.wantTampered(false, releaseTrigger)
	f.wantTampered(true, bringupOnAMD, syncToMain, commitJob)

	out := f.runJob(0, f.production, releaseReconfigure)
	f.wantTampered(false, bringupOnAMD, syncToMain)
	f.wantTampered(true, commitJob)
	f.wantDisabled(syncToMain)
	ft.Contains(t, out, "update 2 jobs: edited by hand", "enable 1 job: disabled on the controller")
}

func TestANightlyLogDoesNotShowWhatWasOverwritten(t *testing.T) {
	f := newRunningFarm(t)
	f.apply()
	ft.OK(t, f.production.Edit(bringupOnAMD, func(job *jenkinstest.Job) {
		job.Config = strings.Replace(job.Config, "<command>", "<command>export KEY=private\n", 1)
	}))

	out := f.runJob(0, f.production, releaseReconfigure)

	ft.Contains(t, out, "builders/Shell/command")
	if strings.Contains(out, "private") {
		t.Errorf("the log shows the edit:\n%s", out)
	}
}

func TestALostFieldIsPrintedAsAWarning(t *testing.T) {
	server := jenkinstest.New(jenkinstest.Options{Reserialize: true, User: "admin", Password: "password"})
	defer server.HTTP.Close()
	server.SetFlaws(jenkinstest.Flaws{Unloadable: []string{"failureTimes"}})
	t.Setenv("JENKINS_USER", "admin")
	t.Setenv("JENKINS_TOKEN", "password")
	apply := []string{"apply", ft.Small(ft.Many(8), "").Write(t), "--jenkins-url", server.URL, "--quiet"}

	ft.Contains(t, rosfarm(t, 0, apply...),
		"warning: the controller drops the setting publishers/DisableFailedJob/failureTimes",
		"note: the secret is a password")
}

// behindProxy gives the farm's controller a public URL that blocks the API, and a direct one.
func (f *runningFarm) behindProxy(direct string) (public string) {
	proxy := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if strings.Contains(r.URL.Path, "/api/") {
			w.Header().Set("Retry-After", "0")
			w.WriteHeader(http.StatusServiceUnavailable)
			return
		}
		f.production.HTTP.Config.Handler.ServeHTTP(w, r)
	}))
	f.t.Cleanup(proxy.Close)

	f.edit("index.yaml", f.production.URL, proxy.URL)
	f.set("direct_urls: {'" + proxy.URL + "/': '" + direct + "'}")
	return proxy.URL + "/"
}

func TestJobsUseTheDirectAddress(t *testing.T) {
	f := newRunningFarm(t)
	public := f.behindProxy(f.production.URL)
	ft.Contains(t, rosfarm(t, 1, "apply", f.index), "a proxy seems to block /api/json", "direct_urls")
	f.apply("--jenkins-url", f.production.URL)
	f.raiseTimeout()

	out := f.runJobClaiming(0, f.production, releaseReconfigure, public)
	f.runJobClaiming(0, f.production, releaseTrigger, public)

	ft.Contains(t, f.config(bringupOnAMD), longerTimeout)
	ft.Contains(t, writesTo(f.production), "POST /job/"+msgsSource+"/build")
	if strings.Contains(out, "is not the farm's jenkins_url") {
		t.Errorf("the controller is taken for a staging one:\n%s", out)
	}

	// Staging has no entry, and a copy is not running the original's build.
	other := restoredCopy(t, f.production)
	f.runJob(0, other, distroReconfigure)
	ft.Contains(t, f.runJobClaiming(1, other, distroReconfigure, public), "is not running build")
	wantNoWriteTo(t, f.production)
}

func TestACopyThatReachesItselfDirectlyChangesNothing(t *testing.T) {
	f := newRunningFarm(t)
	f.apply()
	restored := restoredCopy(t, f.production)
	public := f.behindProxy(restored.URL)
	f.production.Requests()
	f.raiseTimeout()

	out := f.runJobClaiming(1, restored, distroReconfigure, public)

	ft.Contains(t, out, "two different controllers", "Jenkins URL")
	wantNoWriteTo(t, f.production)
	wantNoWriteTo(t, restored)
}

func TestOnlyAnIdentifiedControllerActsOnOthers(t *testing.T) {
	amd := newServer(t)
	arm := newServer(t)
	proxy := httptest.NewServer(amd.HTTP.Config.Handler)
	defer proxy.Close()
	f := newSplitFarm(t, proxy.URL, arm.URL)
	f.edit("index.yaml", "distributions:", "rosfarm: {direct_urls: {'"+proxy.URL+"': '"+amd.URL+"'}}\ndistributions:")
	f.apply()

	f.edit("release-arm.yaml", "120", "150")
	f.runJobClaiming(0, amd, "test_reconfigure-jobs", proxy.URL)
	ft.Contains(t, arm.Jobs()[splitARMJob].Config, longerTimeout)

	proxy.Close()
	arm.Requests()
	f.edit("release-arm.yaml", "150", "120")
	f.edit("release-amd.yaml", "120", "150")
	ft.Contains(t, f.runJobClaiming(0, amd, "test_reconfigure-jobs", proxy.URL), "leaves the farm's other controllers")
	ft.Contains(t, amd.Jobs()[splitAMDJob].Config, longerTimeout)
	wantNoWriteTo(t, arm)
}

func TestBadDirectURLs(t *testing.T) {
	f := newRunningFarm(t)
	f.set("direct_urls: {jenkins: http://a, http://b: 'b:8080', http://c: http://x, http://C:80/: http://y}")

	ft.Contains(t, rosfarm(t, 1, "validate", f.index), "index.yaml:", "a key must be", "a value must be", "given twice")
}
