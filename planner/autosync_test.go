package planner_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rosfarm/rosfarm/planner"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

const autoTrigger = "sync: {auto_trigger_main: true}"

func TestWhatAnAutomaticSyncCovers(t *testing.T) {
	const (
		deb        = "Trel_sync-packages-to-main"
		rpm        = deb + "-rpm"
		gate       = deb + "-auto"
		debTesting = "Trel_sync-packages-to-testing_noble_amd64"
		rpmTesting = "Trel_sync-packages-to-testing_rhel_9_x86_64"
	)
	for name, c := range map[string]struct {
		inDeb, inRPM string
		// calls leads from the gate through the automatic jobs.
		calls      []string
		after      []string
		rpmFollows []string
		warned     bool
	}{
		"both files": {
			inDeb: autoTrigger,
			inRPM: autoTrigger,
			calls: []string{gate, deb, rpm},
			after: []string{debTesting, rpmTesting},
		},
		"the debs take the rpms along": {
			inDeb:  autoTrigger,
			calls:  []string{gate, deb, rpm},
			after:  []string{debTesting, rpmTesting},
			warned: true,
		},
		"the rpms go alone": {
			inRPM:      autoTrigger,
			calls:      []string{gate, rpm},
			after:      []string{rpmTesting},
			rpmFollows: []string{deb},
		},
		"neither": {rpmFollows: []string{deb}},
	} {
		t.Run(name, func(t *testing.T) {
			p := twoFormats(c.inDeb, c.inRPM).Plan(t)

			var calls, after []string
			for job := p.Job(gate); job != nil && job.Automatic; job = p.Job(job.Calls) {
				calls = append(calls, job.Name)
			}
			if job := p.Job(gate); job != nil {
				after = job.Upstream
			}

			got := [][]string{calls, after, p.Job(rpm).Upstream}
			if diff := cmp.Diff([][]string{c.calls, c.after, c.rpmFollows}, got); diff != "" {
				t.Errorf("(-want +got):\n%s", diff)
			}
			// A sync that a pause or an outage has held back must not wait for the next build.
			for _, name := range []string{debTesting, rpmTesting} {
				if timer := p.Job(name).Schedule; (timer != "") != slices.Contains(c.after, name) {
					t.Errorf("%s has the timer %q", name, timer)
				}
			}
			if p.Job(deb).Automatic != slices.Contains(c.calls, deb) {
				t.Errorf("%s is automatic: %t", deb, p.Job(deb).Automatic)
			}
			if strings.Contains(fmt.Sprint(p.Warnings), "takes the packages of rhel too") != c.warned {
				t.Errorf("the warnings are %v", p.Warnings)
			}
		})
	}
}

func TestAnAutomaticSyncNeedsOneController(t *testing.T) {
	planOn := func(second string) error {
		farm := ft.OnTwoControllers("a", "http://127.0.0.1:1", second)
		farm["release.yaml"] += autoTrigger + "\n"
		_, err := ft.TryPlan(t, farm.Write(t), planner.Filter{})
		return err
	}
	ft.OK(t, planOn("http://127.0.0.1:1/"))
	ft.Contains(t, planOn("http://127.0.0.1:2"), "index.yaml:4", "on one controller")
}
