package main

import (
	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/config/show"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/report"
)

func showCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "show FILE [NAME]",
		Short: "Print a distribution of any generation",
		Long: `Print the repositories, packages and variants in an index or a distribution file,
with URLs and tags expanded. NAME picks a repository, package, variant or distribution.`,
		Example: `  rosfarm show jazzy/distribution.yaml rclcpp
  rosfarm show diamondback.rosdistro --format json`,
		Args: takes(1, 2),
	}
	f := addDistributionFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		distributions, err := f.load(cmd, args[0], false)
		if err != nil {
			return err
		}
		listings, err := show.List(distributions, append(args, "")[1])
		if err != nil {
			return err
		}
		if f.format.value == "json" {
			return report.WriteJSON(cmd.OutOrStdout(), struct {
				SchemaVersion int            `json:"schema_version"`
				Distributions []show.Listing `json:"distributions"`
			}{planner.SchemaVersion, listings})
		}
		return show.WriteTable(cmd.OutOrStdout(), listings)
	}
	return cmd
}
