package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hashicorp/go-multierror"
	"github.com/spf13/cobra"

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
  rosfarm validate rosdistro/index-v4.yaml
  rosfarm validate jazzy/distribution.yaml`,
		Args: takes(1, 1),
	}
	farm := addFarmFlags(cmd, toExplain)
	format := addFormat(cmd, "text", "json", "github")
	strict := cmd.Flags().Bool("strict", false, "fail on warnings too")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		warnings, err := findProblems(cmd, farm, args[0])
		result := newValidation(diag.Errors(err), warnings, *strict)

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
func findProblems(cmd *cobra.Command, farm *farmFlags, index string) (warnings []diag.Diagnostic, err error) {
	opts := farm.options()
	opts.AnyFile = true
	plan, warnings, err := farm.planQuietly(cmd.Context(), index, opts)
	if plan == nil {
		return warnings, err
	}

	if err == nil {
		err = templates.CheckOwn(plan)
	}

	graphWarnings, graphErr := planner.CheckBareIndex(plan.Farm)
	warnings = append(lint.Check(plan), graphWarnings...)
	return warnings, multierror.Append(err, graphErr, plan.CheckFilter()).ErrorOrNil()
}

// validation is the result of validate.
type validation struct {
	SchemaVersion int               `json:"schema_version"`
	Valid         bool              `json:"valid"`
	Errors        []diag.Diagnostic `json:"errors"`
	Warnings      []diag.Diagnostic `json:"warnings"`
}

func newValidation(errs, warnings []diag.Diagnostic, strict bool) validation {
	failed := len(errs) > 0 || (strict && len(warnings) > 0)
	return validation{
		SchemaVersion: planner.SchemaVersion,
		Valid:         !failed,
		// In JSON, an empty list is [] and not null.
		Errors:   append([]diag.Diagnostic{}, errs...),
		Warnings: append([]diag.Diagnostic{}, warnings...),
	}
}

func (v validation) print(cmd *cobra.Command, format string, verbose bool) error {
	out := cmd.OutOrStdout()
	switch format {
	case "json":
		return report.WriteJSON(out, v)
	case "github":
		return annotate(out, slices.Concat(v.Errors, v.Warnings))
	}

	printWarnings(cmd.ErrOrStderr(), v.Warnings, verbose)
	printErrors(cmd.ErrOrStderr(), v.Errors)
	errorCount := phrase.Count(len(v.Errors), "error")
	warningCount := phrase.Count(len(v.Warnings), "warning")
	_, err := fmt.Fprintf(out, "%s, %s.\n", errorCount, warningCount)
	return err
}

// The escapes of GitHub's workflow commands.
var (
	annotationText     = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	annotationProperty = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
)

// annotate prints problems as GitHub's workflow commands.
func annotate(w io.Writer, problems []diag.Diagnostic) error {
	checkout, err := os.Getwd()
	if err != nil {
		return err
	}
	for _, d := range problems {
		properties := annotationProperties(d, checkout)
		fmt.Fprintf(w, "::%s %s::%s\n", d.Severity, properties, annotationText.Replace(d.Message))
	}
	return nil
}

// annotationProperties returns a problem's place and title. GitHub wants a path
// that is relative to the checkout.
func annotationProperties(d diag.Diagnostic, checkout string) string {
	title := "title=" + strings.TrimSpace("rosfarm "+d.Code)
	if d.File == "" {
		return title
	}

	file := d.File
	if relative, err := filepath.Rel(checkout, file); err == nil && filepath.IsLocal(relative) {
		file = relative
	}
	line := max(d.Line, 1)
	column := max(d.Col, 1)
	return fmt.Sprintf("file=%s,line=%d,col=%d,%s", annotationProperty.Replace(file), line, column, title)
}
