package planner_test

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/planner"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// groupLoop has Lyrical's cycle in small: all needs a group, whose member gen
// exports msgs, which needs all. app is downstream of the cycle.
const groupLoop = "all: group_depend=g; gen: member_of_group=g buildtool_export_depend=msgs; msgs: all; app: msgs"

func skipCycles(f ft.Files) ft.Files {
	return f.Edit("index.yaml", "rosfarm: {", "rosfarm: {skip_cycles: yes, ")
}

func withoutRebuilds(f ft.Files) ft.Files {
	return f.Edit("release.yaml", "abi_incompatibility_assumed: true", "abi_incompatibility_assumed: false")
}

func cycleWarnings(p *planner.Plan) []diag.Diagnostic {
	return slices.DeleteFunc(slices.Clone(p.Warnings), func(d diag.Diagnostic) bool { return d.Code != "cycle" })
}

func TestCyclesThatPlan(t *testing.T) {
	for name, c := range map[string]struct {
		files ft.Files
		want  string
		// warning is part of the warning, if there is one.
		warning string
	}{
		"through a group that does not count": {
			files: ft.Small(groupLoop, ""),
			want:  "+all +msgs +app +gen",
		},
		"through an ignored package": {
			files: ft.Small(groupLoop, withGroups+"package_ignore_list: [gen]"),
			want:  "+all +msgs +app -gen:ignored",
		},
		"through an ignored package without a job": {
			files: ft.Small(groupLoop, withGroups+"package_ignore_list: [gen]\nskip_ignored_packages: yes"),
			want:  "+all +msgs +app !gen:ignored",
		},
		"through a blacklisted package": {
			files: ft.Small(groupLoop, withGroups+"package_blacklist: [gen]"),
			want:  "-all:blacklisted -gen:blacklisted -msgs:blacklisted -app:blacklisted",
		},
		"through a withdrawn release": {
			files: withdraw(ft.Small(groupLoop, withGroups), "gen"),
			want:  "-all:no-version !gen:no-version -msgs:no-version -app:no-version",
		},
		"downstream of a blacklisted package": {
			files: ft.Small("a: b x; b: buildtool_export_depend=a; x", "package_blacklist: [x]"),
			want:  "-b:blacklisted -x:blacklisted -a:blacklisted",
		},
		"outside the whitelist": {
			files: ft.Small("a: b; b: buildtool_export_depend=a; x", "package_whitelist: [x]"),
			want:  "-a:not-whitelisted -b:not-whitelisted +x:whitelisted",
		},
		"needed by the whitelist, but not on it": {
			files:   ft.Small(groupLoop+"; x", withGroups+"package_whitelist: [app, x]"),
			want:    "-all:cycle -gen:cycle -msgs:cycle +x:whitelisted -app:cycle",
			warning: "the whitelist needs it",
		},
		"where no job waits for another": {
			files: withoutRebuilds(ft.Small(groupLoop, withGroups)),
			want:  "+all +gen +msgs +app",
		},
		"that ros_buildfarm refuses although it is blacklisted": {
			files:   ft.Small("a: b; b: a; x", "package_blacklist: [a]"),
			want:    "-a:blacklisted -b:blacklisted +x",
			warning: "a -(build)-> b -(build)-> a; it is harmless",
		},
		"that is skipped": {
			files:   skipCycles(ft.Small("a: b; b: test_depend=a; c: a; x", "")),
			want:    "!a:cycle !b:cycle +x !c:cycle",
			warning: "its packages and their dependants are held",
		},
	} {
		t.Run(name, func(t *testing.T) {
			p := c.files.Plan(t)
			if got := outcome(p, p.Selections[0]); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}

			warnings := cycleWarnings(p)
			if c.warning == "" && len(warnings) > 0 {
				t.Errorf("got the warnings %v, want none", warnings)
			}
			ft.Contains(t, warnings, c.warning)
		})
	}
}

func TestCyclesThatAreRefused(t *testing.T) {
	const groupPath = "all -(group g)-> gen -(buildtool_export)-> msgs -(build)-> all"
	for name, c := range map[string]struct {
		files ft.Files
		want  string
	}{
		"among enabled jobs": {
			files: ft.Small(groupLoop, withGroups),
			want:  groupPath,
		},
		"on the whitelist": {
			files: ft.Small(groupLoop, withGroups+"package_whitelist: [all, gen, msgs]"),
			want:  groupPath,
		},
		"cut on one target only": {
			files: ft.Small(groupLoop, withGroups+
				"targets: {ubuntu: {noble: {arm64: , amd64: {_config: {package_ignore_list: [gen]}}}}}"),
			want: groupPath,
		},
		"beside one that is cut": {
			files: ft.Small(groupLoop+"; other: member_of_group=g buildtool_export_depend=msgs",
				withGroups+"package_ignore_list: [gen]"),
			want: "all -(group g)-> other -(buildtool_export)-> msgs -(build)-> all",
		},
		"through a group that does not count, as in ros_buildfarm": {
			files: ft.Small("a: exec_depend=b; b: group_depend=g; c: member_of_group=g test_depend=a", ""),
			want:  "distribution.yaml:5:3: dependency cycle: a -(exec)-> b -(group g)-> c -(test)-> a",
		},
		"through ros_workspace": {
			files: ft.Small("a; b: a; ros_workspace: b", ""),
			want:  "a -(implicit ros_workspace)-> ros_workspace -(build)-> b -(build)-> a",
		},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := ft.TryPlan(t, c.files.Write(t), planner.Filter{})
			ft.Contains(t, err, c.want)
			if n := len(diag.Errors(err)); n != 1 {
				t.Errorf("got %d errors, want 1: %v", n, err)
			}
		})
	}
}

func TestNothingWaitsForAnIgnoredPackageOnACycle(t *testing.T) {
	p := ft.Small(groupLoop, withGroups+"package_ignore_list: [gen]").Plan(t)

	if got, want := p.Job(ft.Binary("all")).Upstream, []string{ft.Source("all")}; !slices.Equal(got, want) {
		t.Errorf("all waits for %v, want %v", got, want)
	}
	if got, want := p.Selections[0].LongestChain, []string{"all", "msgs", "app"}; !slices.Equal(got, want) {
		t.Errorf("the longest chain is %v, want %v", got, want)
	}
}

func TestCostsCountPackagesBehindACycle(t *testing.T) {
	p := ft.Small(groupLoop, withGroups+"package_ignore_list: [gen]\npackage_blacklist: [msgs]").Plan(t)

	// The blacklisting of msgs reaches app, and all by way of gen.
	if costs := p.Selections[0].Costs; len(costs) != 1 || costs[0].Packages != 3 {
		t.Errorf("the costs are %+v, want 3 packages for msgs", costs)
	}
}

func TestCIJobsThatStartEachOther(t *testing.T) {
	const ci = "type: ci-build\nversion: 1\nrepository_names: [a]\ntargets: {ubuntu: {noble: {amd64: }}}\n"
	files := ft.Small("a", "")
	files.Edit("index.yaml", "    source_builds:", "    ci_builds: {x: x.yaml, y: y.yaml}\n    source_builds:")
	files["x.yaml"] = ci + "jenkins_job_upstream_triggers: [y]\n"
	files["y.yaml"] = ci + "jenkins_job_upstream_triggers: [x]\n"

	ft.Contains(t, cycleWarnings(files.Plan(t)), "without end on ubuntu:noble:amd64: x after y after x")
}

func checkBareIndex(t *testing.T, path string) ([]diag.Diagnostic, error) {
	t.Helper()
	farm := ft.Must(config.Load(t.Context(), path, config.Options{AnyFile: true}))(t)
	return planner.CheckBareIndex(farm)
}

// bareIndex writes a farm, and returns the path of its rosdistro index.
func bareIndex(t *testing.T, files ft.Files) string {
	t.Helper()
	return filepath.Join(filepath.Dir(files.Write(t)), "rosdistro.yaml")
}

func TestBareIndexShowsCycles(t *testing.T) {
	_, err := checkBareIndex(t, bareIndex(t, ft.Small("a: b; b: a", "")))
	ft.Contains(t, err, "distribution.yaml:5:3: dependency cycle: a -(build)-> b -(build)-> a")
}

func TestBareIndexRaisesNoFalseAlarm(t *testing.T) {
	ft.Long(t)
	check := func(t *testing.T, path string) {
		t.Helper()
		warnings, err := checkBareIndex(t, path)
		if err != nil || len(warnings) > 0 {
			t.Errorf("got the error %v and the warnings %v", err, warnings)
		}
	}

	t.Run("a cycle that only some build files have", func(t *testing.T) {
		check(t, bareIndex(t, ft.Small(groupLoop, "")))
	})
	t.Run("no cache", func(t *testing.T) {
		check(t, bareIndex(t, ft.Small("a: b; b: a", "").Edit("rosdistro.yaml", "cache.yaml", "absent.yaml")))
	})
	for _, farm := range []string{"jazzy", "noetic"} {
		t.Run(farm, func(t *testing.T) {
			check(t, ft.Shared(t, "farms/"+farm+"/rosdistro/index-v4.yaml"))
		})
	}
}
