package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/jenkins"
	"github.com/rosfarm/rosfarm/planner"
)

func addManagementJobFlag(cmd *cobra.Command) *bool {
	return cmd.Flags().Bool("management-job", false,
		"run as one of the farm's own jobs, which acts on the controller that runs it")
}

// recogniseJob prepares the run for being that of a reconfigure job, if it is one.
func (f *applyFlags) recogniseJob() {
	job := jenkins.CurrentJob()

	// reconfigure_args may give a second --lock-wait, so any wait will do.
	unannounced := f.lockWait > 0 && f.filter.IsReconfigureCall(job.Name)
	if *f.managementJob || unannounced {
		f.server.connection.Job = job
	}
}

// recogniseJob prepares the run for being that of a trigger job, if it is one.
func (f *triggerFlags) recogniseJob() {
	job := jenkins.CurrentJob()

	if *f.managementJob || f.filter.IsTriggerCall(job.Name) {
		f.server.connection.Job = job
	}
}

func (f *applyFlags) printNotices(w io.Writer, plan *planner.Plan) {
	for _, notice := range f.server.connection.Notices(plan, *f.templates) {
		fmt.Fprintln(w, notice)
	}
}
