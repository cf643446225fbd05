package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/planner"
)

var kindNames = []string{"release", "source", "doc", "ci", "manage"}

// farmFlags are the flags of every command that plans.
type farmFlags struct {
	filter         planner.Filter
	kinds, targets []string
	overrides      config.Settings
	// forAgents says that the command's jobs are meant to run.
	forAgents bool
	// quiet drops the warnings, and verbose prints each of a group.
	quiet, verbose bool
}

func addFarmFlags(cmd *cobra.Command) *farmFlags {
	f, flags := &farmFlags{}, cmd.Flags()
	addDistroFlag(cmd, &f.filter.Distros)
	flags.StringSliceVar(&f.kinds, "kind", nil, "only this `kind` of job: release, source, doc, ci or manage (repeatable)")
	flags.StringSliceVar(&f.filter.Builds, "build", nil, "only this build file, by `name` (repeatable)")
	flags.StringSliceVar(&f.targets, "target", nil, "only this `os:code:arch` (repeatable)")
	flags.BoolVar(&f.overrides.SkipCycles, "skip-cycles", false, "hold the packages on a dependency cycle and their dependants, and plan the rest")
	addVerboseFlag(cmd, &f.verbose)
	return f
}

func addDistroFlag(cmd *cobra.Command, distros *[]string) {
	cmd.Flags().StringSliceVar(distros, "distro", nil, "only this distribution, by `name` (repeatable)")
}

func addVerboseFlag(cmd *cobra.Command, verbose *bool) {
	cmd.Flags().BoolVarP(verbose, "verbose", "v", false, "list everything instead of summarising")
}

// addJobFlags adds the flags that change what jobs contain.
func (f *farmFlags) addJobFlags(cmd *cobra.Command) {
	f.forAgents = true
	o, flags := &f.overrides, cmd.Flags()
	flags.StringVar(&o.AgentScriptsURL, "agent-scripts-url", "", "the `URL` from which agents clone ros_buildfarm")
	flags.StringVar(&o.AgentScriptsVersion, "agent-scripts-version", "", "the branch, tag or commit `hash` of that clone")
	flags.StringVar(&o.Timezone, "timezone", "", "the time `zone` of builds")
	flags.StringVar(&o.SourceArchitecture, "source-architecture", "", "the `arch` of source jobs' containers")
	flags.StringVar(&o.IndexURL, "index-url", "", "the farm's index as agents see it, a `URL`")
	flags.StringVar(&o.RosdistroIndexURL, "rosdistro-index-url", "", "the rosdistro index as agents see it, a `URL`")
}

func (f *farmFlags) parseFilter() (planner.Filter, error) {
	filter := f.filter
	for _, kind := range f.kinds {
		if !slices.Contains(kindNames, kind) {
			return filter, fmt.Errorf("--kind must be release, source, doc, ci or manage, not %q%s", kind, diag.Suggest(kind, kindNames))
		}
		filter.Kinds = append(filter.Kinds, config.Kind(kind))
	}
	for _, s := range f.targets {
		target, err := config.ParseTarget(s)
		if err != nil {
			return filter, err
		}
		filter.Targets = append(filter.Targets, target)
	}
	return filter, nil
}

func (f *farmFlags) options() config.Options {
	onlyFarmWide := len(f.kinds) > 0 && !slices.ContainsFunc(f.kinds, func(kind string) bool { return kind != "ci" && kind != "manage" })
	return config.Options{Distros: f.filter.Distros, Overrides: f.overrides, SkipCaches: onlyFarmWide}
}

// planQuietly loads and plans a farm, and returns the warnings unprinted.
func (f *farmFlags) planQuietly(cmd *cobra.Command, index string, opts config.Options) (*planner.Plan, []diag.Diagnostic, error) {
	filter, err := f.parseFilter()
	if err != nil {
		return nil, nil, err
	}
	farm, err := config.Load(cmd.Context(), index, opts)
	if err != nil {
		return nil, farm.Warnings, err
	}
	plan, err := planner.Make(farm, filter)
	if !f.forAgents {
		plan.Warnings = slices.DeleteFunc(plan.Warnings, func(d diag.Diagnostic) bool { return d.Code == planner.LocalPathWarning })
	}
	return plan, plan.Warnings, err
}

// planUnchecked is plan for a command whose filter may name what was removed.
func (f *farmFlags) planUnchecked(cmd *cobra.Command, index string) (*planner.Plan, error) {
	plan, warnings, err := f.planQuietly(cmd, index, f.options())
	if !f.quiet || err != nil {
		printWarnings(cmd.ErrOrStderr(), warnings, f.verbose)
	}
	return plan, err
}

// plan loads and plans a farm, and prints the warnings.
func (f *farmFlags) plan(cmd *cobra.Command, index string) (*planner.Plan, error) {
	plan, err := f.planUnchecked(cmd, index)
	if err != nil {
		return nil, err
	}
	return plan, plan.CheckFilter()
}
