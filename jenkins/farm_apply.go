package jenkins

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/templates"
)

// ApplyFarmOptions adjust [ApplyFarm].
type ApplyFarmOptions struct {
	Connection Connection
	// Compare adjusts the comparison with each controller. Its Controller is ignored.
	Compare Options
	// Reclaim names planned jobs and views to overwrite although they have no marker.
	Reclaim []string
	// DryRun only compares: it takes no lock and sends no write.
	DryRun bool
	// LockWait is how long to wait for each controller that another run is changing.
	LockWait time.Duration
	Listener Listener
}

// Listener is told how [ApplyFarm] is getting on, one call at a time. Any of its
// functions may be nil.
type Listener struct {
	// Compared is called with each controller's comparison before anything is done
	// about it, also in a dry run and when it is refused.
	Compared func(*Comparison)
	// Started is called before the first change to a controller.
	Started func(*Comparison)
	// Changed is called when a change has its outcome.
	Changed func(*Change)
	// Finished follows each call of Started, however the changes went.
	Finished func(*Comparison)
}

// ApplyFarm brings all the controllers of a farm in line with the plan that load
// returns. A controller that fails, is refused or is locked does not stop the others.
//
// What it writes comes from a plan that was loaded while it held the controller's
// lock, so it cannot undo another run's work with older files. Since only a plan
// tells which controllers to lock, it calls load at least twice, except in a dry
// run. So load should read the files anew.
//
// It returns the comparisons that it could make, in the order of their URLs and with
// the outcomes of their changes, also beside an error. The error holds every failure.
func ApplyFarm(
	ctx context.Context,
	load func(context.Context) (*planner.Plan, error),
	renderer *templates.Renderer,
	opts ApplyFarmOptions,
) ([]*Comparison, error) {
	a := &application{opts: opts, load: load, renderer: renderer, visited: map[string]bool{}, held: locks{}}
	defer a.held.releaseAll()

	a.failures.add(a.applyAll(ctx))
	slices.SortFunc(a.comparisons, func(x, y *Comparison) int { return strings.Compare(x.URL, y.URL) })
	return a.comparisons, a.failures.err()
}

// application is one call of ApplyFarm.
type application struct {
	opts     ApplyFarmOptions
	load     func(context.Context) (*planner.Plan, error)
	renderer *templates.Renderer

	held locks
	// visited holds the URLs of the controllers that were served, or that failed.
	visited     map[string]bool
	comparisons []*Comparison
	failures    failures
}

// applyAll works in rounds. Each loads the farm and serves the controllers whose locks
// it held while it did. It then takes the locks for the next, so the first serves none.
// Its error is one that concerns all controllers.
func (a *application) applyAll(ctx context.Context) error {
	for {
		r, err := a.begin(ctx)
		if err != nil {
			return err
		}

		ready, unlocked := a.sortOut(r.controllers)
		if err := a.serve(ctx, r, ready); err != nil {
			return err
		}
		a.held.releaseAll()

		a.held.take(ctx, unlocked, a.opts.LockWait, a.giveUp)
		if len(a.held) == 0 {
			return r.plan.CheckCycles()
		}
	}
}

// begin loads the farm, and decides the run anew.
func (a *application) begin(ctx context.Context) (*run, error) {
	plan, err := a.load(ctx)
	if err != nil {
		return nil, err
	}
	if err := checkReclaim(plan, a.opts.Reclaim); err != nil {
		return nil, err
	}
	return newRun(ctx, plan, a.opts)
}

// sortOut divides the controllers that are still to be served by whether that can be done now.
func (a *application) sortOut(controllers []farmController) (ready []farmController, unlocked []*Client) {
	for _, controller := range controllers {
		switch {
		case controller.err != nil:
			a.failures.add(controller.err)
		case a.visited[controller.client.URL()]:
		case a.opts.DryRun || a.held.has(controller.client):
			ready = append(ready, controller)
		default:
			unlocked = append(unlocked, controller.client)
		}
	}
	return ready, unlocked
}

func (a *application) giveUp(client *Client, err error) {
	a.visited[client.URL()] = true
	a.failures.add(err)
}

// serve compares the controllers with the plan, all at once, and changes each as
// soon as it has answered. So one that hangs delays no other.
func (a *application) serve(ctx context.Context, r *run, controllers []farmController) error {
	if len(controllers) == 0 {
		return nil
	}
	if err := a.renderer.CheckURLs(ctx, r.plan); err != nil {
		return err
	}

	answers := visitAll(controllers, func(controller farmController) (*Comparison, error) {
		opts := a.opts.Compare
		opts.Controller = controller.plannedURL
		return compare(ctx, r, controller.client, a.renderer, opts)
	})

	// A filter that names something which the farm does not have is a slip, unless it
	// finds obsolete jobs on some controller. Nothing is written until that is known.
	slip := r.plan.CheckFilter()
	if slices.ContainsFunc(a.comparisons, (*Comparison).Retires) {
		slip = nil
	}

	var waiting []*Comparison
	for answer := range answers {
		if answer.err != nil {
			a.giveUp(answer.client, answer.err)
			a.held.release(answer.client.URL())
			continue
		}

		waiting = append(waiting, answer.result)
		if answer.result.Retires() {
			slip = nil
		}
		if slip == nil {
			for _, comparison := range waiting {
				a.finish(ctx, comparison)
			}
			waiting = nil
		}
	}
	return slip
}

// finish makes the changes to one controller, and lets go of it.
func (a *application) finish(ctx context.Context, comparison *Comparison) {
	a.visited[comparison.URL] = true
	a.comparisons = append(a.comparisons, comparison)
	a.failures.add(a.carryOut(ctx, comparison))
	a.held.release(comparison.URL)
}

// carryOut makes the changes to one controller, if they are to be made, and tells the listener.
func (a *application) carryOut(ctx context.Context, comparison *Comparison) error {
	listener := a.opts.Listener
	notify(listener.Compared, comparison)
	if len(comparison.Changes) == 0 {
		return nil
	}
	if err := comparison.Refused(); err != nil {
		return err
	}
	if a.opts.DryRun {
		return nil
	}

	notify(listener.Started, comparison)
	defer notify(listener.Finished, comparison)
	return comparison.Apply(ctx, listener.Changed)
}

func notify(listen func(*Comparison), comparison *Comparison) {
	if listen != nil {
		listen(comparison)
	}
}

// checkReclaim reports the names to reclaim that the plan does not have within its filter.
func checkReclaim(plan *planner.Plan, names []string) error {
	if len(names) == 0 {
		return nil
	}

	var planned []string
	for _, job := range plan.Jobs {
		planned = append(planned, job.Name)
	}
	for _, view := range plan.Views {
		planned = append(planned, view.Name)
	}
	return diag.Unknown("planned job or view", names, planned)
}
