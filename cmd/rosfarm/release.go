package main

import (
	"io"
	"math"

	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/cmd/internal/release"
	"github.com/rosfarm/rosfarm/planner/report"
)

func releaseCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "release FARM [PATH...]",
		Short: "Release the packages of a workspace into a farm of your own",
		Long: `Release the packages in each PATH, a folder or a .repos file, into a farm that
"rosfarm init --on" wrote. bloom writes their packaging.

The files are taken as they are, committed or not, and are only read. A package
that has not changed is left alone. One that has changed and kept its version gets
the next increment. If any package has a problem, nothing is written.`,
		Example: `  rosfarm release farm src
  rosfarm release farm robot.repos --dry-run
  rosfarm release farm --remove old_driver
  rosfarm release farm --refresh`,
		Args: takes(1, math.MaxInt),
	}
	var request release.Request
	flags := cmd.Flags()
	flags.BoolVar(&request.DryRun, "dry-run", false, "check everything and say what would be released, but write nothing")
	flags.StringSliceVar(&request.Remove, "remove", nil, "take this `package` out of the distribution (repeatable)")
	flags.BoolVar(&request.Refresh, "refresh", false, "copy the official distribution and rosdep's rules again")
	format := addFormat(cmd, "text", "json")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		request.Farm = args[0]
		request.Paths = args[1:]
		result, err := release.Run(cmd.Context(), request)
		printWarnings(cmd.ErrOrStderr(), result.Warnings, true)
		if err != nil {
			return err
		}

		if format.value == "json" {
			return report.WriteJSON(cmd.OutOrStdout(), result)
		}
		_, err = io.WriteString(cmd.OutOrStdout(), result.Text(request.Farm))
		return err
	}
	return cmd
}
