package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/hashicorp/go-multierror"
	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/jenkins"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/templates"
)

type applyFlags struct {
	*farmFlags
	server        *controllerFlags
	format        *choice
	templates     *string
	detailed      *bool
	managementJob *bool
	keepDisabled  bool
	verify        bool
	prune         bool
	adopt         bool
	reclaim       []string
	maxDelete     int
	maxDisable    int
	lockWait      time.Duration
	metricsFile   string
}

func applyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "apply INDEX",
		Short: "Bring a Jenkins controller in line with the plan",
		Long: `Create, update, enable and disable jobs and views until the controller matches the
plan. Only what carries this farm's marker is changed. Obsolete jobs are disabled,
and deleted only with --prune.

` + credentialsHelp,
		Example: `  rosfarm apply index.yaml --dry-run
  rosfarm apply index.yaml --adopt
  rosfarm apply index.yaml --package rclcpp
  rosfarm apply index.yaml --quiet --metrics-file /var/lib/node_exporter/rosfarm.prom`,
		Args: takes(1, 1),
	}

	f := addApplyFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return f.run(cmd, args[0])
	}
	return cmd
}

func addApplyFlags(cmd *cobra.Command) *applyFlags {
	f := &applyFlags{
		farmFlags: addFarmFlags(cmd, toApply),
		server:    addControllerFlags(cmd),
		format:    addFormat(cmd, "text", "json"),
		templates: addTemplatesFlag(cmd),
		detailed:  addDetailedExitCode(cmd, "a dry run finds changes, or a planned job is not this farm's to change"),
	}
	f.addJobFlags(cmd)
	f.managementJob = addManagementJobFlag(cmd)

	flags := cmd.Flags()
	flags.StringSliceVar(&f.filter.Packages, "package", nil,
		"only the jobs of this package, by `name` (repeatable)")
	flags.StringSliceVar(&f.filter.Repositories, "repository", nil,
		"only the jobs of this repository and its packages, by `name` (repeatable)")
	flags.BoolVar(&f.verify, "verify", false, "read every config.xml, and repair edits made by hand")
	flags.BoolVar(&f.keepDisabled, "keep-disabled", false,
		"do not enable jobs that were disabled by hand, or that disabled themselves")
	flags.BoolVar(&f.prune, "prune", false, "delete obsolete jobs, with their history, and obsolete views")
	flags.BoolVar(&f.adopt, "adopt", false, "take over the jobs and views that ros_buildfarm generated")
	flags.StringSliceVar(&f.reclaim, "reclaim", nil,
		"take back a planned job or view that lost its marker, by `name` (repeatable)")
	flags.IntVar(&f.maxDelete, "max-delete", 0,
		"retire at most `N` obsolete jobs (default: 20, or 10% if that is more; "+
			"for deleting, also of each build file and target)")
	flags.IntVar(&f.maxDisable, "max-disable", 0, "disable at most `N` jobs, for any reason (default: no limit)")
	flags.DurationVar(&f.lockWait, "lock-wait", 0, "wait this long for another run to finish, such as 10m")
	flags.StringVar(&f.metricsFile, "metrics-file", "", "write Prometheus metrics to this `path`")
	return f
}

// run applies the farm, writes the metrics however that went, and chooses the exit code.
func (f *applyFlags) run(cmd *cobra.Command, index string) error {
	f.recogniseJob()
	start := time.Now()
	comparisons, err := f.apply(cmd, index)

	if f.metricsFile != "" {
		metrics := jenkins.Metrics{
			Start:       start,
			End:         time.Now(),
			Succeeded:   err == nil,
			DryRun:      f.server.dryRun,
			Comparisons: comparisons,
		}
		err = multierror.Append(err, metrics.WriteFile(f.metricsFile)).ErrorOrNil()
	}
	if err != nil {
		return err
	}

	outOfStep := anyChangeRemains(comparisons) || anyTrouble(comparisons, jenkins.Unmanaged)
	if *f.detailed && outOfStep {
		return errNo
	}
	return nil
}

// apply applies the farm and prints the result.
func (f *applyFlags) apply(cmd *cobra.Command, index string) ([]*jenkins.Comparison, error) {
	if err := f.server.check(); err != nil {
		return nil, err
	}
	if f.maxDisable < 0 {
		return nil, errors.New("--max-disable must be at least 0")
	}
	renderer, err := templates.New(*f.templates)
	if err != nil {
		return nil, err
	}

	// ApplyFarm may load the farm again. Its warnings are printed only the first time.
	var plan *planner.Plan
	load := func(ctx context.Context) (*planner.Plan, error) {
		opts := f.options()
		opts.ManagementJob = f.server.connection.Job != nil
		tell := plan == nil && !f.server.quiet

		loaded, warnings, err := f.planQuietly(ctx, index, opts)
		if tell || err != nil {
			printWarnings(cmd.ErrOrStderr(), warnings, f.verbose)
		}
		if tell && err == nil {
			f.printNotices(cmd.ErrOrStderr(), loaded)
		}
		plan = loaded
		return plan, err
	}
	comparisons, err := jenkins.ApplyFarm(cmd.Context(), load, renderer, f.applyOptions(cmd))
	if len(comparisons) == 0 {
		return nil, err
	}

	// --quiet has held the warnings back until it is known whether anything changes.
	if f.server.quiet {
		if !anyChange(comparisons) && !anyTrouble(comparisons, jenkins.Unmanaged, jenkins.Dropped) {
			return comparisons, err
		}
		printWarnings(cmd.ErrOrStderr(), plan.Warnings, f.verbose)
		f.printNotices(cmd.ErrOrStderr(), plan)
	}
	printErr := f.print(cmd.OutOrStdout(), comparisons)
	return comparisons, multierror.Append(err, printErr).ErrorOrNil()
}

func (f *applyFlags) applyOptions(cmd *cobra.Command) jenkins.ApplyFarmOptions {
	compare := jenkins.Options{
		Verify:   f.verify,
		Diffs:    f.server.dryRun,
		Prune:    f.prune,
		Adopt:    f.adopt,
		Parallel: f.server.parallel,
	}
	if f.keepDisabled {
		compare.Keep = jenkins.KeepAll
	}
	if cmd.Flags().Changed("max-delete") {
		compare.MaxRetire = &f.maxDelete
	}
	if cmd.Flags().Changed("max-disable") {
		compare.MaxDisable = &f.maxDisable
	}

	return jenkins.ApplyFarmOptions{
		Connection: f.server.connection,
		Compare:    compare,
		Reclaim:    f.reclaim,
		DryRun:     f.server.dryRun,
		LockWait:   f.lockWait,
		Listener:   progressListener(cmd.ErrOrStderr(), f.server.quiet),
	}
}

const pluginsUnknownWarning = "this user may not list the plugins, " +
	"so it is unknown whether all that the jobs need are installed"

// progressListener shows a progress bar for each controller, and warns of what could not be checked.
func progressListener(stderr io.Writer, quiet bool) jenkins.Listener {
	var bar *progress
	return jenkins.Listener{
		Compared: func(c *jenkins.Comparison) {
			if c.PluginsUnknown {
				fmt.Fprintf(stderr, "%s: warning: %s\n", c.URL, pluginsUnknownWarning)
			}
		},
		Started: func(c *jenkins.Comparison) {
			bar = newProgress(stderr, "Changing "+c.URL, len(c.Changes), quiet)
		},
		Changed:  func(*jenkins.Change) { bar.step() },
		Finished: func(*jenkins.Comparison) { bar.finish() },
	}
}

func anyChange(comparisons []*jenkins.Comparison) bool {
	for _, c := range comparisons {
		if len(c.Changes) > 0 {
			return true
		}
	}
	return false
}

func anyTrouble(comparisons []*jenkins.Comparison, troubles ...jenkins.Trouble) bool {
	for _, c := range comparisons {
		for _, trouble := range troubles {
			if c.CountTrouble(trouble) > 0 {
				return true
			}
		}
	}
	return false
}

// anyChangeRemains reports whether some change was not attempted, or was skipped.
func anyChangeRemains(comparisons []*jenkins.Comparison) bool {
	for _, c := range comparisons {
		if countOutcome(c, jenkins.Pending) > 0 || countOutcome(c, jenkins.Skipped) > 0 {
			return true
		}
	}
	return false
}
