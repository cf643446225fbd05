package main

import (
	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
)

// barePlanner plans an index that has no build files.
type barePlanner func(*config.Farm, planner.Filter) (*planner.Plan, error)

// planAnyIndex is planWith for a command that takes a bare rosdistro index too.
func (f *farmFlags) planAnyIndex(
	cmd *cobra.Command, index string, opts config.Options, planBare barePlanner,
) (*planner.Plan, error) {
	opts.BareIndex = true
	farm, err := config.Load(cmd.Context(), index, opts)
	if err != nil {
		printWarnings(cmd.ErrOrStderr(), farm.Warnings, f.verbose)
		return nil, err
	}

	var plan *planner.Plan
	if farm.Bare {
		plan, err = planBare(farm, f.filter)
	} else {
		plan, err = f.planLoaded(farm, opts)
	}
	printWarnings(cmd.ErrOrStderr(), plan.Warnings, f.verbose)
	if err != nil {
		return nil, err
	}
	return plan, plan.CheckFilter()
}
