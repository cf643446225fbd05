package main

import (
	"context"
	"fmt"
	"io"
	"time"

	"github.com/hashicorp/go-multierror"
	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/jenkins"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/templates"
)

// applyFlags are the flags of apply. Most of them are bound straight into opts.
type applyFlags struct {
	*farmFlags
	server      *controllerFlags
	opts        jenkins.ApplyFarmOptions
	format      *choice
	templates   *string
	detailed    *bool
	metricsFile string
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

// addApplyFlags defines the flags. A new one also needs a line in config/reconfigure_args.go.
func addApplyFlags(cmd *cobra.Command) *applyFlags {
	f := &applyFlags{
		farmFlags: addFarmFlags(cmd, toApply),
		format:    addFormat(cmd, "text", "json"),
		templates: addTemplatesFlag(cmd),
		detailed:  addDetailedExitCode(cmd, "a dry run finds changes, or a planned job is not this farm's to change"),
	}
	opts := &f.opts
	compare := &opts.Compare
	f.server = addControllerFlags(cmd, &opts.Connection, &compare.Parallel, &opts.DryRun)
	f.addJobFlags(cmd)

	flags := cmd.Flags()
	flags.StringSliceVar(&f.filter.Packages, "package", nil,
		"only the jobs of this package, by `name` (repeatable)")
	flags.StringSliceVar(&f.filter.Repositories, "repository", nil,
		"only the jobs of this repository and its packages, by `name` (repeatable)")
	flags.BoolVar(&compare.Verify, "verify", false, "read every config.xml, and repair what people or Jenkins changed")
	addToggle(cmd, &compare.Keep, jenkins.KeepAll, "keep-disabled",
		"do not enable jobs that were disabled by hand, or that disabled themselves")
	flags.BoolVar(&compare.Prune, "prune", false, "delete obsolete jobs, with their history, and obsolete views")
	flags.BoolVar(&compare.Adopt, "adopt", false, "take over the jobs and views that ros_buildfarm generated")
	flags.StringSliceVar(&opts.Reclaim, "reclaim", nil,
		"take back a planned job or view that lost its marker, by `name` (repeatable)")
	flags.Var(limit{&compare.MaxRetire}, "max-delete",
		"retire at most `N` obsolete jobs (default: 20, or 10% if that is more; "+
			"for deleting, also of each build file and target)")
	flags.Var(limit{&compare.MaxDisable}, "max-disable",
		"disable at most `N` jobs, for any reason (default: no limit)")
	flags.DurationVar(&opts.LockWait, "lock-wait", 0, "wait this long for another run to finish, such as 10m")
	flags.StringVar(&f.metricsFile, "metrics-file", "", "write Prometheus metrics to this `path`")
	return f
}

// run applies the farm, writes the metrics however that went, and chooses the exit code.
func (f *applyFlags) run(cmd *cobra.Command, index string) error {
	start := time.Now()
	comparisons, err := f.apply(cmd, index)

	if f.metricsFile != "" {
		metrics := jenkins.Metrics{
			Start:       start,
			End:         time.Now(),
			Succeeded:   err == nil,
			DryRun:      f.opts.DryRun,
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
	stderr := cmd.ErrOrStderr()
	renderer, err := templates.New(*f.templates)
	if err != nil {
		return nil, err
	}
	if err := f.server.findJob(cmd, f.farmFlags, index); err != nil {
		return nil, err
	}
	loading := f.options()
	loading.ManagementJob = f.opts.Connection.Job != nil

	// The farm is loaded more than once. Its warnings are printed only the first time.
	var plan *planner.Plan
	load := func(ctx context.Context) (*planner.Plan, error) {
		first := plan == nil
		plan = nil // a large farm is not kept in memory twice

		loaded, warnings, err := f.planQuietly(ctx, index, loading)
		if err != nil {
			printWarnings(stderr, warnings, f.verbose)
			return nil, err
		}
		plan = loaded
		if first && !f.server.quiet {
			f.printNotices(stderr, plan)
		}
		return plan, nil
	}

	opts := f.opts
	opts.Compare.Diffs = opts.DryRun
	opts.Listener = progressListener(stderr, f.server.quiet)
	comparisons, err := jenkins.ApplyFarm(cmd.Context(), load, renderer, opts)
	if len(comparisons) == 0 {
		return nil, err
	}

	// --quiet has held the warnings back until it is known whether anything changes.
	if f.server.quiet && !anyChange(comparisons) && !anyTrouble(comparisons, jenkins.Unmanaged, jenkins.Dropped) {
		return comparisons, err
	}
	if f.server.quiet && plan != nil {
		f.printNotices(stderr, plan)
	}
	fmt.Fprint(stderr, f.server.heldNotes.String())
	printErr := f.print(cmd.OutOrStdout(), comparisons)
	return comparisons, multierror.Append(err, printErr).ErrorOrNil()
}

// printNotices prints the plan's warnings, and what the flags lead to.
func (f *applyFlags) printNotices(w io.Writer, plan *planner.Plan) {
	printWarnings(w, plan.Warnings, f.verbose)
	for _, notice := range f.opts.Connection.Notices(plan, *f.templates) {
		fmt.Fprintln(w, notice)
	}
}

const pluginsUnknownWarning = "this user may not list the plugins, " +
	"so it is unknown whether all that the jobs need are installed"

// progressListener shows a progress bar for each controller, and warns of what was lost or could not be checked.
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
		Changed: func(*jenkins.Change) { bar.step() },
		Finished: func(c *jenkins.Comparison) {
			bar.finish()
			for _, warning := range c.Warnings {
				fmt.Fprintf(stderr, "%s: warning: %s\n", c.URL, warning)
			}
		},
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
