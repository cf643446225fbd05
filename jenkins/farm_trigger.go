package jenkins

import (
	"context"
	"slices"
	"strings"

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
	// is not in the building repository, as rosfarm's sync.ReadBacklog finds them.
	MissingOnly bool
	Unbuilt     map[string]bool
	// DryRun only decides, and starts nothing.
	DryRun bool
}

// TriggerFarm starts the builds that can make progress, on all the controllers of
// a farm. A controller that fails does not stop the others.
//
// It takes no lock, so it never keeps [ApplyFarm] from pausing a job. It reads each
// controller just before it starts builds there, and so sees a pause that the plan lacks.
//
// It returns the decisions that it could make, with their outcomes, also beside
// an error. The error holds every failure.
func TriggerFarm(ctx context.Context, plan *planner.Plan, opts TriggerFarmOptions) ([]*Trigger, error) {
	controllers, _, err := opts.Connection.choose(ctx, plan)
	if err != nil {
		return nil, err
	}
	answers := visitAll(controllers, func(controller farmController) (*Trigger, error) {
		return opts.triggerOn(ctx, plan, controller)
	})

	var triggers []*Trigger
	var failed failures
	for answer := range answers {
		failed.add(answer.err)
		if answer.result != nil {
			triggers = append(triggers, answer.result)
		}
	}
	slices.SortFunc(triggers, func(a, b *Trigger) int { return strings.Compare(a.URL, b.URL) })
	return triggers, failed.err()
}

// triggerOn starts the builds of one controller. It returns its decision, if it came to one, also beside an error.
func (opts TriggerFarmOptions) triggerOn(
	ctx context.Context, plan *planner.Plan, controller farmController,
) (*Trigger, error) {
	choice := opts.Trigger
	choice.Controller = controller.plannedURL
	choice.Candidate = opts.isCandidate
	trigger, err := PlanTrigger(ctx, controller.client, plan, choice)
	if err != nil || opts.DryRun {
		return trigger, err
	}
	return trigger, trigger.Run(ctx)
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
