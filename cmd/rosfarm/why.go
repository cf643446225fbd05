package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/explain"
	"github.com/rosfarm/rosfarm/planner/report"
	"github.com/rosfarm/rosfarm/sync"
)

type whyJSON struct {
	SchemaVersion int                `json:"schema_version"`
	Subjects      []*explain.Subject `json:"subjects"`
}

func whyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "why INDEX NAME",
		Short: "Explain why a package or repository is built, or is not",
		Long: `Explain why something is built, or is not. NAME is a package, a repository, an OS
package, or a job's name or URL. A job narrows the answer to its own target.
The targets of a bare rosdistro index are its release_platforms.`,
		Example: `  rosfarm why index.yaml moveit_core
  rosfarm why index.yaml moveit_core --target rhel:9:x86_64 --stages
  rosfarm why index.yaml moveit_core --rosdep rosdistro/rosdep
  rosfarm why index.yaml ros-jazzy-moveit-core
  rosfarm why index.yaml Jbin_uN64__moveit_core__ubuntu_noble_amd64__binary`,
		Args: takes(2, 2),
	}
	farm := addFarmFlags(cmd, toExplain)
	checks := addRosdepFlag(cmd)
	format := addFormat(cmd, "text", "json")
	repositories := addRepositoryFlags(cmd)
	stages := cmd.Flags().Bool("stages", false, "also read the repositories, and say at which stage a package is stuck")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		plan, err := farm.planAnyIndex(cmd, args[0], checks.options(farm.options()), planner.Bare)
		if err != nil {
			return err
		}
		if *stages && plan.Farm.Bare && len(farm.filter.Targets) == 0 {
			return errors.New("a bare index names no architecture, so --stages needs --target")
		}
		subjects, err := explain.Why(plan, args[1])
		if err != nil {
			return err
		}
		if *stages {
			warnings, err := sync.AddStages(cmd.Context(), plan, *repositories, subjects)
			if err != nil {
				return err
			}
			printWarnings(cmd.ErrOrStderr(), warnings, farm.verbose)
		}

		out := cmd.OutOrStdout()
		if format.value == "json" {
			return report.WriteJSON(out, whyJSON{SchemaVersion: planner.SchemaVersion, Subjects: subjects})
		}
		return explain.WriteText(out, plan, subjects)
	}
	return cmd
}
