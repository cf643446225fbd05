package lint_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/lint"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// The entry points of a small farm.
const (
	farmIndex = "index.yaml"
	bareIndex = "rosdistro.yaml"
)

// load reads a small farm from one of its entry points, with its rosdep folder if it has one.
func load(t *testing.T, files ft.Files, index string) *config.Farm {
	dir := filepath.Dir(files.Write(t))
	opts := config.Options{AnyFile: true, KeepSources: true}
	if files["rosdep/base.yaml"] != "" {
		opts.Rosdep = []string{filepath.Join(dir, "rosdep")}
	}
	return ft.Must(config.Load(t.Context(), filepath.Join(dir, index), opts))(t)
}

func plan(t *testing.T, farm *config.Farm) *planner.Plan {
	return ft.Must(planner.Make(farm, planner.Filter{}))(t)
}

// expect compares findings with lines of their severity and ID, without the distribution.
func expect(t *testing.T, findings []lint.Finding, want ...string) {
	t.Helper()
	var got []string
	for _, f := range findings {
		id := strings.Replace(f.ID(), " test ", " ", 1)
		got = append(got, strings.Join(strings.Fields(string(f.Severity)+" "+id), " "))
		if !slices.Contains(lint.Codes(), f.Code) || f.Line == 0 {
			t.Errorf("the code is not listed, or the line is missing: %v", f)
		}
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("findings (-want +got):\n%s", diff)
	}
}

const rules = `
everywhere: {ubuntu: [x], rhel: []}
debs_only: {ubuntu: [x]}
from_pip: {'*': {pip: [x]}}
`

func withRules(packages, release string) ft.Files {
	files := ft.Small(packages, release)
	files["rosdep/base.yaml"] = rules
	return files
}

func TestUnresolvedDependencies(t *testing.T) {
	files := withRules("a: b everywhere test_depend=debs_only doc_depend=no group_depend=no; b: from_pip; c: everywher", "")
	findings := lint.Findings(plan(t, load(t, files, bareIndex)))
	expect(t, findings,
		"warning unresolved-dependency release a debs_only rhel:9",
		"warning unresolved-dependency release b from_pip rhel:9",
		"warning unresolved-dependency release b from_pip ubuntu:noble",
		"error unresolved-dependency release c everywher rhel:9",
		"error unresolved-dependency release c everywher ubuntu:noble")

	folded := lint.Fold(findings)
	if len(folded) != 3 || folded[0].Rule.Line != 3 {
		t.Errorf("got %d findings, the first resting on %s", len(folded), folded[0].Rule)
	}
	ft.Contains(t, folded,
		"a depends on debs_only, which does not resolve on rhel:9: it has no rosdep rule for that OS; add a rule",
		"b depends on from_pip, which does not resolve on rhel:9, ubuntu:noble: its rosdep rule is for pip",
		`it is neither released in test nor a rosdep key; release it first`, `did you mean "everywhere"?`)
}

func TestOnlyWhatIsBuiltIsJudged(t *testing.T) {
	files := withRules("a: debs_only unknown; b: unknown; c: b unknown", "package_blacklist: [b]")
	expect(t, lint.Findings(plan(t, load(t, files, farmIndex))),
		"error unresolved-dependency release a unknown ubuntu:noble")

	farm := load(t, withRules("a: debs_only", ""), bareIndex)
	noble := []config.Target{{OS: "ubuntu", Code: "noble", Arch: "amd64"}}
	expect(t, lint.Findings(&planner.Plan{Farm: farm, Filter: planner.Filter{Targets: noble}}))
	expect(t, lint.Findings(&planner.Plan{Farm: farm, Filter: planner.Filter{Kinds: []config.Kind{config.Source}}}))
}

func TestDependenciesThatNeedNoRule(t *testing.T) {
	files := withRules("a: withdrawn ros1_only; withdrawn; stale: unknown", "").
		Edit("cache.yaml", "<depend>ros1_only", `<depend condition="$ROS_VERSION == 1">ros1_only`).
		Edit("distribution.yaml", "withdrawn-release.git', version: 1.0.0-1,", "withdrawn-release.git',").
		Edit("distribution.yaml", "stale-release.git', version: 1.0.0-1", "stale-release.git', version: 2.0.0-1")
	expect(t, lint.Findings(plan(t, load(t, files, bareIndex))))
}

func TestPackageNamedLikeAKey(t *testing.T) {
	files := ft.Small("a: shadowed own; shadowed; own", "")
	files["rosdep/base.yaml"] = "shadowed: {ubuntu: {jammy: [libshadowed]}}\nown: {ubuntu: [ros-test-own]}\n"

	// The rule wins on Ubuntu, though it is only for another version. On RHEL, the package does.
	expect(t, lint.Findings(plan(t, load(t, files, bareIndex))),
		"warning unresolved-dependency release a shadowed ubuntu:noble",
		"warning rosdep-key-name release shadowed")
}

func TestNames(t *testing.T) {
	const packages = "motor_CAN; a_b; a-b; lib; lib_dbgsym; lib_devel"
	findings := lint.Findings(plan(t, load(t, ft.Small(packages, ""), farmIndex)))
	expect(t, findings,
		"error invalid-name release motor_CAN",
		"error name-collision release a_b ros-test-a-b",
		"error name-collision release a-b ros-test-a-b",
		"error name-collision release lib_dbgsym ros-test-lib-dbgsym")
	ft.Contains(t, findings, "dpkg refuses ros-test-motor-CAN", "a_b and a-b both make the OS package ros-test-a-b")

	onRHEL := ft.Small("motor_CAN; lib; lib_dbgsym; lib_devel", "targets: {rhel: {'10': {x86_64: }}}")
	expect(t, lint.Findings(plan(t, load(t, onRHEL, farmIndex))), "error name-collision release lib_devel ros-test-lib-devel")
}

func TestOverlayBelowItsBase(t *testing.T) {
	for version, isOlder := range map[string]bool{
		"0.9.0-1": true, "1.0.0-0": true, "1.0.0~rc1-1": true,
		"1.0.0-1": false, "1.0.0-10": false, "1.0.0-1acme1": false, "": false,
	} {
		t.Run(version, func(t *testing.T) {
			files := ft.Small("a", "").Edit("rosdistro.yaml", "[distribution.yaml]", "[distribution.yaml, ours.yaml]")
			files["ours.yaml"] = "type: distribution\nversion: 2\nrepositories:\n" +
				"  fork: {release: {url: u, packages: [a], version: '" + version + "', tags: {release: t}}}\n"

			var want []string
			if isOlder {
				want = []string{"warning overlay-older release a"}
			}
			expect(t, lint.Findings(plan(t, load(t, files, farmIndex))), want...)
		})
	}
}

func TestCacheThatCannotBeRead(t *testing.T) {
	files := ft.Small("a", "")
	delete(files, "cache.yaml")
	findings := lint.Findings(plan(t, load(t, files, bareIndex)))
	expect(t, findings, "warning could-not-check")
	ft.Contains(t, findings, "could not check test against its cache: cannot read")

	files.Edit("distribution.yaml", "release_platforms:", "x-platforms:")
	files.Edit("rosdistro.yaml", "distribution_cache: cache.yaml,", "")
	ft.Contains(t, lint.Findings(plan(t, load(t, files, bareIndex))), "could not check the dependencies of 1 package")
	expect(t, lint.Findings(plan(t, load(t, files, "distribution.yaml"))))
}

func TestJazzyOnNoble(t *testing.T) {
	ft.Long(t)
	opts := config.Options{Rosdep: []string{ft.Shared(t, "farms/jazzy/rosdep")}}
	farm := ft.Must(config.Load(t.Context(), ft.Shared(t, "farms/jazzy/buildfarm/index.yaml"), opts))(t)
	filter := planner.Filter{Targets: []config.Target{{OS: "ubuntu", Code: "noble", Arch: "amd64"}}}

	var got []string
	for _, warning := range lint.Warnings(ft.Must(planner.Make(farm, filter))(t)) {
		got = append(got, warning.Package)
	}
	slices.Sort(got)
	const want = "[cl_px4_mr dolly_gazebo dolly_ignition sm_cl_px4_mr_test_1 sm_cl_px4_mr_test_2 " +
		"trackdlo_segmentation trackdlo_utils]"
	if got := fmt.Sprint(slices.Compact(got)); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
