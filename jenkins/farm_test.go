package jenkins

import (
	"context"
	"fmt"
	"net/http"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	"github.com/rosfarm/rosfarm/planner"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// twoControllers is a farm whose amd64 build is on one controller and whose
// arm64 build is on another. The first is the one that a run comes to first.
type twoControllers struct {
	t             *testing.T
	first, second controller
	// dir holds the files. It stays the same from plan to plan, since jobs name it.
	dir string
}

func newTwoControllers(t *testing.T) twoControllers {
	setCredentials(t, "")
	first := newDouble(t, jenkinstest.Options{})
	second := newDouble(t, jenkinstest.Options{})
	if second.URL() < first.URL() {
		first, second = second, first
	}
	return twoControllers{t: t, first: first, second: second, dir: t.TempDir()}
}

func armBinary(pkg string) string { return "Tbin_arm_uNv8__" + pkg + "__ubuntu_noble_arm64__binary" }

// plan plans the farm with some packages, given as for ft.Small.
func (f twoControllers) plan(packages string, filter planner.Filter) *planner.Plan {
	const index = `type: index
version: 2
distributions:
  test:
    distribution: distribution.yaml
    release_cache: cache.yaml
    release_builds: [release.yaml, release-arm.yaml]
`
	const build = `type: release-build
version: 1
jenkins_url: %s
targets: {ubuntu: {noble: [%s]}}
`
	files := ft.Small(packages, "")
	files["index.yaml"] = index
	files["release.yaml"] = fmt.Sprintf(build, f.first.URL(), "amd64")
	files["release-arm.yaml"] = fmt.Sprintf(build, f.second.URL(), "arm64")

	ft.OK(f.t, files.WriteTo(f.dir))
	plan, err := ft.TryPlan(f.t, filepath.Join(f.dir, "index.yaml"), filter)
	ft.OK(f.t, err)
	return plan
}

func (f twoControllers) apply(packages string, opts ApplyFarmOptions) ([]*Comparison, error) {
	return applyPlan(f.t, f.plan(packages, builds), opts)
}

func applyPlan(t *testing.T, plan *planner.Plan, opts ApplyFarmOptions) ([]*Comparison, error) {
	load := func(context.Context) (*planner.Plan, error) { return plan, nil }
	return ApplyFarm(t.Context(), load, newRenderer(t), opts)
}

// binaries returns those of a package's two binary jobs that the controller has.
func (c controller) binaries(pkg string) []string {
	return slices.DeleteFunc(c.names(), func(name string) bool {
		return name != ft.Binary(pkg) && name != armBinary(pkg)
	})
}

func TestApplyFarmSendsEachBuildToItsController(t *testing.T) {
	farm := newTwoControllers(t)

	_, err := farm.apply("a", ApplyFarmOptions{LockWait: time.Minute})

	ft.OK(t, err)
	expect(t, farm.first.binaries("a"), ft.Binary("a"))
	expect(t, farm.second.binaries("a"), armBinary("a"))
	farm.first.expectUnlocked()
	farm.second.expectUnlocked()
}

func TestApplyFarmSendsAllToAGivenController(t *testing.T) {
	farm := newTwoControllers(t)
	staging := newDouble(t, jenkinstest.Options{})

	_, err := farm.apply("a", ApplyFarmOptions{Connection: Connection{URL: staging.URL()}})

	ft.OK(t, err)
	expect(t, staging.binaries("a"), ft.Binary("a"), armBinary("a"))
	expectNone(t, farm.first.double.Requests())
	expectNone(t, farm.second.double.Requests())
}

func TestApplyFarmGoesOnAfterAControllerFails(t *testing.T) {
	farm := newTwoControllers(t)
	farm.first.failRequests("GET ", jenkinstest.ServerError)

	comparisons, err := farm.apply("a", ApplyFarmOptions{})

	ft.Contains(t, err, "listing the jobs of "+farm.first.URL())
	if len(comparisons) != 1 {
		t.Errorf("got %d comparisons, want only the second controller's", len(comparisons))
	}
	expect(t, farm.second.binaries("a"), armBinary("a"))
}

func TestDryRunNeedsNoLockAndWritesNothing(t *testing.T) {
	farm := newTwoControllers(t)
	unlock := farm.first.mustLock(0)
	defer unlock()

	comparisons, err := farm.apply("a", ApplyFarmOptions{DryRun: true})

	ft.OK(t, err)
	ft.Contains(t, changesOf(comparisons[0]), "create "+ft.Binary("a"))
	expectNone(t, farm.first.writes())
	expectNone(t, farm.second.writes())
}

func TestFilterMayNameOnlyWhatIsPlannedOrObsolete(t *testing.T) {
	farm := newTwoControllers(t)
	_, err := farm.apply("a; gone", ApplyFarmOptions{})
	ft.OK(t, err)
	prune := ApplyFarmOptions{Compare: Options{Prune: true}}

	// A slip in the filter stops the run before it creates anything.
	withSlip := farm.plan("a; new", planner.Filter{Packages: []string{"new", "gnoe"}})
	_, err = applyPlan(t, withSlip, prune)
	ft.Contains(t, err, "gnoe")
	expectNone(t, farm.first.binaries("new"))

	// A dropped package is no slip while it has jobs.
	withDropped := farm.plan("a; new", planner.Filter{Packages: []string{"new", "gone"}})
	_, err = applyPlan(t, withDropped, prune)
	ft.OK(t, err)
	expectNone(t, farm.first.binaries("gone"))
	expectNone(t, farm.second.binaries("gone"))
}

func TestListener(t *testing.T) {
	farm := newTwoControllers(t)
	var events []string
	record := func(event string) func(*Comparison) {
		return func(*Comparison) { events = append(events, event) }
	}
	listener := Listener{
		Compared: record("compared"),
		Started: func(c *Comparison) {
			events = append(events, "started")
			connectTo(t, c.URL, Credentials{}).expectLocked()
		},
		Changed:  func(change *Change) { events = append(events, string(change.Outcome)) },
		Finished: record("finished"),
	}
	expectEvents := func(want ...string) {
		t.Helper()
		if !slices.Equal(events, want) {
			t.Errorf("got  %q\nwant %q", events, want)
		}
		events = nil
	}
	_, err := farm.apply("a; b", ApplyFarmOptions{})
	ft.OK(t, err)

	// Nothing is started in a dry run, or in one that is refused.
	_, err = farm.apply("a", ApplyFarmOptions{Listener: listener, DryRun: true})
	ft.OK(t, err)
	expectEvents("compared", "compared")
	_, err = farm.apply("a", ApplyFarmOptions{Listener: listener, Compare: Options{MaxRetire: new(0)}})
	ft.Contains(t, err, farm.first.URL()+": refusing to retire", farm.second.URL()+": refusing to retire")
	expectEvents("compared", "compared")

	// Each controller has a source and a binary job to disable.
	_, err = farm.apply("a", ApplyFarmOptions{Listener: listener})
	ft.OK(t, err)
	expectEvents(
		"compared", "started", "done", "done", "finished",
		"compared", "started", "done", "done", "finished",
	)
}

func TestTriggerFarmCandidates(t *testing.T) {
	isCommitJob := func(job *planner.Job) bool { return job.Type == planner.CommitJob }
	tests := map[string]struct {
		opts TriggerFarmOptions
		want []string
	}{
		"builds, but no pull request, import, sync or management job": {
			want: []string{ft.Source("a"), ft.Binary("a"), devJob("a")},
		},
		"source only": {
			opts: TriggerFarmOptions{SourceOnly: true},
			want: []string{ft.Source("a")},
		},
		"missing only": {
			opts: TriggerFarmOptions{MissingOnly: true, Unbuilt: map[string]bool{ft.Binary("a"): true}},
			want: []string{ft.Binary("a")},
		},
		"missing only, and nothing is missing": {
			opts: TriggerFarmOptions{MissingOnly: true},
		},
		"the caller's own choice": {
			opts: TriggerFarmOptions{Trigger: TriggerOptions{Candidate: isCommitJob}},
			want: []string{devJob("a")},
		},
	}

	setCredentials(t, "")
	c := newDouble(t, jenkinstest.Options{})
	files := ft.Small("a", "")
	files["source.yaml"] += "test_pull_requests: {default: true}\n"
	plan := files.Plan(t)

	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			opts := test.opts
			opts.Connection.URL = c.URL()
			triggers, err := TriggerFarm(t.Context(), plan, opts)
			ft.OK(t, err)

			var candidates []string
			for _, start := range triggers[0].Starts {
				candidates = append(candidates, start.Name)
			}
			expect(t, candidates, test.want...)
		})
	}
}

func TestTriggerFarmOnSeveralControllers(t *testing.T) {
	farm := newTwoControllers(t)
	plan := farm.plan("a", builds)
	_, err := applyPlan(t, plan, ApplyFarmOptions{})
	ft.OK(t, err)

	// A dry run starts nothing.
	farm.second.forgetRequests()
	_, err = TriggerFarm(t.Context(), plan, TriggerFarmOptions{DryRun: true})
	ft.OK(t, err)
	expectNone(t, farm.second.writes())

	// The second controller gets its own builds although the first one fails.
	farm.first.failRequests("GET ", jenkinstest.ServerError)
	triggers, err := TriggerFarm(t.Context(), plan, TriggerFarmOptions{})
	ft.Contains(t, err, "reading the queue of "+farm.first.URL())

	var outcomes []string
	for _, start := range triggers[0].Starts {
		outcomes = append(outcomes, fmt.Sprint(start.Outcome, " ", start.Name))
	}
	expect(t, outcomes, "done "+ft.Source("a"), "skipped "+armBinary("a"))
	expect(t, farm.second.started(), ft.Source("a"))
}

func TestAControllerThatHangsDelaysNoOther(t *testing.T) {
	farm := newTwoControllers(t)

	// The first answers only when the second has been changed.
	served := make(chan struct{})
	farm.first.double.SetFaults(func(*http.Request) jenkinstest.Fault {
		<-served
		return jenkinstest.NoFault
	})
	var order []string
	finished := func(c *Comparison) {
		order = append(order, c.URL)
		if len(order) == 1 {
			close(served)
		}
	}

	_, err := farm.apply("a", ApplyFarmOptions{Listener: Listener{Finished: finished}})

	ft.OK(t, err)
	if want := []string{farm.second.URL(), farm.first.URL()}; !slices.Equal(order, want) {
		t.Errorf("changed %v, want %v", order, want)
	}
}
