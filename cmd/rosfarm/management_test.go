package main

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

const longerTimeout = "<timeoutMinutes>150</timeoutMinutes>"

func (f *runningFarm) raiseTimeout() { f.edit("kinglet/release-build.yaml", ": 120", ": 150") }

func TestStagingJobsActOnStaging(t *testing.T) {
	forOldAndNewJobs(t, func(t *testing.T, f *runningFarm) {
		f.apply()
		staging := newServer(t)
		out := f.apply("--jenkins-url", staging.URL, "--agent-scripts-version", "trial")
		ft.Contains(t, out, "still upload to the farm's real repositories", "/building", "pull request jobs add webhooks")
		f.production.Requests()
		f.raiseTimeout()

		for _, job := range []string{distroReconfigure, releaseReconfigure, "Kdev_reconfigure-jobs", releaseTrigger} {
			f.runJob(0, staging, job)
		}

		if requests := f.production.Requests(); len(requests) > 0 {
			t.Errorf("production got %v", requests)
		}
		ft.Contains(t, staging.Jobs()[bringupOnAMD].Config, longerTimeout, "trial")
		ft.Contains(t, writesTo(staging), "POST /job/"+msgsSource+"/build")
	})
}

func TestDroppedJobOnStagingLeavesProductionAlone(t *testing.T) {
	forOldAndNewJobs(t, func(t *testing.T, f *runningFarm) {
		f.apply()
		staging := newServer(t)
		f.apply("--jenkins-url", staging.URL)
		f.production.Requests()
		f.edit("index.yaml", "    source_builds:\n      default: kinglet/source-build.yaml\n", "")

		f.runJob(0, staging, "Kdev_reconfigure-jobs")

		wantNoWriteTo(t, f.production)
	})
}

func TestRestoredCopyLeavesTheOriginalAlone(t *testing.T) {
	forOldAndNewJobs(t, func(t *testing.T, f *runningFarm) {
		f.apply()
		restored := restoredCopy(t, f.production)
		f.production.Requests()
		f.raiseTimeout()

		// At first its settings still give the original's URL, or it has none.
		for _, claimed := range []string{f.production.URL + "/", ""} {
			for _, job := range []string{distroReconfigure, releaseTrigger} {
				ft.Contains(t, f.runJobClaiming(1, restored, job, claimed), "is not running build", "Jenkins URL")
			}
		}
		f.runJob(0, restored, distroReconfigure)

		wantNoWriteTo(t, f.production)
		ft.Contains(t, restored.Jobs()[bringupOnAMD].Config, longerTimeout)
	})
}

func TestControllerWithoutItsOwnURLIsKeptUpToDate(t *testing.T) {
	f := newRunningFarm(t)
	f.apply()
	f.raiseTimeout()

	f.runJobClaiming(0, f.production, distroReconfigure, "")

	f.wantSettled()
}

func TestJenkinsURLInReconfigureArgsHoldsOnlyOnProduction(t *testing.T) {
	f := newRunningFarm(t)
	f.set("reconfigure_args: [--jenkins-url, '" + f.production.URL + "']")
	staging := newServer(t)
	f.apply("--jenkins-url", staging.URL)

	f.runJob(0, staging, distroReconfigure)

	wantNoWriteTo(t, f.production)
}

func TestFlagsKeepTheirMeaningInSomeoneElsesJob(t *testing.T) {
	f := newRunningFarm(t)
	f.set("timezone: CET")
	f.apply()
	f.disable(syncToMain)
	other := newServer(t)
	t.Setenv("JENKINS_URL", other.URL)
	t.Setenv("JOB_NAME", "our_reconfigure-jobs")
	t.Setenv("BUILD_NUMBER", "3")

	f.apply("--timezone", "Asia/Tokyo", "--lock-wait", "1h", "--distro", "kinglet")
	rosfarm(t, 0, "trigger", f.index)

	ft.Contains(t, f.config(bringupOnAMD), "Asia/Tokyo")
	f.wantEnabled(syncToMain)
	if requests := other.Requests(); len(requests) > 0 {
		t.Errorf("the controller that runs the job got %v", requests)
	}
}

// newSplitFarm returns a farm whose amd64 and arm64 build files have a controller each.
// The first is the index's own.
func newSplitFarm(t *testing.T, amdURL, armURL string) *runningFarm {
	const build = "type: release-build\nversion: 1\njenkins_url: %s\n" +
		"jenkins_binarydeb_job_timeout: 120\ntargets: {ubuntu: {noble: [%s]}}\n"
	files := ft.Small("a", "")
	files["index.yaml"] = `type: index
version: 2
distributions:
  test:
    distribution: distribution.yaml
    release_cache: cache.yaml
    release_builds: [release-amd.yaml, release-arm.yaml]
`
	files["release-amd.yaml"] = fmt.Sprintf(build, amdURL, "amd64")
	files["release-arm.yaml"] = fmt.Sprintf(build, armURL, "arm64")

	index := files.Write(t)
	return &runningFarm{t: t, dir: filepath.Dir(index), index: index}
}

const (
	splitAMDJob = "Tbin_amd_uN64__a__ubuntu_noble_amd64__binary"
	splitARMJob = "Tbin_arm_uNv8__a__ubuntu_noble_arm64__binary"
)

func TestOnlyTheIndexsOwnControllerActsOnOthers(t *testing.T) {
	amd := newServer(t)
	arm := newServer(t)
	f := newSplitFarm(t, amd.URL, arm.URL)
	f.apply()
	restored := restoredCopy(t, amd)
	amd.Requests()
	arm.Requests()

	// A copy of one controller stays a copy of that one.
	f.edit("release-amd.yaml", "120", "150")
	f.runJob(0, restored, "test_reconfigure-jobs")
	ft.Contains(t, restored.Jobs()[splitAMDJob].Config, longerTimeout)
	if _, created := restored.Jobs()[splitARMJob]; created {
		t.Error("the copy got the jobs of the other controller")
	}
	wantNoWriteTo(t, arm)

	// The source job is on both controllers, but the second leaves the first's alone.
	f.edit("release-arm.yaml", "targets:", "jenkins_sourcedeb_job_timeout: 45\ntargets:")
	f.runJob(0, arm, "Trel_arm_reconfigure-jobs")
	ft.Contains(t, arm.Jobs()[ft.Source("a")].Config, "<timeoutMinutes>45<")
	wantNoWriteTo(t, amd)

	f.edit("release-arm.yaml", "120", "150")
	f.runJob(0, amd, "test_reconfigure-jobs")
	f.wantSettled()
}

func TestStagingOfASplitFarmKeepsAllJobs(t *testing.T) {
	f := newSplitFarm(t, newServer(t).URL, newServer(t).URL)
	staging := newServer(t)
	f.apply("--jenkins-url", staging.URL)
	f.edit("release-arm.yaml", "120", "150")

	f.runJob(0, staging, "test_reconfigure-jobs")

	f.wantSettled("--jenkins-url", staging.URL)
}

func TestTwoSpellingsAreOneController(t *testing.T) {
	server := newServer(t)
	f := newSplitFarm(t, server.URL, server.URL+"/")
	f.production = server

	f.apply("--prune")

	f.wantEnabled(splitAMDJob, splitARMJob)
	f.wantSettled("--prune")
}

func TestIndexWinsOverCarriedFlags(t *testing.T) {
	forOldAndNewJobs(t, func(t *testing.T, f *runningFarm) {
		ft.Contains(t, f.apply("--timezone", "Asia/Tokyo"), "will carry --timezone=Asia/Tokyo")
		ft.Contains(t, f.runJob(0, f.production, distroReconfigure), "carries --timezone=Asia/Tokyo")
		f.wantSettled("--timezone", "Asia/Tokyo")

		f.set("timezone: Europe/Oslo")
		ft.Contains(t, f.runJob(0, f.production, distroReconfigure), "--timezone=Asia/Tokyo is dropped")
		f.wantSettled()

		// The flag does not come back.
		f.unset("timezone: Europe/Oslo")
		f.runJob(0, f.production, distroReconfigure)
		f.wantSettled()
	})
}

func TestADroppedDistributionsJobBringsNoFlagBack(t *testing.T) {
	f := newRunningFarm(t)
	f.edit("index.yaml", "distributions:", "distributions:\n  lark: {source_builds: {default: kinglet/source-build.yaml}}")
	f.edit("rosdistro/index.yaml", "distributions:", "distributions:\n  lark: {distribution: [kinglet/distribution.yaml]}")
	f.apply("--timezone", "Asia/Tokyo")

	f.edit("index.yaml", "\n  lark: {source_builds: {default: kinglet/source-build.yaml}}", "")
	f.apply("--distro", "kinglet")
	ft.Contains(t, f.runJob(0, f.production, "lark_reconfigure-jobs"), "not updated by a job of the dropped distribution lark")
	f.wantSettled("--distro", "kinglet")
}

func TestSettingInReconfigureArgsIsNotCarried(t *testing.T) {
	const line = "reconfigure_args: [--timezone, Asia/Tokyo]"
	f := newRunningFarm(t)
	f.set(line)
	ft.Contains(t, f.apply(), "undo each other; set timezone")
	f.runJob(0, f.production, distroReconfigure)
	ft.Contains(t, f.config(bringupOnAMD), "Asia/Tokyo")

	f.unset(line)
	f.runJob(0, f.production, distroReconfigure)

	f.wantSettled()
}

func TestApplyWarnsOfFlagsThatTheJobsUndo(t *testing.T) {
	f := newRunningFarm(t)
	f.set("timezone: CET")
	if out := f.apply("--timezone", "CET"); strings.Contains(out, "undo") {
		t.Errorf("a flag that agrees with the index is warned of:\n%s", out)
	}

	own := t.TempDir()
	ft.OK(t, ft.Files{"ccache.sh": "true"}.WriteTo(own))
	tests := map[string][]string{
		"will undo --timezone=UTC, since the index's timezone gives CET": {"--timezone", "UTC"},
		"will undo --agent-scripts-version=x unless":                     {"--agent-scripts-version=x", "--kind=release"},
		"will undo --templates":                                          {"--templates", own},
	}
	for warning, flags := range tests {
		ft.Contains(t, f.apply(flags...), warning)
		f.runJob(0, f.production, distroReconfigure)
		f.wantSettled()
	}
}

func TestTemplatesLiveWithTheFarm(t *testing.T) {
	ft.Long(t)
	tests := []struct {
		name    string
		setting string
		onWeb   bool
	}{
		{name: "folder", setting: "templates: mine"},
		{name: "folder on the web", setting: "templates: mine", onWeb: true},
		{name: "files on the web", setting: "templates: [mine/shell/prepare.sh]", onWeb: true},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			f := newRunningFarm(t)
			if test.onWeb {
				web := httptest.NewServer(http.FileServer(http.Dir(f.dir)))
				t.Cleanup(web.Close)
				f.edit("index.yaml", "file://"+f.dir, web.URL)
			}
			f.set(test.setting)
			ft.OK(t, ft.Files{"mine/shell/prepare.sh": "\uFEFFecho first\r\n"}.WriteTo(f.dir))
			f.apply()
			ft.Contains(t, f.config(bringupOnAMD), "<command>echo first\n</command>")

			f.edit("mine/shell/prepare.sh", "first", "second")
			f.runJob(0, f.production, distroReconfigure)

			ft.Contains(t, f.config(bringupOnAMD), "echo second")
			f.wantSettled()
		})
	}
}

func TestMistakesInTheFarmsTemplates(t *testing.T) {
	f := newRunningFarm(t)
	f.apply()
	f.set("templates: mine")
	ft.Contains(t, rosfarm(t, 1, "validate", f.index), "index.yaml:", "templates: cannot read")
	f.runJob(0, f.production, releaseTrigger)

	ft.OK(t, ft.Files{"mine/prepar.sh": "true"}.WriteTo(f.dir))
	ft.Contains(t, rosfarm(t, 1, "validate", f.index), "prepar.sh replaces no template", "prepare.sh")
	ft.OK(t, os.Remove(filepath.Join(f.dir, "mine/prepar.sh")))

	ft.OK(t, ft.Files{"mine/prepare.sh": "{{.Nothing}}"}.WriteTo(f.dir))
	ft.Contains(t, rosfarm(t, 1, "validate", f.index), "Nothing")
}

func TestBadReconfigureArgsNeverReachTheJobs(t *testing.T) {
	ft.Long(t)
	f := newRunningFarm(t)
	f.apply()
	f.production.Requests()

	tests := map[string]string{
		"[--prnue]":               `"--prnue" is not a flag of rosfarm apply`,
		"[prune]":                 `"prune" is not a flag`,
		"'--max-delete 5'":        "is several words",
		"[--max-delete]":          "--max-delete needs a value",
		"[--max-delete, --prune]": "--max-delete needs a value",
		"[--max-delete=many]":     "must be a whole number",
		"[--parallel, 0]":         "from 1 up",
		"[--lock-wait, 5]":        "a time such as 10m",
		"[--max-delete=-1]":       "from 0 up",
		"[--lock-wait=-1m]":       "a time such as 10m",
		"[--jenkins-url=]":        "--jenkins-url is empty",
		"[--jenkins-url, '', -q]": "--jenkins-url is empty",
		"[--distro, ~]":           "--distro is empty",
		"[--distro, 'kinglet,']":  "none is empty",
		"[--kind, relase]":        "must be release",
		"[--dry-run]":             "--dry-run is not allowed here",
	}
	for args, message := range tests {
		f.set("reconfigure_args: " + args)
		ft.Contains(t, rosfarm(t, 1, "validate", f.index), "index.yaml:", message)
		ft.Contains(t, f.runJob(1, f.production, distroReconfigure), message)
		f.unset("reconfigure_args: " + args)
	}
	wantNoWriteTo(t, f.production)

	f.set("reconfigure_args: [--prune, -v, --max-delete, 5, --parallel=2]")
	f.runJob(0, f.production, distroReconfigure)
	f.runJob(0, f.production, distroReconfigure)
	f.wantSettled()
}

func TestReconfigureArgsKnowsEveryFlagOfApply(t *testing.T) {
	f := newRunningFarm(t)
	flagLine := regexp.MustCompile(`(?m)^ +(?:-\w, )?(--[\w-]+)( \S+)?  `)
	flags := flagLine.FindAllStringSubmatch(rosfarm(t, 0, "apply", "--help"), -1)
	if len(flags) == 0 {
		t.Fatal("no flag was found in the help")
	}

	for _, flag := range flags {
		line := "reconfigure_args: [" + flag[1] + "]"
		f.set(line)
		var out strings.Builder
		run(t.Context(), []string{"validate", f.index}, &out, &out)
		f.unset(line)

		takesValue := flag[2] != ""
		wantsValue := strings.Contains(out.String(), "needs a value")
		refused := strings.Contains(out.String(), "is not allowed here")
		if strings.Contains(out.String(), "is not a flag") || (takesValue != wantsValue && !refused) {
			t.Errorf("config/reconfigure_args.go is wrong about %s:\n%s", flag[1], out.String())
		}
	}
}
