package main

import (
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/hashicorp/go-multierror"
	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/planner"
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
	farm := addFarmFlags(cmd, toExplain)
	format := addFormat(cmd, "text", "markdown", "json")
	detailed := addDetailedExitCode(cmd, "the farms differ")
	base := cmd.Flags().String("base", "", "compare the work tree with this git `revision`")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		oldIndex, newIndex, err := indexesToCompare(cmd, args, *base)
		if err != nil {
			return err
		}
		before, after, err := planBoth(cmd, farm, oldIndex, newIndex)
		if err != nil {
			return err
		}
		renderer, err := templates.New("")
		if err != nil {
			return err
		}
		difference, err := diff.Plans(cmd.Context(), before, after, renderer.Fingerprints)
		if err != nil {
			return err
		}

		if err := printDiff(cmd.OutOrStdout(), difference, format.value, farm.verbose); err != nil {
			return err
		}
		if *detailed && !difference.Empty() {
			return errNo
		}
		return nil
	}
	return cmd
}

func indexesToCompare(cmd *cobra.Command, args []string, base string) (oldIndex, newIndex string, err error) {
	switch {
	case base == "" && len(args) == 2:
		return args[0], args[1], nil
	case base != "" && len(args) == 1:
		atBase, err := fetch.AtRevision(config.IndexFile(args[0]), base)
		if err != nil {
			return "", "", err
		}
		return atBase.String(), args[0], nil
	default:
		return "", "", usageError(cmd, errors.New("give two indexes, or one and --base"))
	}
}

// planBoth plans the old and the new farm side by side, and prints the new one's warnings.
func planBoth(cmd *cobra.Command, farm *farmFlags, oldIndex, newIndex string) (before, after *planner.Plan, err error) {
	var oldErr error
	var planning sync.WaitGroup
	planning.Go(func() {
		before, _, oldErr = farm.planQuietly(cmd.Context(), oldIndex, farm.options())
	})
	after, warnings, newErr := farm.planQuietly(cmd.Context(), newIndex, farm.options())
	planning.Wait()

	printWarnings(cmd.ErrOrStderr(), warnings, farm.verbose)
	return before, after, multierror.Append(oldErr, newErr).ErrorOrNil()
}

func printDiff(out io.Writer, difference *diff.Diff, format string, verbose bool) error {
	switch format {
	case "json":
		return report.WriteJSON(out, difference)
	case "markdown":
		_, err := fmt.Fprint(out, difference.Markdown())
		return err
	default:
		_, err := fmt.Fprint(out, difference.Text(verbose))
		return err
	}
}
