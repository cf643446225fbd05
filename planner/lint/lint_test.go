package lint_test

import (
	"maps"
	"testing"

	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/lint"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// codes counts a plan's warnings by their code.
func codes(p *planner.Plan) map[string]int {
	counts := map[string]int{}
	for _, d := range lint.Check(p) {
		if d.Code != planner.LocalPathWarning {
			counts[d.Code]++
		}
	}
	return counts
}

// onArm returns the targets amd64 and arm64, with some settings for arm64 alone.
func onArm(settings string) string {
	return "targets: {ubuntu: {noble: {amd64: , arm64: {_config: {" + settings + "}}}}}"
}

func TestChecks(t *testing.T) {
	for name, c := range map[string]struct {
		// release goes into the build file of a farm of 50 packages.
		release string
		want    map[string]int
	}{
		"a fitting count": {
			release: "sync: {package_count: 40}",
		},
		"an outgrown count": {
			release: "sync: {package_count: 10}",
			want:    map[string]int{"sync-outgrown": 1},
		},
		"a low count beside a percentage": {
			release: "sync: {package_count: 10, package_percent: 90}",
		},
		"an unknown required package, and no later stage": {
			release: "sync: {packages: [nonesuch], max_regressions: 0}",
			want:    map[string]int{"sync-never-met": 2},
		},
		"an automatic sync, and no main": {
			release: "sync: {auto_trigger_main: true}",
			want:    map[string]int{"sync-never-met": 1},
		},
		"blacklisted outside the whitelist": {
			release: "package_whitelist: [p001]\npackage_blacklist: [p002]",
			want:    map[string]int{"no-effect": 1},
		},
		"blacklisted and ignored": {
			release: "package_ignore_list: [p001]\npackage_blacklist: p001",
			want:    map[string]int{"no-effect": 1},
		},
		"the weight of an unknown package": {
			release: "jenkins_binary_job_weight_overrides: {nonesuch: 2}",
			want:    map[string]int{"unknown-entry": 1},
		},
		"an unknown tag": {
			release: "tag_blacklist: [nonesuch]",
			want:    map[string]int{"unknown-entry": 1},
		},
		"whitelisted and blacklisted": {
			release: "package_whitelist: [p001]\npackage_blacklist: [p001]",
			want:    map[string]int{"whitelist-conflict": 1},
		},
		"what matters on one target is not idle": {
			release: "package_blacklist: [p002]\n" + onArm("package_whitelist: [p001]"),
		},
		"a blacklist for one target is no conflict": {
			release: "package_whitelist: [p001]\n" + onArm("package_blacklist: [p001]"),
		},
	} {
		t.Run(name, func(t *testing.T) {
			plan := ft.Small(ft.Many(50), c.release).Plan(t)
			if got := codes(plan); !maps.Equal(got, c.want) {
				t.Errorf("got %v, want %v", got, c.want)
			}
		})
	}
}

func TestTargetOnNoReleasePlatform(t *testing.T) {
	const typo = "targets: {ubuntu: {nobel: {amd64: }}}\n"
	files := ft.Small("a", "").Edit("source.yaml", "noble", "nobel")
	files.Edit("index.yaml", "    source_builds:",
		"    doc_builds: {default: doc.yaml}\n    ci_builds: {nightly: ci.yaml}\n    source_builds:")
	files["doc.yaml"] = "type: doc-build\nversion: 2\ndocumentation_type: rosdoc2\nupload_credential_id: u\n" + typo
	files["ci.yaml"] = "type: ci-build\nversion: 1\nrepository_names: [a]\n" + typo

	ft.Contains(t, lint.Check(files.Plan(t)),
		`the source target ubuntu nobel is not among the release_platforms of test; did you mean "ubuntu noble"`,
		"the doc target ubuntu nobel is not among",
		"the ci target ubuntu nobel is not among",
	)
}

// The real farms' lists name packages that are not released, and Jazzy has four
// times the packages that its package_count asks for. Nothing else is amiss.
func TestRealFarms(t *testing.T) {
	ft.Long(t)
	for farm, want := range map[string]map[string]int{
		"jazzy":  {"unknown-entry": 30, "sync-outgrown": 3},
		"noetic": {"unknown-entry": 1},
	} {
		plan := ft.Plan(t, ft.Shared(t, "farms/"+farm+"/buildfarm/index.yaml"))
		if got := codes(plan); !maps.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", farm, got, want)
		}
	}
}
