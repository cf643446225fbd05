package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/report"
	"github.com/rosfarm/rosfarm/sync"
)

type statusJSON struct {
	SchemaVersion int            `json:"schema_version"`
	Targets       []*sync.Target `json:"targets"`
}

func statusCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "status INDEX",
		Short: "Show each package's version in building, testing and main",
		Long: `Show each package's version in building, testing and main.

INDEX may also be a rosdistro index, without a farm. Then name the repositories with
--stage, in the order that packages pass through them, and the targets with --target.

--format yaml has the layout of ros_buildfarm's status file.`,
		Example: `  rosfarm status index.yaml --problems
  rosfarm status index.yaml --build rhel
  rosfarm status index.yaml --format html > status.html
  rosfarm status index.yaml --distro jazzy --build default --format yaml
  rosfarm status rosdistro/index-v4.yaml --distro jazzy --target ubuntu:noble:amd64 \
      --stage /var/repos/ubuntu/testing --stage /var/repos/ubuntu/main --all-packages`,
		Args: takes(1, 1),
	}
	farm := addFarmFlags(cmd)
	farm.operates = true
	repositories := addRepositoryFlags(cmd)
	format := addFormat(cmd, "text", "json", "html", "yaml")

	flags := cmd.Flags()
	flags.StringVar(&repositories.List, "repositories", "",
		"only the targets of this list in status_page_repositories, by `name`")
	stages := flags.StringArray("stage", nil,
		"read this repository, a `URL` or path, instead of the farm's stages (repeatable)")
	flags.BoolVar(&repositories.AllPackages, "all-packages", false,
		"also the packages in the repositories that the distribution does not release")
	problems := flags.Bool("problems", false,
		"only the packages that are outdated, missing, blocked or regressions")
	for _, other := range []string{"repositories", "repository-url", "against"} {
		cmd.MarkFlagsMutuallyExclusive("stage", other)
	}

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		makePlan := farm.plan
		if len(*stages) > 0 || repositories.RepositoryURL != "" {
			makePlan = farm.planAnyIndex
		}
		plan, err := makePlan(cmd, args[0])
		if err != nil {
			return err
		}

		repositories.Sources = format.value != "text" || repositories.AllPackages
		targets, err := sync.SurveyStages(cmd.Context(), plan, *stages, *repositories)
		if err != nil {
			return err
		}
		printWarnings(cmd.ErrOrStderr(), sync.Warnings(targets), farm.verbose)
		if *problems {
			targets = sync.OnlyProblems(targets)
		}

		out := cmd.OutOrStdout()
		switch format.value {
		case "json":
			return report.WriteJSON(out, statusJSON{SchemaVersion: planner.SchemaVersion, Targets: targets})
		case "html":
			return sync.WriteHTML(out, targets)
		case "yaml":
			return sync.WriteYAML(out, targets)
		default:
			return sync.WriteStatus(out, targets)
		}
	}
	return cmd
}

// planAnyIndex is plan for an index that may have no build files. --target then names the targets.
func (f *farmFlags) planAnyIndex(cmd *cobra.Command, index string) (*planner.Plan, error) {
	filter, err := f.parseFilter()
	if err != nil {
		return nil, err
	}
	opts := f.options()
	opts.AnyFile = true
	farm, err := config.Load(cmd.Context(), index, opts)
	if err != nil {
		printWarnings(cmd.ErrOrStderr(), farm.Warnings, f.verbose)
		return nil, err
	}

	if len(farm.AllBuilds()) > 0 {
		plan, err := planner.Make(farm, filter)
		printWarnings(cmd.ErrOrStderr(), slices.DeleteFunc(plan.Warnings, concernsOnlyAgents), f.verbose)
		if err != nil {
			return nil, err
		}
		return plan, plan.CheckFilter()
	}

	targets, err := binaryTargets(filter)
	if err != nil {
		return nil, err
	}
	plan, err := planner.Everything(farm, targets)
	printWarnings(cmd.ErrOrStderr(), plan.Warnings, f.verbose)
	return plan, errors.Join(err, farm.CheckDistros(filter.Distros))
}

// binaryTargets returns the targets of a filter on an index without build files. ros_buildfarm's
// scripts take os:code:source too, which is passed over: sources come with each target.
func binaryTargets(filter planner.Filter) ([]config.Target, error) {
	if len(filter.Builds) > 0 {
		return nil, errors.New("the index has no build files for --build to choose from")
	}

	var targets []config.Target
	for _, t := range filter.Targets {
		if t.Format() == "" {
			return nil, fmt.Errorf("--target %s: the OS must be ubuntu, debian, rhel or fedora", t)
		}
		if t.Arch != "source" && !slices.Contains(targets, t) {
			targets = append(targets, t)
		}
	}
	if len(targets) == 0 {
		return nil, errors.New("the index has no build files, so name a binary target, as in --target ubuntu:noble:amd64")
	}
	return targets, nil
}
