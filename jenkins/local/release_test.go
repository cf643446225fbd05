package local_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/jenkins/local"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

var withUpstream = local.Request{WithUpstream: true}

const packagesIndex = "work/apt/dists/noble/main/binary-amd64/Packages"

func TestOnlyWhatChangedIsBuiltAgain(t *testing.T) {
	r := newRig(t, ft.Small(diamond, ""))

	first := r.run(withUpstream, "top")
	wantJobs(t, first, local.Succeeded, "bottom source, bottom binary, bottom install, left source, left binary, "+
		"left install, right source, right binary, right install, top source, top binary, top install")
	ft.Contains(t, r.read(packagesIndex), "Package: ros-test-bottom", "Package: ros-test-top")
	ft.Contains(t, text(t, first), "12 jobs: 12 succeeded.", "deb [trusted=yes] file:"+r.path("work/apt")+" noble main")
	if durations := ft.Must(local.Durations(r.path("work")))(t); durations[ft.Binary("top")] <= 0 {
		t.Errorf("the durations are %v", durations)
	}

	r.remove("docker.log")
	if again := r.run(withUpstream, "top"); again.Count(local.Unchanged) != 12 || r.exists("docker.log") {
		t.Errorf("the second run called Docker, or built something:\n%s", text(t, again))
	}

	r.editFarm("left-release.git', version: 1.0.0-1", "left-release.git', version: 1.0.0-2", "distribution.yaml")
	_, err := r.prepare(withUpstream, "top")
	ft.Contains(t, err, "out of date for left", "rosfarm cache update")

	r.editFarm("left-release.git', version: 1.0.0-1", "left-release.git', version: 1.0.0-2", "cache.yaml")
	const affected = "left source, left binary, left install, top binary, top install"
	preview := r.preview(withUpstream, "top")
	wantJobs(t, preview, local.Pending, affected)
	ft.Contains(t, text(t, preview), "there is a new release, 1.0.0-2", "it follows "+ft.Binary("left"))
	wantJobs(t, r.run(withUpstream, "top"), local.Succeeded, affected)

	if builds := ft.Must(filepath.Glob(r.path("work/apt/pool/noble/ros-test-left/*")))(t); len(builds) != 3 {
		t.Errorf("the pool should hold one source and two binary builds, not %v", builds)
	}
}

func TestOtherReasonsToBuildAgain(t *testing.T) {
	r := newRig(t, ft.Small("lib; app: lib", ""))
	r.run(withUpstream, "app")

	forced := r.run(local.Request{Force: true}, "lib")
	wantJobs(t, forced, local.Succeeded, "lib source, lib binary, lib install")
	ft.Contains(t, text(t, forced), "Still built against earlier packages: app.")
	ft.Contains(t, text(t, r.preview(local.Request{}, "app")), "a package upstream was rebuilt")
	wantJobs(t, r.run(local.Request{WithDownstream: true}, "lib"), local.Succeeded, "app binary, app install")

	r.editFarm("version: 2", "version: 2\njenkins_binary_job_timeout: 5", "release.yaml")
	ft.Contains(t, text(t, r.preview(local.Request{}, "lib")), ft.Binary("lib")+": its job or parameters changed")
	wantJobs(t, r.run(local.Request{}, "lib"), local.Succeeded, "lib binary, lib install")

	r.remove("work/apt/pool")
	ft.Contains(t, text(t, r.preview(local.Request{}, "lib")), ft.Source("lib")+": its package is not in")
}

func TestAFailureBlocksOnlyItsDependants(t *testing.T) {
	r := newRig(t, ft.Small(diamond, ""))
	r.write(ft.Files{"hooks/left-binary": "echo 'left.c:1: error at https://me:secret@example.org/'; exit 3"})

	stopped := r.run(withUpstream, "top")
	wantJobs(t, stopped, local.Failed, "left binary")
	wantJobs(t, stopped, local.Blocked, "left install, top binary, top install")
	wantJobs(t, stopped, local.NotStarted, "bottom install, right binary, right install, top source")
	ft.Contains(t, text(t, stopped), "| left.c:1: error", "Log: "+r.path("work/logs/"+ft.Binary("left")+".log"),
		"It blocked: left install", "top binary", "--keep-going")
	if strings.Contains(text(t, stopped), "secret") {
		t.Errorf("the report shows a password:\n%s", text(t, stopped))
	}

	kept := r.run(local.Request{WithUpstream: true, KeepGoing: true}, "top")
	wantJobs(t, kept, local.Succeeded, "bottom install, right binary, right install, top source")

	r.remove("hooks")
	wantJobs(t, r.run(withUpstream, "top"), local.Succeeded, "left binary, left install, top binary, top install")
}

func TestAJobThatMakesNoPackageFails(t *testing.T) {
	r := newRig(t, ft.Small("lib", ""))
	r.write(ft.Files{"hooks/lib-binary": "exit 0"})
	ft.Contains(t, job(t, r.run(local.Request{}, "lib"), "lib binary").Reason, "uploaded nothing")
}

func TestIndependentJobsOverlap(t *testing.T) {
	r := newRig(t, ft.Small(diamond, ""))
	meet := func(me, other string) string {
		return `touch "$RIG/` + me + `"; timeout 60 sh -c 'until [ -e "$RIG/` + other + `" ]; do sleep 0.05; done'`
	}
	r.write(ft.Files{"hooks/left-binary": meet("left", "right"), "hooks/right-binary": meet("right", "left")})

	most := 0
	run := ft.Must(r.prepare(local.Request{WithUpstream: true, Parallel: 2}, "top"))(t)
	report := ft.Must(run.Execute(t.Context(), func(p local.Progress) { most = max(most, len(p.Running)) }))(t)
	if report.Count(local.Succeeded) != 12 || most != 2 {
		t.Errorf("at most %d jobs ran at a time:\n%s", most, text(t, report))
	}
}

func TestAnInterruptedRunResumes(t *testing.T) {
	r := newRig(t, ft.Small("lib; app: lib", ""))
	r.write(ft.Files{"hooks/app-binary": `touch "$RIG/started"; sleep 600`})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	second := ft.Must(r.prepare(withUpstream, "app"))(t)
	var refusal error
	go func() {
		for !r.exists("started") && ctx.Err() == nil {
			time.Sleep(10 * time.Millisecond)
		}
		_, refusal = second.Execute(ctx, nil)
		cancel()
	}()

	report, err := r.try(ctx, withUpstream, "app")

	if !errors.Is(err, context.Canceled) {
		t.Fatalf("the run ended with %v", err)
	}
	ft.Contains(t, refusal, "another run is using")
	wantJobs(t, report, local.Interrupted, "app binary")
	ft.Contains(t, r.read("docker.log"), "--filter label=rosfarm.job="+ft.Binary("app"))
	if strings.Contains(r.read(packagesIndex), "ros-test-app") {
		t.Error("the interrupted package was imported")
	}

	r.remove("hooks")
	wantJobs(t, r.run(withUpstream, "app"), local.Succeeded, "lib install, app binary, app install")
}

func TestJobsSeeTheRunsRepositoryAndIndex(t *testing.T) {
	ft.Need(t, ft.Python)
	r := newRig(t, ft.Small("lib; app: lib", ""))
	r.write(ft.Files{"templates/binary-deb.sh": binaryStep + fetch + `{
		echo {{range .Repositories}}{{.URL}}, {{end}}
		fetch {{.On.TargetRepository}}/dists/noble/main/source/Sources
		fetch {{.On.TargetRepository}}/dists/noble/main/binary-amd64/Packages
		index={{.Settings.RosdistroIndexURL}}
		fetch "${index%/*}/$(fetch "$index" | sed -n 's/.*distribution_cache: //p')"
	} >"$RIG/seen"`})

	wantJobs(t, r.run(withUpstream, "app"), local.Failed, "")
	ft.Contains(t, r.read("seen"), "/apt, http://127.0.0.1:1/building,",
		"Package: ros-test-app\nVersion: 1\n", "Package: ros-test-lib\nVersion: 1.", "release_package_xmls")
}

func TestNames(t *testing.T) {
	farm := ft.Small("lib; app: lib; extra: app; banned", "package_blacklist: [banned]")
	for _, name := range []string{"distribution.yaml", "cache.yaml"} {
		farm.Edit(name, "app-release.git',", "app-release.git', packages: [app, extra],")
		farm.Edit(name, "extra-release.git', version: 1.0.0-1,", "extra-release.git', packages: [unreleased],")
	}
	r := newRig(t, farm)

	selections := map[string]string{
		"app":            "app source, app binary, app install",
		"app/":           "app source, app binary, app install, extra source, extra binary, extra install",
		ft.Binary("lib"): "lib source, lib binary, lib install",
		ft.Source("lib"): "lib source",
	}
	for name, want := range selections {
		wantJobs(t, r.preview(local.Request{}, name), local.Pending, want)
	}
	if r.exists("work") {
		t.Error("a preview made the work folder")
	}

	_, err := r.prepare(local.Request{}, "lob", "banned", "unreleased", "Trel_import-package")
	ft.Contains(t, err, `did you mean "lib"?`, "is disabled: banned", "unreleased has no job", "needs Jenkins")
}

func TestRequestsThatMakeNoSense(t *testing.T) {
	r := newRig(t, ft.Small("lib", ""))
	requests := map[string]local.Request{
		"--branch does not apply to release jobs": {Branch: "fix"},
		"exclude each other":                      {Branch: "fix", Source: "."},
		"is not a branch":                         {Branch: "--upload-pack=x"},
		"is not a folder":                         {Source: r.path("absent")},
		`did you mean "skip_cleanup"`:             {Parameters: map[string]string{"skip_clean": "true"}},
		"must be one of true, false":              {Parameters: map[string]string{"skip_cleanup": "yes"}},
	}
	for want, request := range requests {
		_, err := r.try(t.Context(), request, "lib")
		ft.Contains(t, err, want)
	}

	r.kinds = []config.Kind{config.Manage}
	_, err := r.prepare(local.Request{}, "lib")
	ft.Contains(t, err, "management jobs need Jenkins")
}

func TestAnUnknownStepStopsTheRunBeforeItStarts(t *testing.T) {
	r := newRig(t, ft.Small("lib", ""))
	r.write(ft.Files{"templates/verify-upstream.groovy": "println 'ours'"})

	_, err := r.try(t.Context(), local.Request{}, "lib")

	ft.Contains(t, err, ft.Binary("lib"), "println 'ours'", "cannot run without Jenkins")
	if r.exists("work/logs") {
		t.Error("the source job ran")
	}
}

func TestAFolderOfTheUsersIsNoWorkFolder(t *testing.T) {
	r := newRig(t, ft.Small("lib", ""))
	r.write(ft.Files{"work/apt/pool/main/a/a.deb": "mine"})
	_, err := r.try(t.Context(), local.Request{}, "lib")
	ft.Contains(t, err, "holds other files")
}

func TestAllThatTheMachineLacksIsNamed(t *testing.T) {
	r := newRig(t, ft.Small("lib", "targets: {ubuntu: {noble: {arm64: }}}"))
	r.write(ft.Files{"missing": "em psutil", "no-image": ""})
	local.Pretend(t, true, r.path("binfmt"))

	_, err := r.try(t.Context(), local.Request{Pull: local.PullNever}, "lib")
	ft.Contains(t, err, "as root", "apt install python3-empy", "apt install python3-psutil",
		"no emulator", "qemu-user-static", "no image ubuntu:noble for arm64")
	if r.exists("work") {
		t.Error("root made the work folder")
	}

	local.Pretend(t, false, r.path("binfmt"))
	r.remove("missing")
	r.write(ft.Files{"binfmt/qemu-aarch64": "enabled\n"})
	wantJobs(t, r.run(local.Request{}, "lib"), local.Succeeded, "lib source, lib binary, lib install")

	forced := local.Request{Force: true}
	r.write(ft.Files{"bin/docker": "#!/bin/sh\necho 'connect: permission denied' >&2; exit 1"})
	_, err = r.try(t.Context(), forced, "lib")
	ft.Contains(t, err, "usermod -aG docker")

	ft.OK(t, os.Remove(r.path("bin/docker")))
	t.Setenv("PATH", r.path("bin"))
	_, err = r.try(t.Context(), forced, "lib")
	ft.Contains(t, err, "apt install docker.io", "apt install git")
}
