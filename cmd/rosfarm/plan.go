package main

import (
	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/planner/report"
)

func planCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "plan INDEX",
		Short: "Show which jobs a farm has, and what is left out",
		Example: `  rosfarm plan index.yaml
  rosfarm plan index.yaml --target rhel:9:x86_64 -v
  rosfarm plan index.yaml --format html > plan.html`,
		Args: takes(1, 1),
	}
	farm := addFarmFlags(cmd, toGenerate)
	farm.addJobFlags(cmd)
	format := addFormat(cmd, "text", "json", "markdown", "html")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		plan, err := farm.plan(cmd, args[0])
		if err != nil {
			return err
		}

		out := cmd.OutOrStdout()
		switch format.value {
		case "json":
			return report.JSON(out, plan)
		case "markdown":
			return report.Markdown(out, plan)
		case "html":
			return report.HTML(out, plan)
		default:
			return report.Text(out, plan, farm.verbose)
		}
	}
	return cmd
}
