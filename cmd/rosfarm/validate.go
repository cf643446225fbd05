package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/hashicorp/go-multierror"
	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/cache"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/lint"
	"github.com/rosfarm/rosfarm/planner/phrase"
	"github.com/rosfarm/rosfarm/planner/report"
	"github.com/rosfarm/rosfarm/templates"
)

func validateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "validate INDEX|FILE",
		Short: "Check a farm, or a single file, for errors and likely mistakes",
		Example: `  rosfarm validate index.yaml --strict
  rosfarm validate index.yaml --format github
  rosfarm validate index.yaml --rosdep rosdistro/rosdep --fetch
  rosfarm validate rosdistro/index-v4.yaml
  rosfarm validate jazzy/distribution.yaml`,
		Args: takes(1, 1),
	}
	farm := addFarmFlags(cmd, toExplain)
	checks := addCheckFlags(cmd)
	format := addFormat(cmd, "text", "json", "github")
	strict := cmd.Flags().Bool("strict", false, "fail on warnings too")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		result := findProblems(cmd, farm, checks, args[0])
		if *strict && len(result.Warnings) > 0 {
			result.Valid = false
		}

		if err := result.print(cmd, format.value, farm.verbose); err != nil {
			return err
		}
		if !result.Valid {
			return errReported
		}
		return nil
	}
	return cmd
}

// findProblems loads and plans a farm or a single file, and runs every check on it.
func findProblems(cmd *cobra.Command, flags *farmFlags, checks *checkFlags, index string) validation {
	opts := checks.options(flags.options())
	opts.AnyFile = true
	farm, err := config.Load(cmd.Context(), index, opts)
	if err != nil {
		return newValidation(err, farm.Warnings, nil)
	}

	plan, planErr := flags.planLoaded(farm, opts)
	if planErr == nil {
		planErr = templates.CheckOwn(plan)
	}
	filterErr := plan.CheckFilter()
	var warnings diag.List
	warnings.Add(lint.Check(plan)...)

	var requests []cache.Request
	if filterErr == nil {
		requests = lint.Requests(plan)
	}

	// The warnings above are about the farm as its jobs read it, with its cache.
	// Those below are about what its repositories hold.
	inspected, err := checks.inspect(cmd, farm, requests)
	if err != nil {
		return newValidation(err, nil, nil)
	}
	if inspected != farm {
		var freshErr error
		plan, freshErr = flags.planLoaded(inspected, opts)
		planErr = cmp.Or(planErr, freshErr)
	}
	graphWarnings, graphErr := planner.CheckBareIndex(inspected)
	warnings.Add(graphWarnings...)
	warnings.Add(lint.Warnings(plan)...)

	err = multierror.Append(planErr, graphErr, filterErr).ErrorOrNil()
	return newValidation(err, warnings.Warnings(), checks.skipped(farm))
}

// validation is the result of validate.
type validation struct {
	SchemaVersion int               `json:"schema_version"`
	Valid         bool              `json:"valid"`
	Errors        []diag.Diagnostic `json:"errors"`
	Warnings      []diag.Diagnostic `json:"warnings"`
	// Skipped names the checks that nobody asked for.
	Skipped []string `json:"skipped"`
}

func newValidation(err error, warnings []diag.Diagnostic, skipped []string) validation {
	return validation{
		SchemaVersion: planner.SchemaVersion,
		Valid:         err == nil,
		// In JSON, an empty list is [] and not null.
		Errors:   append([]diag.Diagnostic{}, diag.Errors(err)...),
		Warnings: append([]diag.Diagnostic{}, warnings...),
		Skipped:  append([]string{}, skipped...),
	}
}

func (v validation) print(cmd *cobra.Command, format string, verbose bool) error {
	out := cmd.OutOrStdout()
	switch format {
	case "json":
		return report.WriteJSON(out, v)
	case "github":
		printSkipped(cmd.ErrOrStderr(), v.Skipped)
		return annotate(out, slices.Concat(v.Errors, v.Warnings))
	}

	printWarnings(cmd.ErrOrStderr(), v.Warnings, verbose)
	printErrors(cmd.ErrOrStderr(), v.Errors)
	printSkipped(cmd.ErrOrStderr(), v.Skipped)
	errorCount := phrase.Count(len(v.Errors), "error")
	warningCount := phrase.Count(len(v.Warnings), "warning")
	_, err := fmt.Fprintf(out, "%s, %s.\n", errorCount, warningCount)
	return err
}

func printSkipped(w io.Writer, skipped []string) {
	if len(skipped) > 0 {
		fmt.Fprintf(w, "Checks skipped: %s.\n", strings.Join(skipped, "; "))
	}
}
