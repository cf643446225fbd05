package local_test

import (
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/jenkins/local"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// newPrereleaseRig has a farm in which Jenkins tests nothing.
func newPrereleaseRig(t *testing.T) *rig {
	r := newSourceRig(t, config.Source)
	r.editFarm("{default: true}", "{default: false}", "source.yaml")
	r.write(ft.Files{"hooks/lib-commit": listWorkspace, "hooks/other-commit": listWorkspace})
	return r
}

func TestPrereleaseChecksOutEachRepositoryOnItsOwnBranch(t *testing.T) {
	ft.Long(t)
	r := newPrereleaseRig(t)
	fixed := local.Request{WithDownstream: true, Branches: map[string]string{"lib": "fix"}}

	wantJobs(t, r.run(fixed, "lib", "other"), local.Succeeded, "lib commit")
	r.wantSeen("./_dependants/app/app.c ./lib/fix.c ./lib/lib.c ./other/other.c")

	// Nothing is left of the wider workspace.
	r.run(local.Request{Depth: new(0)}, "lib")
	r.wantSeen("./lib/lib.c")

	output, code := r.runScript(fixed, "other")
	if code != 0 {
		t.Fatalf("exit code %d:\n%s", code, output)
	}
	r.wantSeen("./_dependants/app/app.c ./lib/fix.c ./lib/lib.c ./other/other.c")
}

func TestPrereleaseOfEntriesWithoutAVersion(t *testing.T) {
	r := newPrereleaseRig(t)
	r.editFarm("lib.git', version: main", "lib.git'", "distribution.yaml")

	r.run(local.Request{Exclude: []string{"app"}}, "lib")

	r.wantSeen("./lib/fix.c ./lib/lib.c") // HEAD is on the branch "fix"
}

func TestWorkingCopyTellsWhichPackagesAreTested(t *testing.T) {
	r := newPrereleaseRig(t)
	r.write(ft.Files{
		"hooks/fork-commit":          listWorkspace,
		"copy/src/package.xml":       ft.Manifest("lib", "2.0.0"),
		"copy/install/COLCON_IGNORE": "",
		"copy/install/package.xml":   ft.Manifest("app", "1.0.0"),
	})

	r.run(local.Request{WithDownstream: true, Source: r.path("copy")}, "fork")

	r.wantSeen("./_dependants/app/app.c ./fork/install/COLCON_IGNORE ./fork/install/package.xml ./fork/src/package.xml")
}

func TestPrereleaseIsNotCutShortByTheTimeoutOfOneRepository(t *testing.T) {
	farm := ft.Small("lib; app: lib", "")
	farm["source.yaml"] += "jenkins_job_timeout: 2\n"
	r := newRig(t, farm)
	r.kinds = []config.Kind{config.Source}

	for depth, seconds := range []string{"120", "0"} {
		run := ft.Must(r.prepare(local.Request{Depth: &depth}, "lib"))(t)
		ft.Contains(t, ft.Must(run.Script(t.Context()))(t), "begin_job Tdev__lib__ubuntu_noble_amd64 "+seconds+" ")
	}
}

func TestPreviewOfAPrereleaseShowsNoSecret(t *testing.T) {
	farm := ft.Small("lib; app: lib", "")
	for _, name := range []string{"distribution.yaml", "cache.yaml"} {
		farm[name] = strings.ReplaceAll(farm[name], "https://", "https://me:hunter2@")
	}
	r := newRig(t, farm)
	r.kinds = []config.Kind{config.Source}

	preview := text(t, r.preview(local.Request{WithDownstream: true}, "lib"))

	ft.Contains(t, preview, "example/lib.git main", "app-release.git")
	if strings.Contains(preview, "hunter2") {
		t.Errorf("the secret is in\n%s", preview)
	}
}
