package planner_test

import (
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/planner"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestTimeoutOverridesOfASharedSourceJob(t *testing.T) {
	const key = "jenkins_source_job_timeout_overrides: "
	for name, c := range map[string]struct {
		inDefault, inArm string
		want             int
		conflicts        bool
	}{
		"neither":                  {want: 10},
		"the file that sorts last": {inDefault: "a: 40", want: 40},
		"the other file":           {inArm: "a: 50", want: 50},
		"both alike":               {inDefault: "a: 40", inArm: "a: 40", want: 40},
		"both at odds":             {inDefault: "a: 40", inArm: "a: 50", want: 40, conflicts: true},
	} {
		t.Run(name, func(t *testing.T) {
			files := twoBuilds("{default: release.yaml, arm: arm.yaml}")
			files["release.yaml"] += key + "{" + c.inDefault + "}\n"
			files["arm.yaml"] += key + "{" + c.inArm + "}\n"
			p := ft.Must(ft.TryPlan(t, files.Write(t), planner.Filter{Builds: []string{"arm"}}))(t)

			if got := p.Job(ft.Source("a")).Timeout; got != c.want {
				t.Errorf("the timeout is %d, want %d", got, c.want)
			}
			if got := p.Job(ft.Source("c")).Timeout; got != 10 {
				t.Errorf("another package's timeout is %d, want 10", got)
			}

			warned := false
			for _, warning := range p.Warnings {
				if strings.Contains(warning.Message, "conflict on the timeout of "+ft.Source("a")) {
					warned = true
				}
			}
			if warned != c.conflicts {
				t.Errorf("the warnings are %v", p.Warnings)
			}
		})
	}
}
