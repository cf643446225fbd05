package sync_test

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/sync"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// In building, base is outdated, and root and its dependants are absent, as is lone.
const graph = "base; ok: base off; root: base; mid: root; top: mid; lone: off; off; banned"

func repositories(t *testing.T) sync.Options {
	const binary = "/dists/noble/main/binary-amd64/Packages"
	dir := filepath.Dir(ft.Files{
		"building" + binary:                        ft.AptIndex("base=0.9.0-1noble ok=1.0.0-1noble.20260101.101010 banned=1.0.0-1noble"),
		"building/dists/noble/main/source/Sources": ft.AptIndex("base=1.0.0-1noble ok=1.0.0-1noble root=1.0.0-1noble mid=1.0.0-1noble top=1.0.0-1noble"),
		"testing" + binary:                         ft.AptIndex("base=0.9.0-1noble mid=0.9.0-1noble off=1.0.0-1noble"),
	}.Write(t))
	return sync.Options{RepositoryURL: dir + "/building", Against: dir + "/testing"}
}

const lists = "package_ignore_list: [off]\npackage_blacklist: [banned]\n"

func TestCriteria(t *testing.T) {
	opts := repositories(t)
	for criteria, want := range map[string]bool{
		"{}": true, "{packages: [base, ok]}": true, "{packages: [root]}": false, "{packages: [banned]}": false, "{packages: [nonesuch]}": false,
		"{package_count: 2}": true, "{package_count: 3}": false, "{package_percent: 49}": true, "{package_percent: 50}": false,
		"{packages: [base], require_current_version: true}": false, "{package_count: 2, require_current_version: true}": false,
		"{max_regressions: 1}": true, "{max_regressions: 0}": false, "{package_count: 1, packages: [root]}": false,
	} {
		if v := ft.Must(sync.Check(t.Context(), ft.Small(graph, lists+"sync: "+criteria).Plan(t), opts))(t)[0]; v.Met != want {
			t.Errorf("%s: %+v", criteria, v.Criteria)
		}
	}
	_, err := sync.Check(t.Context(), ft.Small(graph, "sync: {max_regressions: 0}").Plan(t), sync.Options{RepositoryURL: opts.RepositoryURL})
	ft.Contains(t, err, "pass --against")
}

func TestGapInTheCacheMakesNothingEasier(t *testing.T) {
	plan := ft.Small(graph, "sync: {package_percent: 90}").Edit("cache.yaml", "release_package_xmls", "other").Plan(t)
	if v := ft.Must(sync.Check(t.Context(), plan, repositories(t)))(t)[0]; v.Met {
		t.Errorf("%+v", v)
	}
}

func TestStates(t *testing.T) {
	plan, opts := ft.Small(graph, lists).Plan(t), repositories(t)
	v := ft.Must(sync.Check(t.Context(), plan, opts))(t)[0]
	if got, want := fmt.Sprint(v.RootCauses, v.Blocked, v.Outdated, v.Regressions), "[{root 2} {lone 0}] [mid top] [base] [mid]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	targets := ft.Must(sync.Survey(t.Context(), plan, opts))(t)
	for name, want := range map[string]string{
		"base":   "outdated: is stuck before building, which has 0.9.0-1noble: 1.0.0-1 has not been built",
		"ok":     "current: is stuck before testing, which has no version of it: it waits for the sync from building",
		"root":   "missing: ",
		"mid":    "regression: ",
		"top":    "blocked: is stuck before building, which has no version of it: it is blocked by root",
		"banned": "excluded: is blacklisted",
	} {
		p := targets[0].Package(name)
		ft.Contains(t, string(p.State)+": "+p.Progress(), want)
	}
	var page strings.Builder
	ft.OK(t, sync.WriteHTML(&page, targets))
	ft.Contains(t, page.String(), "root (blocks 2), lone", `"regression"`, "Tbin_uN64__*__ubuntu_noble_amd64__binary")

	unbuilt := slices.Sorted(maps.Keys(ft.Must(sync.Unbuilt(t.Context(), plan, opts, false))(t)))
	if want := []string{ft.Binary("base"), ft.Binary("lone"), ft.Binary("mid"), ft.Binary("root"), ft.Binary("top"), ft.Source("lone")}; !slices.Equal(unbuilt, want) {
		t.Errorf("unbuilt: %q", unbuilt)
	}
}
