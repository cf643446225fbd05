package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/templates"
)

// purpose is what a command does with a farm. It decides how much of the farm is
// read, and which of its faults concern the command.
type purpose int

const (
	// toExplain reads the whole farm, to say something about it or to build on this machine.
	toExplain purpose = iota
	// toDraw is toExplain for a command that needs only the distributions that --distro names.
	toDraw
	// toGenerate makes jobs that are meant to run, of the distributions that --distro names.
	toGenerate
	// toApply makes jobs for a controller. It needs all the build files, to know whose controller that is.
	toApply
	// toTrigger keeps a farm going, and makes no jobs. Neither a cycle nor the farm's templates may stop it.
	toTrigger
	// toSurvey is toTrigger for a command that needs only the distributions that --distro names.
	toSurvey
)

// farmFlags are the flags of every command that plans.
type farmFlags struct {
	purpose   purpose
	filter    planner.Filter
	overrides config.Settings
	// verbose prints every warning of a group.
	verbose bool
}

func addFarmFlags(cmd *cobra.Command, purpose purpose) *farmFlags {
	f := &farmFlags{purpose: purpose}
	addDistroFlag(cmd, &f.filter.Distros)
	addVerboseFlag(cmd, &f.verbose)

	flags := cmd.Flags()
	flags.Var(listOf(&f.filter.Kinds, parseKind), "kind",
		"only this `kind` of job: release, source, doc, ci or manage (repeatable)")
	flags.StringSliceVar(&f.filter.Builds, "build", nil, "only this build file, by `name` (repeatable)")
	flags.Var(listOf(&f.filter.Targets, config.ParseTarget), "target", "only this `os:code:arch` (repeatable)")
	flags.BoolVar(&f.overrides.SkipCycles, "skip-cycles", false,
		"hold the packages on a dependency cycle and their dependants, and plan the rest")
	return f
}

// addJobFlags adds the flags that change what jobs contain.
func (f *farmFlags) addJobFlags(cmd *cobra.Command) {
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

var kindNames = []string{"release", "source", "doc", "ci", "manage"}

func parseKind(name string) (config.Kind, error) {
	if !slices.Contains(kindNames, name) {
		return "", fmt.Errorf("it must be release, source, doc, ci or manage%s", diag.Suggest(name, kindNames))
	}
	return config.Kind(name), nil
}

// releasesByDefault narrows the filter to the release jobs, unless --kind was given.
func (f *farmFlags) releasesByDefault() {
	if len(f.filter.Kinds) == 0 {
		f.filter.Kinds = []config.Kind{config.Release}
	}
}

// options says how to load a farm.
func (f *farmFlags) options() config.Options {
	opts := config.Options{
		Distros:       f.filter.Distros,
		DistrosAlone:  f.purpose == toDraw || f.purpose == toGenerate || f.purpose == toSurvey,
		Overrides:     f.overrides,
		TemplatePaths: templates.Paths(),
		SkipCaches:    !f.needsCaches(),
	}
	if f.purpose == toTrigger || f.purpose == toSurvey {
		opts.SkipTemplates = true
		opts.Overrides.SkipCycles = true
	}
	return opts
}

// needsCaches reports whether any of the chosen kinds of job is made from manifests.
func (f *farmFlags) needsCaches() bool {
	for _, kind := range f.filter.Kinds {
		if kind != config.CI && kind != config.Manage {
			return true
		}
	}
	return len(f.filter.Kinds) == 0
}

// planLoaded plans a farm that was loaded with opts. The plan's warnings, which
// include the farm's, are those that concern the command.
func (f *farmFlags) planLoaded(farm *config.Farm, opts config.Options) (*planner.Plan, error) {
	// Without build files, --target names the targets to survey.
	if f.purpose == toSurvey && opts.AnyFile && len(farm.AllBuilds()) == 0 {
		return planner.Everything(farm, f.filter)
	}

	plan, err := planner.Make(farm, f.filter)
	if f.purpose != toGenerate && f.purpose != toApply {
		plan.Warnings = slices.DeleteFunc(plan.Warnings, concernsOnlyAgents)
	}
	return plan, err
}

func concernsOnlyAgents(warning diag.Diagnostic) bool {
	return warning.Code == planner.LocalPathWarning
}

// planQuietly loads and plans a farm, and returns the warnings unprinted. A command
// that works on the farm before it is planned calls [config.Load] and planLoaded itself.
func (f *farmFlags) planQuietly(
	ctx context.Context, index string, opts config.Options,
) (*planner.Plan, []diag.Diagnostic, error) {
	farm, err := config.Load(ctx, index, opts)
	if err != nil {
		return nil, farm.Warnings, err
	}

	plan, err := f.planLoaded(farm, opts)
	readAll := !opts.DistrosAlone || len(opts.Distros) == 0
	if err == nil && !readAll && plan.CheckFilter() != nil {
		// The filter may name a build file or a target that only another distribution has.
		opts.DistrosAlone = false
		return f.planQuietly(ctx, index, opts)
	}
	return plan, plan.Warnings, err
}

// planUnchecked is planWith for a command whose filter may name what was removed.
func (f *farmFlags) planUnchecked(cmd *cobra.Command, index string, opts config.Options) (*planner.Plan, error) {
	plan, warnings, err := f.planQuietly(cmd.Context(), index, opts)
	printWarnings(cmd.ErrOrStderr(), warnings, f.verbose)
	return plan, err
}

// planWith loads and plans a farm, prints the warnings, and checks the filter.
func (f *farmFlags) planWith(cmd *cobra.Command, index string, opts config.Options) (*planner.Plan, error) {
	plan, err := f.planUnchecked(cmd, index, opts)
	if err != nil {
		return nil, err
	}
	return plan, plan.CheckFilter()
}

// plan is planWith for the options that the flags give.
func (f *farmFlags) plan(cmd *cobra.Command, index string) (*planner.Plan, error) {
	return f.planWith(cmd, index, f.options())
}
