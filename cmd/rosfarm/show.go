package main

import (
	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/config/show"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/report"
)

// showOutput is what "show --format json" prints.
type showOutput struct {
	SchemaVersion int            `json:"schema_version"`
	Distributions []show.Listing `json:"distributions"`
}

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
	flags := addDistributionFlags(cmd)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		distributions, err := flags.load(cmd, args[0], false)
		if err != nil {
			return err
		}

		name := ""
		if len(args) > 1 {
			name = args[1]
		}
		listings, err := show.List(distributions, name)
		if err != nil {
			return err
		}

		if flags.format.value == "json" {
			output := showOutput{SchemaVersion: planner.SchemaVersion, Distributions: listings}
			return report.WriteJSON(cmd.OutOrStdout(), output)
		}
		return show.WriteTable(cmd.OutOrStdout(), listings)
	}
	return cmd
}
