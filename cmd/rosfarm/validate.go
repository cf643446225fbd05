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
)

func validateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "validate INDEX|FILE",
		Short: "Check a farm, or a single file, for errors and likely mistakes",
		Example: `  rosfarm validate index.yaml --strict
  rosfarm validate index.yaml --format github
  rosfarm validate jazzy/distribution.yaml`,
		Args: takes(1, 1),
	}
	farm, format := addFarmFlags(cmd), addFormat(cmd, "text", "json", "github")
	strict := cmd.Flags().Bool("strict", false, "fail on warnings too")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		opts := farm.options()
		opts.AnyFile = true
		plan, warnings, err := farm.planQuietly(cmd, args[0], opts)
		if plan != nil {
			warnings, err = lint.Check(plan), multierror.Append(err, plan.CheckFilter()).ErrorOrNil()
		}
		errs := append([]diag.Diagnostic{}, diag.Errors(err)...)
		valid := len(errs) == 0 && (!*strict || len(warnings) == 0)
		out := cmd.OutOrStdout()
		switch format.value {
		case "json":
			err = report.WriteJSON(out, struct {
				SchemaVersion int               `json:"schema_version"`
				Valid         bool              `json:"valid"`
				Errors        []diag.Diagnostic `json:"errors"`
				Warnings      []diag.Diagnostic `json:"warnings"`
			}{planner.SchemaVersion, valid, errs, append([]diag.Diagnostic{}, warnings...)})
		case "github":
			err = annotate(out, slices.Concat(errs, warnings))
		default:
			printWarnings(cmd.ErrOrStderr(), warnings, farm.verbose)
			printErrors(cmd.ErrOrStderr(), errs)
			_, err = fmt.Fprintf(out, "%s, %s.\n", phrase.Count(len(errs), "error"), phrase.Count(len(warnings), "warning"))
		}
		if err == nil && !valid {
			return errReported
		}
		return err
	}
	return cmd
}

var (
	annotationText     = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	annotationProperty = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
)

// annotate prints GitHub's workflow commands, whose paths are relative to the checkout.
func annotate(w io.Writer, problems []diag.Diagnostic) error {
	dir, err := os.Getwd()
	for _, d := range problems {
		var properties []string
		if rel, err := filepath.Rel(dir, d.File); err == nil && filepath.IsLocal(rel) {
			d.File = rel
		}
		if d.File != "" {
			properties = append(properties, "file="+annotationProperty.Replace(d.File), fmt.Sprintf("line=%d,col=%d", max(d.Line, 1), max(d.Col, 1)))
		}
		properties = append(properties, "title="+strings.TrimSpace("rosfarm "+d.Code))
		fmt.Fprintf(w, "::%s %s::%s\n", d.Severity, strings.Join(properties, ","), annotationText.Replace(d.Message))
	}
	return err
}
