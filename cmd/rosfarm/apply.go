package main

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/hashicorp/go-multierror"
	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/jenkins"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/templates"
)

type applyFlags struct {
	*farmFlags
	server      *controllerFlags
	compare     jenkins.Options
	format      *choice
	templates   *string
	detailed    *bool
	maxDelete   int
	lockWait    time.Duration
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
	f := &applyFlags{
		farmFlags: addFarmFlags(cmd), server: addControllerFlags(cmd), format: addFormat(cmd, "text", "json"),
		templates: addTemplatesFlag(cmd), detailed: addDetailedExitCode(cmd, "a dry run finds changes"),
	}
	f.addJobFlags(cmd)
	flags := cmd.Flags()
	flags.StringSliceVar(&f.filter.Packages, "package", nil, "only the jobs of this package, by `name` (repeatable)")
	flags.StringSliceVar(&f.filter.Repositories, "repository", nil, "only the jobs of this repository and its packages, by `name` (repeatable)")
	flags.BoolVar(&f.compare.Verify, "verify", false, "read every config.xml, and repair edits made by hand")
	flags.BoolVar(&f.compare.Prune, "prune", false, "delete obsolete jobs, with their history, and obsolete views")
	flags.BoolVar(&f.compare.Adopt, "adopt", false, "take over the jobs and views that ros_buildfarm generated")
	flags.IntVar(&f.maxDelete, "max-delete", 0, "retire at most `N` jobs (default: 20, or 10% of the owned jobs if that is more)")
	flags.DurationVar(&f.lockWait, "lock-wait", 0, "wait this long for another run to finish, such as 10m")
	flags.StringVar(&f.metricsFile, "metrics-file", "", "write Prometheus metrics to this `path`")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		f.quiet, f.compare.Diffs, f.compare.Parallel = f.server.quiet, f.server.dryRun, f.server.parallel
		if flags.Changed("max-delete") {
			f.compare.MaxRetire = &f.maxDelete
		}
		start := time.Now()
		comparisons, err := f.run(cmd, args[0])
		if f.metricsFile != "" {
			metrics := jenkins.Metrics{Start: start, End: time.Now(), Succeeded: err == nil, DryRun: f.server.dryRun, Comparisons: comparisons}
			err = multierror.Append(err, metrics.WriteFile(f.metricsFile)).ErrorOrNil()
		}
		if err == nil && *f.detailed && anyChange(comparisons, jenkins.Pending, jenkins.Skipped) {
			return errNo
		}
		return err
	}
	return cmd
}

// anyChange reports whether there is a change with one of the outcomes, or with any if none is given.
func anyChange(comparisons []*jenkins.Comparison, outcomes ...jenkins.Outcome) bool {
	return slices.ContainsFunc(comparisons, func(c *jenkins.Comparison) bool {
		return slices.ContainsFunc(c.Changes, func(change *jenkins.Change) bool {
			return len(outcomes) == 0 || slices.Contains(outcomes, change.Outcome)
		})
	})
}

func (f *applyFlags) run(cmd *cobra.Command, index string) ([]*jenkins.Comparison, error) {
	renderer, err := templates.New(*f.templates)
	if err != nil {
		return nil, err
	}
	plan, controllers, unlock, err := f.prepare(cmd, index)
	defer unlock()
	if err != nil {
		return nil, err
	}
	// A filter that names nothing in the farm may still be after obsolete jobs.
	slip := plan.CheckFilter()
	var comparisons []*jenkins.Comparison
	var failures *multierror.Error
	for _, c := range controllers {
		f.compare.Controller = c.planned
		comparison, err := jenkins.Compare(cmd.Context(), c.Client, plan, renderer, f.compare)
		if failures = multierror.Append(failures, err); err != nil {
			continue
		}
		if comparisons = append(comparisons, comparison); comparison.Retires() {
			slip = nil
		}
	}
	if slip != nil {
		return nil, multierror.Append(failures, slip)
	}
	for _, c := range comparisons {
		failures = multierror.Append(failures, f.carryOut(cmd, c))
	}
	if len(comparisons) > 0 && (!f.quiet || anyChange(comparisons)) {
		if f.quiet {
			printWarnings(cmd.ErrOrStderr(), plan.Warnings, f.verbose)
		}
		failures = multierror.Append(failures, f.print(cmd, comparisons))
	}
	return comparisons, failures.ErrorOrNil()
}

// prepare plans, connects and locks. After a wait for the lock it plans again,
// so as not to undo the other run's work with older files.
func (f *applyFlags) prepare(cmd *cobra.Command, index string) (plan *planner.Plan, controllers []controller, unlock func(), err error) {
	var locks []func()
	unlock = func() {
		for _, release := range locks {
			release()
		}
	}
	if plan, err = f.planUnchecked(cmd, index); err == nil {
		controllers, err = f.server.connect(plan)
	}
	if err != nil || f.server.dryRun {
		return plan, controllers, unlock, err
	}
	waited := false
	for _, c := range controllers {
		release, err := c.Lock(cmd.Context(), 0)
		if errors.Is(err, jenkins.ErrLocked) && f.lockWait > 0 {
			waited = true
			release, err = c.Lock(cmd.Context(), f.lockWait)
		}
		if err != nil {
			return nil, nil, unlock, err
		}
		locks = append(locks, release)
	}
	if waited {
		plan, _, err = f.planQuietly(cmd, index, f.options())
	}
	return plan, controllers, unlock, err
}

func (f *applyFlags) carryOut(cmd *cobra.Command, c *jenkins.Comparison) error {
	if len(c.Changes) == 0 {
		return nil
	}
	if c.PluginsUnknown {
		fmt.Fprintf(cmd.ErrOrStderr(), "%s: warning: this user may not list the plugins, so it is unknown whether all that the jobs need are installed\n", c.URL)
	}
	if f.server.dryRun || len(c.Refusals) > 0 {
		return c.Refused()
	}
	bar := newProgress(cmd.ErrOrStderr(), "Changing "+c.URL, len(c.Changes), f.quiet)
	defer bar.finish()
	return c.Apply(cmd.Context(), func(*jenkins.Change) { bar.step() })
}
