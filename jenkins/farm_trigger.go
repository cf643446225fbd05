package jenkins

import (
	"context"

	"github.com/hashicorp/go-multierror"

	"github.com/rosfarm/rosfarm/planner"
)

// TriggerFarmOptions adjust [TriggerFarm].
type TriggerFarmOptions struct {
	Connection Connection
	// Trigger adjusts the decision for each controller. Its Controller is ignored.
	// Its Candidate may be nil; otherwise it narrows the candidates further.
	Trigger TriggerOptions
	// SourceOnly considers only the jobs that build source packages.
	SourceOnly bool
	// MissingOnly considers only the jobs named in Unbuilt: those whose package
	// is not in the building repository, as rosfarm's sync.Unbuilt finds them.
	MissingOnly bool
	Unbuilt     map[string]bool
	// DryRun only decides, and starts nothing.
	DryRun bool
}

// TriggerFarm starts the builds that can make progress, on all the controllers of
// a farm. A controller that fails does not stop the others.
//
// It returns the decisions that it could make, with their outcomes, also beside
// an error. The error holds every failure.
func TriggerFarm(ctx context.Context, plan *planner.Plan, opts TriggerFarmOptions) ([]*Trigger, error) {
	controllers, err := opts.Connection.choose(ctx, plan)
	if err != nil {
		return nil, err
	}

	var triggers []*Trigger
	var failures *multierror.Error
	for _, controller := range controllers {
		choice := opts.Trigger
		choice.Controller = controller.plannedURL
		choice.Candidate = opts.isCandidate
		trigger, err := PlanTrigger(ctx, controller.client, plan, choice)
		if err != nil {
			failures = multierror.Append(failures, err)
			continue
		}
		triggers = append(triggers, trigger)

		if opts.DryRun {
			continue
		}
		if err := trigger.Run(ctx); err != nil {
			failures = multierror.Append(failures, err)
		}
	}
	return triggers, failures.ErrorOrNil()
}

// isCandidate reports whether a job is considered for a build.
func (opts TriggerFarmOptions) isCandidate(job *planner.Job) bool {
	traits := job.Type.Traits()
	switch {
	case !traits.Triggerable:
		return false
	case opts.SourceOnly && !traits.SourcePackage:
		return false
	case opts.MissingOnly && !opts.Unbuilt[job.Name]:
		return false
	case opts.Trigger.Candidate != nil:
		return opts.Trigger.Candidate(job)
	}
	return true
}
