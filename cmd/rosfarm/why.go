package main

import (
	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/explain"
	"github.com/rosfarm/rosfarm/planner/report"
	"github.com/rosfarm/rosfarm/sync"
)

func whyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "why INDEX NAME",
		Short: "Explain why a package or repository is built, or is not",
		Example: `  rosfarm why index.yaml moveit_core
  rosfarm why index.yaml moveit_core --target rhel:9:x86_64 --stages`,
		Args: takes(2, 2),
	}
	farm, format := addFarmFlags(cmd), addFormat(cmd, "text", "json")
	stages, repositories := cmd.Flags().Bool("stages", false, "also read the repositories, and say at which stage a package is stuck"), addRepositoryFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		plan, err := farm.plan(cmd, args[0])
		if err != nil {
			return err
		}
		subjects, err := explain.Why(plan, args[1])
		if err == nil && *stages {
			err = addStages(cmd, plan, subjects, *repositories)
		}
		if err != nil {
			return err
		}
		if format.value == "json" {
			return report.WriteJSON(cmd.OutOrStdout(), struct {
				SchemaVersion int                `json:"schema_version"`
				Subjects      []*explain.Subject `json:"subjects"`
			}{planner.SchemaVersion, subjects})
		}
		return explain.WriteText(cmd.OutOrStdout(), plan, subjects)
	}
	return cmd
}

func addStages(cmd *cobra.Command, plan *planner.Plan, subjects []*explain.Subject, opts sync.Options) error {
	targets, err := sync.Survey(cmd.Context(), plan, opts)
	for _, t := range targets {
		for _, subject := range subjects {
			for _, o := range subject.Outcomes {
				if o.Ref == t.Ref {
					o.Stages = t.Package(o.Name).Progress()
				}
			}
		}
	}
	return err
}
