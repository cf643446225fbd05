package main

import (
	"slices"
	"strings"
	gosync "sync"

	"github.com/hashicorp/go-multierror"
	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/jenkins"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/sync"
)

type triggerFlags struct {
	*farmFlags
	server     *controllerFlags
	repository *sync.Options
	format     *choice
	lastResult *choice
	opts       jenkins.TriggerFarmOptions
}

func triggerCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "trigger INDEX",
		Short: "Start the builds that can make progress",
		Long: `Start release jobs, or those of the given --kind. A job is not started while it is
disabled, queued or building, or while one upstream of it is busy, broken or about
to be started: Jenkins starts it when that one ends. Nor is it started while its import
job is paused, or a paused job upstream has not built its package.

With --missing-only, a target whose repository cannot be read is left out. The other
targets are served, and the exit code is 1.

` + credentialsHelp,
		Example: `  rosfarm trigger index.yaml --missing-only --dry-run
  rosfarm trigger index.yaml --kind doc --last-result failure`,
		Args: takes(1, 1),
	}

	f := addTriggerFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return f.run(cmd, args[0])
	}
	return cmd
}

func addTriggerFlags(cmd *cobra.Command) *triggerFlags {
	results := jenkins.ResultFilters()
	resultsUsage := "only jobs whose last build ended so: " + strings.Join(results, ", ")
	f := &triggerFlags{
		farmFlags:  addFarmFlags(cmd, toTrigger),
		repository: addRepositoryURL(cmd),
		format:     addFormat(cmd, "text", "json"),
		lastResult: addChoice(cmd, "last-result", resultsUsage, results...),
	}
	opts := &f.opts
	f.server = addControllerFlags(cmd, &opts.Connection, &opts.Trigger.Parallel, &opts.DryRun)

	flags := cmd.Flags()
	flags.BoolVar(&opts.MissingOnly, "missing-only", false,
		"only packages whose release is not in the building repository")
	flags.BoolVar(&opts.SourceOnly, "source-only", false, "only source jobs")
	flags.BoolVar(&opts.Trigger.NotFailed, "not-failed-only", false, "leave out jobs whose last build failed")
	flags.BoolVar(&opts.Trigger.Force, "force", false, "make doc jobs build even if nothing changed")
	return f
}

func (f *triggerFlags) run(cmd *cobra.Command, index string) error {
	if err := f.server.findJob(cmd, f.farmFlags, index); err != nil {
		return err
	}
	f.releasesByDefault()

	plan, warnings, err := f.planQuietly(cmd.Context(), index, f.options())
	if !f.server.quiet || err != nil {
		printWarnings(cmd.ErrOrStderr(), warnings, f.verbose)
	}
	if err != nil {
		return err
	}
	if err := plan.CheckFilter(); err != nil {
		return err
	}

	opts := f.opts
	opts.Trigger.LastResult = f.lastResult.value
	readErr := f.addBacklog(cmd, plan, &opts)

	triggers, err := jenkins.TriggerFarm(cmd.Context(), plan, opts)
	printErr := f.print(cmd.OutOrStdout(), triggers)
	return multierror.Append(readErr, err, printErr).ErrorOrNil()
}

// addBacklog tells the trigger what the building repository has. Without --missing-only that matters
// only for retries and behind a paused or disabled job, and what cannot be read then counts as not built.
// The error is that of the targets that --missing-only has to leave out.
func (f *triggerFlags) addBacklog(cmd *cobra.Command, plan *planner.Plan, opts *jenkins.TriggerFarmOptions) error {
	read := gosync.OnceValues(func() (*sync.Backlog, error) {
		return sync.ReadBacklog(cmd.Context(), plan, *f.repository, opts.SourceOnly)
	})
	opts.Trigger.IsBuilt = func(job *planner.Job) bool {
		backlog, _ := read()
		return backlog.Built[job.Name]
	}

	isPausedBuild := func(job *planner.Job) bool { return job.Paused != "" && job.Package != "" }
	retries := cmd.Flags().Changed("last-result")
	if !opts.MissingOnly && !retries && !slices.ContainsFunc(plan.Jobs, isPausedBuild) {
		return nil
	}
	backlog, err := read()
	if !f.server.quiet {
		printWarnings(cmd.ErrOrStderr(), backlog.Warnings, f.verbose)
	}
	opts.Trigger.Obstacles = backlog.Obstacles
	opts.Unbuilt = backlog.Unbuilt
	if !opts.MissingOnly {
		return nil
	}
	return err
}
