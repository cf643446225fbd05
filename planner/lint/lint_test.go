package lint_test

import (
	"maps"
	"testing"

	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/lint"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func codes(p *planner.Plan) map[string]int {
	counts := map[string]int{}
	for _, d := range lint.Check(p) {
		if d.Code != planner.LocalPathWarning {
			counts[d.Code]++
		}
	}
	return counts
}

func TestChecks(t *testing.T) {
	for release, want := range map[string]map[string]int{
		"sync: {package_count: 40}":                            {},
		"sync: {package_count: 10}":                            {"sync-outgrown": 1},
		"sync: {package_count: 10, package_percent: 90}":       {},
		"sync: {packages: [nonesuch], max_regressions: 0}":     {"sync-never-met": 2},
		"package_whitelist: [p001]\npackage_blacklist: [p002]": {"no-effect": 1},
		"package_ignore_list: [p001]\npackage_blacklist: p001": {"no-effect": 1},
		"jenkins_binary_job_weight_overrides: {nonesuch: 2}":   {"unknown-entry": 1},
		"tag_blacklist: [nonesuch]":                            {"unknown-entry": 1},
		"package_whitelist: [p001]\npackage_blacklist: [p001]": {"whitelist-conflict": 1},
		// What matters on one target is not idle, and a list for one target is no conflict.
		"package_blacklist: [p002]\ntargets: {ubuntu: {noble: {amd64: , arm64: {_config: {package_whitelist: [p001]}}}}}": {},
		"package_whitelist: [p001]\ntargets: {ubuntu: {noble: {amd64: , arm64: {_config: {package_blacklist: [p001]}}}}}": {},
	} {
		if got := codes(ft.Small(ft.Many(50), release).Plan(t)); !maps.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", release, got, want)
		}
	}
}

// The real farms' lists name packages that are not released, and Jazzy has four
// times the packages that its package_count asks for. Nothing else is amiss.
func TestRealFarms(t *testing.T) {
	for farm, want := range map[string]map[string]int{"jazzy": {"unknown-entry": 30, "sync-outgrown": 3}, "noetic": {"unknown-entry": 1}} {
		if got := codes(ft.Plan(t, ft.Shared(t, "farms/"+farm+"/buildfarm/index.yaml"))); !maps.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", farm, got, want)
		}
	}
}
