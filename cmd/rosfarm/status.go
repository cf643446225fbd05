package main

import (
	"github.com/spf13/cobra"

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
	farm := addFarmFlags(cmd, toSurvey)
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
		"only the packages that are outdated, missing or blocked, or that a sync would remove")
	for _, other := range []string{"repositories", "repository-url", "against"} {
		cmd.MarkFlagsMutuallyExclusive("stage", other)
	}

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		opts := farm.options()
		opts.AnyFile = len(*stages) > 0 || repositories.RepositoryURL != "" || len(farm.filter.Targets) > 0
		plan, err := farm.planWith(cmd, args[0], opts)
		if err != nil {
			return err
		}

		repositories.Sources = format.value != "text" || repositories.AllPackages || *problems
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
