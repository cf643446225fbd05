package planner_test

import (
	"testing"

	"github.com/rosfarm/rosfarm/planner"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// A run with --distro relies on this to pass over the files of other distributions.
func TestNamesHaveTheirDistributionsInitial(t *testing.T) {
	plan := ft.Plan(t, ft.Path("testdata/farms/full/index.yaml"))
	distroOf := map[string]string{}
	for _, job := range plan.Jobs {
		distroOf[job.Name] = job.Distro
	}
	for _, view := range plan.Views {
		distroOf[view.Name] = view.Distro
	}

	for name, distro := range distroOf {
		if distro == "" {
			continue
		}
		if !(planner.Filter{Distros: []string{distro}}).MayCover(name) {
			t.Errorf("%s does not begin like its distribution, %s", name, distro)
		}
		if (planner.Filter{Distros: []string{"zebra"}}).MayCover(name) {
			t.Errorf("%s may be of zebra", name)
		}
	}
}
