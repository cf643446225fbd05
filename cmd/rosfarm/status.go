package main

import (
	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/report"
	"github.com/rosfarm/rosfarm/sync"
)

func statusCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "status INDEX",
		Short: "Show each package's version in building, testing and main",
		Example: `  rosfarm status index.yaml --build rhel
  rosfarm status index.yaml --format html > status.html`,
		Args: takes(1, 1),
	}
	farm, opts, format := addFarmFlags(cmd), addRepositoryFlags(cmd), addFormat(cmd, "text", "json", "html")
	cmd.Flags().StringVar(&opts.List, "repositories", "", "only the targets of this list in status_page_repositories, by `name`")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		plan, err := farm.plan(cmd, args[0])
		if err != nil {
			return err
		}
		targets, err := sync.Survey(cmd.Context(), plan, *opts)
		if err != nil {
			return err
		}
		switch out := cmd.OutOrStdout(); format.value {
		case "json":
			return report.WriteJSON(out, struct {
				SchemaVersion int            `json:"schema_version"`
				Targets       []*sync.Target `json:"targets"`
			}{planner.SchemaVersion, targets})
		case "html":
			return sync.WriteHTML(out, targets)
		default:
			return sync.WriteStatus(out, targets)
		}
	}
	return cmd
}
