package planner_test

import (
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// filterOf returns the filter that a management job's arguments give.
func filterOf(args []string) planner.Filter {
	var filter planner.Filter
	for i := 0; i+1 < len(args); i += 2 {
		value := args[i+1]
		switch args[i] {
		case "--distro":
			filter.Distros = append(filter.Distros, value)
		case "--kind":
			filter.Kinds = append(filter.Kinds, config.Kind(value))
		case "--build":
			filter.Builds = append(filter.Builds, value)
		}
	}
	return filter
}

func TestEveryJobThatCallsJenkinsIsKnownByItsNameAndFilter(t *testing.T) {
	checked := 0
	for _, job := range ft.Plan(t, ft.Path("testdata/farms/full/index.yaml")).Jobs {
		if !job.Type.Traits().CallsJenkins {
			continue
		}
		checked++

		filter := filterOf(job.Args)
		isCall := filter.IsTriggerCall
		if job.Type == planner.ReconfigureJob {
			isCall = filter.IsReconfigureCall
		}
		if !isCall(job.Name) {
			t.Errorf("%s is not recognised with %v", job.Name, job.Args)
		}
		if other := "our_" + job.Name; isCall(other) {
			t.Errorf("%s is taken for the farm's own job", other)
		}
	}
	if checked == 0 {
		t.Error("the farm has no job that calls Jenkins")
	}
}
