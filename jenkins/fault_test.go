package jenkins

import (
	"context"
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	"github.com/rosfarm/rosfarm/planner"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

var allFaults = []jenkinstest.Fault{
	jenkinstest.Unavailable,
	jenkinstest.DropReply,
	jenkinstest.DropRequest,
	jenkinstest.ExpireCrumbs,
	jenkinstest.Restart,
	jenkinstest.ServerError,
}

// applyThroughFaults applies a plan until a run succeeds. One request in five
// meets a fault, and the first two runs may be killed at any request.
func (c controller) applyThroughFaults(plan *planner.Plan, random *rand.Rand) {
	const maxRuns = 20
	defer c.double.SetFaults(nil)

	var err error
	for run := range maxRuns {
		ctx, kill := context.WithCancel(c.t.Context())
		c.double.SetFaults(func(*http.Request) jenkinstest.Fault {
			if run < 2 && random.IntN(15) == 0 {
				kill()
			}
			if random.IntN(5) == 0 {
				return allFaults[random.IntN(len(allFaults))]
			}
			return jenkinstest.NoFault
		})

		err = c.tryApply(ctx, plan, Options{Prune: true})
		kill()
		if err == nil {
			return
		}
	}
	c.t.Fatalf("no convergence in %d runs: %v", maxRuns, err)
}

// TestFaultSchedules moves a controller from one farm to another through seeded faults.
func TestFaultSchedules(t *testing.T) {
	before := ft.Small("a; b: a; c: b; gone", "").Plan(t)
	after := ft.Small("a; b: a; c: b; new: c", "package_blacklist: [b]\njenkins_source_job_timeout: 5").Plan(t)

	for seed := range uint64(12) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			c := newDouble(t, jenkinstest.Options{User: "u", Password: "p", Reserialize: seed%2 == 0})
			c.create("foreign", "keep me")
			foreign := c.double.Jobs()["foreign"]

			random := rand.New(rand.NewPCG(seed, 0))
			c.applyThroughFaults(before, random)
			c.applyThroughFaults(after, random)

			jobs := c.double.Jobs()
			if jobs["foreign"] != foreign {
				t.Errorf("the foreign job is now %+v", jobs["foreign"])
			}
			if len(jobs) != len(after.Jobs)+1 {
				t.Errorf("%d jobs, want the %d planned and the foreign one", len(jobs), len(after.Jobs))
			}

			thorough := Options{Verify: true, Prune: true}
			remaining, err := Compare(t.Context(), c.Client, after, newRenderer(t), thorough)
			ft.OK(t, err)
			expectNone(t, changesOf(remaining))
		})
	}
}

func TestRequests(t *testing.T) {
	c := newDouble(t, jenkinstest.Options{Latency: time.Millisecond})
	farm := ft.Small("z; y: z; x: y; w: x", "")

	// Comparing writes nothing.
	c.compare(farm, builds, Options{Diffs: true, Verify: true, Prune: true})
	expectNone(t, c.writes())

	// Upstream jobs are created first.
	c.apply(farm, Options{})
	writes := c.writes()
	createdAt := func(name string) int { return slices.Index(writes, "POST /createItem?name="+name) }
	for _, job := range farm.Plan(t).Jobs {
		for _, upstream := range job.Upstream {
			if createdAt(job.Name) < createdAt(upstream) {
				t.Errorf("%s was created before %s", job.Name, upstream)
			}
		}
	}

	c.apply(farm, Options{})
	if requests := c.double.Requests(); len(requests) != 1 {
		t.Errorf("a run with nothing to do sent %q, want one request", requests)
	}
}

func TestLostReplyIsSettledByReading(t *testing.T) {
	c := newDouble(t, jenkinstest.Options{})
	c.failRequests("POST ", jenkinstest.DropReply)

	steps := []struct {
		name string
		farm ft.Files
		opts Options
	}{
		{name: "creating", farm: ft.Small("a; b", "")},
		{name: "updating and disabling", farm: ft.Small("a", "jenkins_binary_job_timeout: 1")},
		{name: "deleting", farm: ft.Small("a", ""), opts: Options{Prune: true}},
	}
	for _, step := range steps {
		changes := c.apply(step.farm, step.opts)
		writes := c.writes()
		if len(writes) != len(changes) {
			t.Errorf("%s: want one write for each of %q, got %q", step.name, changes, writes)
		}
	}
}

func TestFailures(t *testing.T) {
	c := newDouble(t, jenkinstest.Options{})
	plan := ft.Small(ft.Many(12), "").Plan(t)
	apply := func() error { return c.tryApply(t.Context(), plan, Options{Prune: true}) }

	// A controller that is down ends the run.
	c.failRequests("POST ", jenkinstest.Unavailable)
	ft.Contains(t, apply(), "stopped after 16 requests in a row failed")

	// The three jobs of one package fail, and the others are made.
	c.failRequests("p003", jenkinstest.ServerError)
	ft.Contains(t, apply(), "create job "+ft.Source("p003")+": HTTP 500", ft.Binary("p003"), devJob("p003"))
	if n := len(c.double.Jobs()); n != len(plan.Jobs)-3 {
		t.Errorf("one bad package left %d of %d jobs", n, len(plan.Jobs))
	}

	// Without a listing, nothing is written.
	c.forgetRequests()
	c.failRequests("GET /api/json", jenkinstest.ServerError)
	ft.Contains(t, apply(), "listing the jobs")
	expectNone(t, c.writes())
}

func TestBuildingJobIsNotRetired(t *testing.T) {
	c := newDouble(t, jenkinstest.Options{})
	c.apply(ft.Small("a; b", ""), Options{})

	// One job builds before the comparison, and one begins between that and the write.
	ft.OK(t, c.double.Edit(devJob("b"), building))
	comparison := c.compare(ft.Small("a", ""), builds, Options{Prune: true})
	ft.OK(t, c.double.Edit(ft.Binary("b"), building))
	ft.OK(t, comparison.Apply(t.Context(), nil))

	ft.Contains(t, c.names(), devJob("b"), ft.Binary("b"))
	deleted := comparison.Count(Delete, Done)
	skipped := comparison.Count(Delete, Skipped)
	if deleted != 1 || skipped != 1 {
		t.Errorf("%d deleted and %d skipped of %q, want one each", deleted, skipped, changesOf(comparison))
	}
}

func TestMissingPluginsAreRefused(t *testing.T) {
	c := newDouble(t, jenkinstest.Options{MissingPlugins: []string{"xunit", "ssh-agent", "plot"}})

	err := c.compare(ft.Small("a", ""), builds, Options{}).Apply(t.Context(), nil)

	ft.Contains(t, err, "missing plugins: ssh-agent", "xunit")
	if strings.Contains(fmt.Sprint(err), "plot") {
		t.Errorf("a plugin that no job needs is named: %v", err)
	}
	expectNone(t, c.names())
}

func TestHiddenPluginsAreNotTakenForMissing(t *testing.T) {
	c := newDouble(t, jenkinstest.Options{HidePlugins: true})

	comparison := c.compare(ft.Small("a", ""), builds, Options{})

	if !comparison.PluginsUnknown {
		t.Error("the comparison does not say that the plugins are unknown")
	}
	ft.OK(t, comparison.Apply(t.Context(), nil))
}
