package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/templates"
)

var kindNames = []string{"release", "source", "doc", "ci", "manage"}

// farmFlags are the flags of every command that plans.
type farmFlags struct {
	// filter lacks its kinds and targets, which parseFilter adds.
	filter    planner.Filter
	kinds     []string
	targets   []string
	overrides config.Settings
	// forAgents says that the command's jobs are meant to run.
	forAgents bool
	// forManagementJob says that one of the farm's reconfigure jobs runs the command.
	forManagementJob bool
	// operates says that the command keeps a farm going, and makes no jobs. Neither
	// a cycle nor the farm's templates may stop it.
	operates bool
	// distrosAlone says that --distro spares the command the other distributions' build
	// files. One that changes a controller needs them all, to know whose controller it is.
	distrosAlone bool
	// anyIndex accepts an index without build files, for which --target names the targets.
	anyIndex bool
	// quiet drops the warnings.
	quiet bool
	// verbose prints every warning of a group.
	verbose bool
}

func addFarmFlags(cmd *cobra.Command) *farmFlags {
	f := &farmFlags{}
	addDistroFlag(cmd, &f.filter.Distros)
	addVerboseFlag(cmd, &f.verbose)

	flags := cmd.Flags()
	flags.StringSliceVar(&f.kinds, "kind", nil,
		"only this `kind` of job: release, source, doc, ci or manage (repeatable)")
	flags.StringSliceVar(&f.filter.Builds, "build", nil, "only this build file, by `name` (repeatable)")
	flags.StringSliceVar(&f.targets, "target", nil, "only this `os:code:arch` (repeatable)")
	flags.BoolVar(&f.overrides.SkipCycles, "skip-cycles", false,
		"hold the packages on a dependency cycle and their dependants, and plan the rest")
	return f
}

// addJobFlags adds the flags that change what jobs contain.
func (f *farmFlags) addJobFlags(cmd *cobra.Command) {
	f.forAgents = true

	flags := cmd.Flags()
	flags.StringVar(&f.overrides.AgentScriptsURL, "agent-scripts-url", "",
		"the `URL` from which agents clone ros_buildfarm")
	flags.StringVar(&f.overrides.AgentScriptsVersion, "agent-scripts-version", "",
		"the branch, tag or commit `hash` of that clone")
	flags.StringVar(&f.overrides.Timezone, "timezone", "",
		"the time `zone` of builds")
	flags.StringVar(&f.overrides.SourceArchitecture, "source-architecture", "",
		"the `arch` of source jobs' containers")
	flags.StringVar(&f.overrides.IndexURL, "index-url", "",
		"the farm's index as agents see it, a `URL`")
	flags.StringVar(&f.overrides.RosdistroIndexURL, "rosdistro-index-url", "",
		"the rosdistro index as agents see it, a `URL`")
}

func (f *farmFlags) parseFilter() (planner.Filter, error) {
	filter := f.filter
	for _, kind := range f.kinds {
		if !slices.Contains(kindNames, kind) {
			hint := diag.Suggest(kind, kindNames)
			return filter, fmt.Errorf("--kind must be release, source, doc, ci or manage, not %q%s", kind, hint)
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
	opts := config.Options{
		Distros:       f.filter.Distros,
		DistrosAlone:  f.distrosAlone,
		AnyFile:       f.anyIndex,
		Overrides:     f.overrides,
		ManagementJob: f.forManagementJob,
		TemplatePaths: templates.Paths(),
		SkipTemplates: f.operates,
		SkipCaches:    !f.needsCaches(),
	}
	if f.operates {
		opts.Overrides.SkipCycles = true
	}
	return opts
}

// needsCaches reports whether any of the chosen kinds of job is made from manifests.
func (f *farmFlags) needsCaches() bool {
	for _, kind := range f.kinds {
		if kind != string(config.CI) && kind != string(config.Manage) {
			return true
		}
	}
	return len(f.kinds) == 0
}

// planQuietly loads and plans a farm, and returns the warnings unprinted.
func (f *farmFlags) planQuietly(
	cmd *cobra.Command, index string, opts config.Options,
) (*planner.Plan, []diag.Diagnostic, error) {
	filter, err := f.parseFilter()
	if err != nil {
		return nil, nil, err
	}
	farm, err := config.Load(cmd.Context(), index, opts)
	if err != nil {
		return nil, farm.Warnings, err
	}

	if f.anyIndex && len(farm.AllBuilds()) == 0 {
		plan, err := planner.Everything(farm, filter)
		return plan, plan.Warnings, err
	}

	plan, err := planner.Make(farm, filter)
	if err == nil && opts.DistrosAlone && len(opts.Distros) > 0 && plan.CheckFilter() != nil {
		// The filter may name a build file or a target that only another distribution has.
		opts.DistrosAlone = false
		return f.planQuietly(cmd, index, opts)
	}
	if !f.forAgents {
		plan.Warnings = slices.DeleteFunc(plan.Warnings, concernsOnlyAgents)
	}
	return plan, plan.Warnings, err
}

func concernsOnlyAgents(warning diag.Diagnostic) bool {
	return warning.Code == planner.LocalPathWarning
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
