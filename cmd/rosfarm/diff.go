package main

import (
	"errors"
	"fmt"
	"strings"
	"sync"

	"github.com/hashicorp/go-multierror"
	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/planner/diff"
	"github.com/rosfarm/rosfarm/planner/report"
	"github.com/rosfarm/rosfarm/templates"
)

func diffCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "diff {OLD NEW | --base REVISION INDEX}",
		Short: "Show what a change to a farm's files does to its jobs",
		Long:  "Compare two farms, without a controller, and group the changed jobs by cause.",
		Example: `  rosfarm diff old/index.yaml new/index.yaml
  rosfarm diff --base main index.yaml --format markdown`,
		Args: takes(1, 2),
	}
	farm, format, detailed := addFarmFlags(cmd), addFormat(cmd, "text", "markdown", "json"), addDetailedExitCode(cmd, "the farms differ")
	base := cmd.Flags().String("base", "", "compare the work tree with this git `revision`")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if (*base != "") != (len(args) == 1) {
			return usageError(cmd, errors.New("give two indexes, or one and --base"))
		}
		if *base != "" {
			old, err := fetch.AtRevision(args[0], *base)
			if err != nil {
				return err
			}
			args = []string{old.String(), args[0]}
		}
		sides, err := planBoth(cmd, farm, args)
		if err != nil {
			return err
		}
		d := diff.Compare(sides[0], sides[1])
		switch out := cmd.OutOrStdout(); format.value {
		case "json":
			err = report.WriteJSON(out, d)
		case "markdown":
			_, err = fmt.Fprint(out, d.Markdown())
		default:
			_, err = fmt.Fprint(out, d.Text(farm.verbose))
		}
		if err == nil && *detailed && !d.Empty() {
			return errNo
		}
		return err
	}
	return cmd
}

// planBoth plans the old and the new farm, and prints the new one's warnings.
func planBoth(cmd *cobra.Command, farm *farmFlags, indexes []string) (sides [2]diff.Side, err error) {
	var warnings [2][]diag.Diagnostic
	var errs [2]error
	var both sync.WaitGroup
	for i := range sides {
		both.Go(func() { sides[i].Plan, warnings[i], errs[i] = farm.planQuietly(cmd, indexes[i], farm.options()) })
	}
	both.Wait()
	printWarnings(cmd.ErrOrStderr(), warnings[1], farm.verbose)
	if err := multierror.Append(errs[0], errs[1]).ErrorOrNil(); err != nil {
		return sides, err
	}
	if err := sides[1].CheckFilter(); err != nil && sides[0].CheckFilter() != nil {
		return sides, err
	}
	sides[0].Farm.Settings = sides[0].Farm.Settings.MovedTo(&sides[1].Farm.Settings)
	renderer, err := templates.New("")
	for i := 0; i < len(sides) && err == nil; i++ {
		sides[i].Fingerprints = make([]string, len(sides[i].Jobs))
		err = renderer.Each(cmd.Context(), sides[i].Jobs, func(job int, doc templates.Document) error {
			sides[i].Fingerprints[job] = doc.Marker.Hash + doc.Marker.Farm + strings.Join(sides[i].Jobs[job].Controllers, " ")
			return nil
		})
	}
	return sides, err
}
