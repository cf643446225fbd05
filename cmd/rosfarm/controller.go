package main

import (
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/jenkins"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/report"
)

const credentialsHelp = `Credentials come from JENKINS_USER and JENKINS_TOKEN, or from ~/.buildfarm/jenkins.ini.`

// controllerFlags are the flags of the commands that talk to Jenkins.
type controllerFlags struct {
	connection jenkins.Connection
	parallel   int
	dryRun     bool
	quiet      bool
}

func addControllerFlags(cmd *cobra.Command) *controllerFlags {
	f := &controllerFlags{}
	addConnectionFlags(cmd, &f.connection)

	flags := cmd.Flags()
	flags.IntVar(&f.parallel, "parallel", 8, "at most `N` requests at a time")
	flags.BoolVar(&f.dryRun, "dry-run", false, "print what would be done, and send no write")
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "print nothing when there was nothing to do")
	return f
}

func addConnectionFlags(cmd *cobra.Command, connection *jenkins.Connection) {
	flags := cmd.Flags()
	flags.StringVar(&connection.URL, "jenkins-url", "",
		"use this controller for all jobs instead of the farm's jenkins_url, a `URL`")
	flags.StringVar(&connection.CAFile, "ca-file", "",
		"also trust the certificate authorities in this PEM `file`")
}

var errParallel = errors.New("--parallel must be at least 1")

// check reports a flag whose value makes no sense.
func (f *controllerFlags) check() error {
	if f.parallel < 1 {
		return errParallel
	}
	return nil
}

// writeControllersJSON writes the JSON result of a command that has one result for each controller.
func writeControllersJSON[Result any](w io.Writer, results []Result, dryRun bool) error {
	type document struct {
		SchemaVersion int      `json:"schema_version"`
		DryRun        bool     `json:"dry_run"`
		Controllers   []Result `json:"controllers"`
	}
	return report.WriteJSON(w, document{
		SchemaVersion: planner.SchemaVersion,
		DryRun:        dryRun,
		Controllers:   results,
	})
}
