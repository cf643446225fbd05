package main

import (
	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/jenkins"
	"github.com/rosfarm/rosfarm/jenkins/doctor"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/report"
)

type doctorJSON struct {
	SchemaVersion int `json:"schema_version"`
	Problems      int `json:"problems"`
	Unknown       int `json:"unknown"`
	*doctor.Report
}

func doctorCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "doctor INDEX",
		Short: "Tell what would go wrong on the controller, without changing it",
		Long: `Check the login, version, plugins, script approvals, agents, credentials and jobs of
each controller, that the indexes and caches can be read, and that the repositories
serve every target. It only reads. What it may not read is reported as unknown, so it
sees most when run as an administrator. Exits with 2 when it finds a problem.

` + credentialsHelp,
		Example: `  rosfarm doctor index.yaml
  rosfarm doctor index.yaml --jenkins-url http://127.0.0.1:8080 --format json`,
		Args: takes(1, 1),
	}
	flags := addSourceFlags(cmd)
	format := addFormat(cmd, "text", "json")
	var connection jenkins.Connection
	addConnectionFlags(cmd, &connection)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		result, err := doctor.Examine(cmd.Context(), flags.source(args[0]), connection)
		if err != nil {
			return err
		}

		if err := printDoctor(cmd, result, format.value, flags.verbose); err != nil {
			return err
		}
		if result.Count(doctor.Problem) > 0 {
			return errNo
		}
		return nil
	}
	return cmd
}

func printDoctor(cmd *cobra.Command, result *doctor.Report, format string, verbose bool) error {
	if format == "json" {
		return report.WriteJSON(cmd.OutOrStdout(), doctorJSON{
			SchemaVersion: planner.SchemaVersion,
			Problems:      result.Count(doctor.Problem),
			Unknown:       result.Count(doctor.Unknown),
			Report:        result,
		})
	}
	return result.WriteText(cmd.OutOrStdout(), verbose)
}
