package sync_test

import (
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/sync"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestPageOfOneTarget(t *testing.T) {
	dir := t.TempDir()
	farm, stages := stagesForMain(dir)
	stages[aptIndexPath("building", "amd64")] = ft.AptIndex("a=1.0.0-1")
	stages["main/dists/noble/Release"] = "Valid-Until: Fri, 01 Jan 2016 00:00:00 UTC\n"
	ft.OK(t, stages.WriteTo(dir))
	index := farm.Write(t)

	amd64 := planner.Filter{Targets: []config.Target{{OS: "ubuntu", Code: "noble", Arch: "amd64"}}}
	ft.Contains(t, statusPage(t, survey(t, ft.Must(ft.TryPlan(t, index, amd64))(t), sync.Options{})),
		"not on this page: default on ubuntu:noble:arm64<",
		`href="./ros_test_default.html"`, `href="./test_default.html"`,
		"its Valid-Until, 2016-01-01 00:00:00 UTC, has passed")

	// Building has no index for arm64 yet.
	whole := statusPage(t, survey(t, ft.Plan(t, index), sync.Options{}))
	ft.Contains(t, whole, "on ubuntu:noble:arm64, with 1 reason:\nauto_trigger_main: building lacks an index")
	equal(t, "other pages", strings.Contains(whole, "not on this page"), false)
}
