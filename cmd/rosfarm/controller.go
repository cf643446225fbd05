package main

import (
	"bytes"
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/jenkins"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/report"
)

const credentialsHelp = `Credentials come from JENKINS_USER and JENKINS_TOKEN, or from ~/.buildfarm/jenkins.ini.`

// controllerFlags are the flags of the commands that write to Jenkins.
type controllerFlags struct {
	connection *jenkins.Connection
	// announced says that --management-job was given.
	announced bool
	quiet     bool
	// heldNotes are the connection's notes under --quiet.
	heldNotes bytes.Buffer
}

// addControllerFlags adds the flags, of which some set the command's own options.
func addControllerFlags(
	cmd *cobra.Command, connection *jenkins.Connection, parallel *int, dryRun *bool,
) *controllerFlags {
	f := &controllerFlags{connection: connection}
	addConnectionFlags(cmd, connection)

	flags := cmd.Flags()
	flags.Var(countOf(parallel, 8), "parallel", "at most `N` requests at a time")
	flags.BoolVar(dryRun, "dry-run", false, "print what would be done, and send no write")
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "print nothing when there was nothing to do")
	flags.BoolVar(&f.announced, "management-job", false,
		"run as one of the farm's own jobs, which acts on the controller that runs it")
	return f
}

func addConnectionFlags(cmd *cobra.Command, connection *jenkins.Connection) {
	connection.Notes = stderrOf{cmd}

	flags := cmd.Flags()
	flags.StringVar(&connection.URL, "jenkins-url", "",
		"use this controller for all jobs instead of the farm's jenkins_url, a `URL`")
	flags.StringVar(&connection.CAFile, "ca-file", "",
		"also trust the certificate authorities in this PEM `file`")
}

// stderrOf writes to a command's standard error, which is set only after its flags are defined.
type stderrOf struct{ cmd *cobra.Command }

func (s stderrOf) Write(text []byte) (int, error) { return s.cmd.ErrOrStderr().Write(text) }

// findJob tells the connection which management job runs the command, if one does.
func (f *controllerFlags) findJob(cmd *cobra.Command, farm *farmFlags, index string) error {
	if f.quiet {
		f.connection.Notes = &f.heldNotes
	}
	if f.announced {
		f.connection.Job = jenkins.CurrentJob()
		return nil
	}

	loadAsJob := func(ctx context.Context) (*planner.Plan, error) {
		opts := farm.options()
		opts.ManagementJob = true
		plan, _, err := farm.planQuietly(ctx, index, opts)
		return plan, err
	}
	job, err := f.connection.UnannouncedJob(cmd.Context(), farm.filter, loadAsJob)
	f.connection.Job = job
	return err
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
