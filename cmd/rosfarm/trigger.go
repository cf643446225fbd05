package main

import (
	"bufio"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/go-multierror"
	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/jenkins"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/report"
	"github.com/rosfarm/rosfarm/sync"
)

type triggerFlags struct {
	*farmFlags
	server                  *controllerFlags
	repository              *sync.Options
	format, lastResult      *choice
	start                   jenkins.TriggerOptions
	missingOnly, sourceOnly bool
}

func triggerCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "trigger INDEX",
		Short: "Start the builds that can make progress",
		Long: `Start release jobs, or those of the given --kind. A job is not started while it is
disabled, queued or building, or while one upstream of it is busy, broken or about
to be started: Jenkins starts it when that one ends.

` + credentialsHelp,
		Example: `  rosfarm trigger index.yaml --missing-only --dry-run
  rosfarm trigger index.yaml --kind doc --last-result failure`,
		Args: takes(1, 1),
	}
	results := jenkins.ResultFilters()
	f := &triggerFlags{
		farmFlags: addFarmFlags(cmd), server: addControllerFlags(cmd), repository: addRepositoryURL(cmd),
		format: addFormat(cmd, "text", "json"), lastResult: addChoice(cmd, "last-result", "only jobs whose last build ended so: "+strings.Join(results, ", "), results...),
	}
	flags := cmd.Flags()
	flags.BoolVar(&f.missingOnly, "missing-only", false, "only packages whose release is not in the building repository")
	flags.BoolVar(&f.sourceOnly, "source-only", false, "only source jobs")
	flags.BoolVar(&f.start.NotFailed, "not-failed-only", false, "leave out jobs whose last build failed")
	flags.BoolVar(&f.start.Force, "force", false, "make doc jobs build even if nothing changed")
	cmd.RunE = func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) }
	return cmd
}

func (f *triggerFlags) run(cmd *cobra.Command, index string) error {
	if f.quiet = f.server.quiet; len(f.kinds) == 0 {
		f.kinds = []string{string(config.Release)}
	}
	plan, err := f.plan(cmd, index)
	if err != nil {
		return err
	}
	controllers, err := f.server.connect(plan)
	if err != nil {
		return err
	}
	var unbuilt map[string]bool
	if f.missingOnly {
		if unbuilt, err = sync.Unbuilt(cmd.Context(), plan, *f.repository, f.sourceOnly); err != nil {
			return err
		}
	}
	types := []planner.Type{planner.SourceJob, planner.BinaryJob, planner.CommitJob, planner.DocJob, planner.CIJob}
	if f.sourceOnly {
		types = types[:1]
	}
	f.start.LastResult, f.start.Parallel = f.lastResult.value, f.server.parallel
	f.start.Candidate = func(j *planner.Job) bool {
		return slices.Contains(types, j.Type) && (!f.missingOnly || unbuilt[j.Name])
	}

	var triggers []*jenkins.Trigger
	var failures *multierror.Error
	for _, c := range controllers {
		f.start.Controller = c.planned
		t, err := jenkins.PlanTrigger(cmd.Context(), c.Client, plan, f.start)
		if err == nil {
			if triggers = append(triggers, t); !f.server.dryRun {
				err = t.Run(cmd.Context())
			}
		}
		failures = multierror.Append(failures, err)
	}
	return multierror.Append(failures, f.print(cmd, triggers)).ErrorOrNil()
}

func (f *triggerFlags) print(cmd *cobra.Command, triggers []*jenkins.Trigger) error {
	acts := func(t *jenkins.Trigger) bool {
		return slices.ContainsFunc(t.Starts, func(s *jenkins.Start) bool { return s.Outcome != jenkins.Skipped })
	}
	switch {
	case len(triggers) == 0 || f.quiet && !slices.ContainsFunc(triggers, acts):
		return nil
	case f.format.value == "json":
		return report.WriteJSON(cmd.OutOrStdout(), struct {
			SchemaVersion int                `json:"schema_version"`
			DryRun        bool               `json:"dry_run"`
			Controllers   []*jenkins.Trigger `json:"controllers"`
		}{planner.SchemaVersion, f.server.dryRun, triggers})
	}
	out := bufio.NewWriter(cmd.OutOrStdout())
	for _, t := range triggers {
		counts := map[jenkins.Outcome]int{}
		for _, s := range t.Starts {
			switch counts[s.Outcome]++; {
			case s.Outcome == jenkins.Done || s.Outcome == jenkins.Pending && f.server.dryRun:
				fmt.Fprintln(out, "start", s.Name)
			case s.Outcome != jenkins.Skipped || f.verbose:
				fmt.Fprintf(out, "skip %s: %s\n", s.Name, cmp.Or(s.Obstacle, s.Error, "not attempted"))
			}
		}
		fmt.Fprintf(out, "%s: %d started, %d to start, %d failed, %d cannot make progress (-v says why).\n",
			t.URL, counts[jenkins.Done], counts[jenkins.Pending], counts[jenkins.Failed], counts[jenkins.Skipped])
	}
	return out.Flush()
}
