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
		Example: `  rosfarm status index.yaml --problems
  rosfarm status index.yaml --build rhel
  rosfarm status index.yaml --format html > status.html`,
		Args: takes(1, 1),
	}
	farm := addFarmFlags(cmd)
	farm.operates = true
	repositories := addRepositoryFlags(cmd)
	format := addFormat(cmd, "text", "json", "html")
	cmd.Flags().StringVar(&repositories.List, "repositories", "",
		"only the targets of this list in status_page_repositories, by `name`")
	problems := cmd.Flags().Bool("problems", false,
		"only the packages that are outdated, missing, blocked or regressions")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		plan, err := farm.plan(cmd, args[0])
		if err != nil {
			return err
		}
		targets, err := sync.Survey(cmd.Context(), plan, *repositories)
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
		default:
			return sync.WriteStatus(out, targets)
		}
	}
	return cmd
}
