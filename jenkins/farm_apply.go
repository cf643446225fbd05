package jenkins

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/hashicorp/go-multierror"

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
// returns. It locks them, compares each with the plan, and then changes one
// after the other. A controller that fails or is refused does not stop the others.
//
// If it had to wait for a lock, it calls load again and chooses the controllers
// again, so as not to undo the other run's work with older files. So load should
// read the files anew.
//
// It returns the comparisons that it could make, with the outcomes of their
// changes, also beside an error. The error holds every failure.
func ApplyFarm(
	ctx context.Context,
	load func(context.Context) (*planner.Plan, error),
	renderer *templates.Renderer,
	opts ApplyFarmOptions,
) ([]*Comparison, error) {
	var held heldLocks
	defer held.release()
	plan, controllers, err := opts.prepare(ctx, load, &held)
	if err != nil {
		return nil, err
	}
	opts.Compare.Keep = opts.keepFor(plan)
	opts.Compare.job = opts.Connection.Job

	if err := checkReclaim(plan, opts.Reclaim); err != nil {
		return nil, err
	}
	opts.Compare.reclaim = &opts.Reclaim

	comparisons, failures := compareAll(ctx, controllers, plan, renderer, opts.Compare)
	if err := checkFilter(plan, comparisons); err != nil {
		return nil, multierror.Append(failures, err)
	}

	for _, comparison := range comparisons {
		if err := opts.carryOut(ctx, comparison); err != nil {
			failures = multierror.Append(failures, err)
		}
	}
	return comparisons, multierror.Append(failures, plan.CheckCycles()).ErrorOrNil()
}

// prepare returns a plan and its controllers, which it has locked unless the run is
// dry. No wait for a lock lies between the making of that plan and the return.
func (opts ApplyFarmOptions) prepare(
	ctx context.Context, load func(context.Context) (*planner.Plan, error), held *heldLocks,
) (*planner.Plan, []farmController, error) {
	for {
		plan, err := load(ctx)
		if err != nil {
			return nil, nil, err
		}
		controllers, err := opts.Connection.choose(ctx, plan)
		if err != nil || opts.DryRun {
			return plan, controllers, err
		}

		waited, err := held.take(ctx, controllers, opts.LockWait)
		if err != nil || !waited {
			return plan, controllers, err
		}
	}
}

// heldLocks are the locks of one run.
type heldLocks struct {
	urls    []string
	unlocks []func()
}

// take makes the run hold the locks of just these controllers, and reports whether it
// had to wait. It lets go of any others first, and all runs lock in the order of the
// URLs, so no two can wait for each other. The caller must call release, also after an error.
func (h *heldLocks) take(
	ctx context.Context, controllers []farmController, wait time.Duration,
) (waited bool, err error) {
	var urls []string
	for _, controller := range controllers {
		urls = append(urls, controller.client.URL())
	}
	if slices.Equal(urls, h.urls) {
		return false, nil
	}
	h.release()

	for _, controller := range controllers {
		unlock, err := controller.client.Lock(ctx, 0)
		if errors.Is(err, ErrLocked) && wait > 0 {
			waited = true
			unlock, err = controller.client.Lock(ctx, wait)
		}
		if err != nil {
			return waited, err
		}
		h.unlocks = append(h.unlocks, unlock)
	}
	h.urls = urls
	return waited, nil
}

func (h *heldLocks) release() {
	for _, unlock := range h.unlocks {
		unlock()
	}
	*h = heldLocks{}
}

// compareAll returns the comparisons that could be made, and the errors of the others.
func compareAll(
	ctx context.Context, controllers []farmController, plan *planner.Plan, r *templates.Renderer, opts Options,
) ([]*Comparison, *multierror.Error) {
	var comparisons []*Comparison
	var failures *multierror.Error
	for _, controller := range controllers {
		opts.Controller = controller.plannedURL
		comparison, err := Compare(ctx, controller.client, plan, r, opts)
		if err != nil {
			failures = multierror.Append(failures, err)
			continue
		}
		comparisons = append(comparisons, comparison)
	}
	return comparisons, failures
}

// checkFilter reports a filter that names something that the farm does not have.
// That is a slip, unless the filter finds obsolete jobs on some controller.
func checkFilter(plan *planner.Plan, comparisons []*Comparison) error {
	if slices.ContainsFunc(comparisons, (*Comparison).Retires) {
		return nil
	}
	return plan.CheckFilter()
}

// carryOut makes the changes to one controller, if they are to be made, and tells the listener.
func (opts ApplyFarmOptions) carryOut(ctx context.Context, comparison *Comparison) error {
	notify(opts.Listener.Compared, comparison)
	if len(comparison.Changes) == 0 {
		return nil
	}
	if err := comparison.Refused(); err != nil {
		return err
	}
	if opts.DryRun {
		return nil
	}

	notify(opts.Listener.Started, comparison)
	defer notify(opts.Listener.Finished, comparison)
	return comparison.Apply(ctx, opts.Listener.Changed)
}

func notify(listen func(*Comparison), comparison *Comparison) {
	if listen != nil {
		listen(comparison)
	}
}
