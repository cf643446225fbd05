package impact_test

import (
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/impact"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

const twoArchitectures = "targets: {ubuntu: {noble: {amd64: , arm64: }}}"

func assertEqual[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func pause(farm ft.Files, job string) ft.Files {
	return farm.Edit("index.yaml", "rosfarm: {", "rosfarm: {paused: {'"+job+"': broken}, ")
}

func TestTargetsShareSourceJobsAndExecutors(t *testing.T) {
	plan := ft.Small("lib; app: lib; other", twoArchitectures+"\njenkins_binary_job_weight_overrides: {app: 2}").Plan(t)
	durations := map[string]time.Duration{ft.Source("lib"): time.Hour, "lib": 2 * time.Hour, "app": 3 * time.Hour}
	report := ft.Must(impact.Of(plan, []string{"lib"}, impact.Options{Executors: 2, Durations: durations}))(t)

	// Both builds of lib run side by side, and those of app one after the other.
	assertEqual(t, "the report", report.Text(false), `test release default on ubuntu:noble:amd64
  rebuilds       2 packages: lib, app
  builds         3 (1 source, 2 binary)
  agent hours    9.00
  done after     6 h 0 min in Jenkins' order, 6 h 0 min with the critical path first
  critical path  6 h 0 min in 3 builds
                 lib -> app
test release default on ubuntu:noble:arm64
  rebuilds       2 packages: lib, app
  builds         3 (1 source, 2 binary)
  agent hours    9.00
  done after     9 h 0 min in Jenkins' order, 9 h 0 min with the critical path first
  critical path  6 h 0 min in 3 builds
                 lib -> app
Total, on 2 executors
  builds         5 (1 source, 4 binary)
  agent hours    17.00
  done after     9 h 0 min in Jenkins' order, 9 h 0 min with the critical path first; no order beats 9 h 0 min
  critical path  6 h 0 min in 3 builds
`)

	_, err := impact.Of(plan, []string{"lib"}, impact.Options{Executors: 1})
	ft.Contains(t, err, ft.Binary("app")+" takes 2 executors, so with 1 it would never start")
}

func TestAPausedJobStartsNothingButKeepsTheOrder(t *testing.T) {
	const packages = "base; slow: base; paused: slow; behind: paused; top: base behind"
	plan := pause(ft.Small(packages, ""), ft.Binary("paused")).Plan(t)

	target := ft.Must(impact.Of(plan, []string{"base"}, impact.Options{}))(t).Targets[0]
	assertEqual(t, "packages", target.Packages, []string{"base", "slow", "top"})
	assertEqual(t, "path", target.CriticalPath,
		[]string{ft.Source("base"), ft.Binary("base"), ft.Binary("slow"), ft.Binary("top")})

	report := ft.Must(impact.Of(plan, []string{"paused"}, impact.Options{Executors: 1}))(t)
	ft.Contains(t, report.Text(false), "not built      paused: paused: broken", "1 (1 source, 0 binary)")
}

func TestWithoutDependencyTriggersOnlyThePackageBuilds(t *testing.T) {
	farm := ft.Small("lib; app: lib", "").Edit("release.yaml", "assumed: true", "assumed: false")
	report := ft.Must(impact.Of(farm.Plan(t), []string{"lib"}, impact.Options{}))(t)
	assertEqual(t, "packages", report.Targets[0].Packages, []string{"lib"})
}

func TestAnExcludedPackageCostsNothing(t *testing.T) {
	farm := ft.Small("lib; app: lib", "package_blacklist: [lib]")
	report := ft.Must(impact.Of(farm.Plan(t), []string{"app"}, impact.Options{Executors: 4}))(t)
	assertEqual(t, "builds", report.Total.Builds, 0)
	ft.Contains(t, report.Text(false), "app: depends on lib, which is blacklisted", "builds         none")
}

func TestMissingDurations(t *testing.T) {
	index := ft.Small("lib; app: lib; a; b", twoArchitectures).Write(t)
	arm64 := planner.Filter{Targets: []config.Target{ft.Must(config.ParseTarget("ubuntu:noble:arm64"))(t)}}
	plan := ft.Must(ft.TryPlan(t, index, arm64))(t)
	durations := map[string]time.Duration{
		ft.Binary("lib"): 100 * time.Second,
		ft.Binary("a"):   10 * time.Second,
		ft.Binary("b"):   20 * time.Second,
		"check_agents":   time.Hour,
		"lbi":            time.Hour,
	}

	report := ft.Must(impact.Of(plan, []string{"lib"}, impact.Options{Durations: durations}))(t)
	ft.Contains(t, report.Text(true),
		ft.Source("lib")+", 20 s (assumed)",
		"__lib__ubuntu_noble_arm64__binary, 1 min 40 s (assumed)",
		"__app__ubuntu_noble_arm64__binary, 20 s (assumed)",
		"unknown, and left out: lbi.",
		"No duration is known for 3 of 3 builds")

	foreign := impact.Options{Durations: map[string]time.Duration{"check_agents": time.Hour}}
	report = ft.Must(impact.Of(plan, []string{"lib"}, foreign))(t)
	ft.Contains(t, report.Text(false), "None of the durations is that of", "this counts builds")
}
