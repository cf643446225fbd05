package main

import (
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/compare"
	"github.com/rosfarm/rosfarm/planner/report"
)

// comparisonFlags are the flags of the commands that hold distributions against each other.
type comparisonFlags struct {
	format  *choice
	verbose bool
}

func addComparisonFlags(cmd *cobra.Command) *comparisonFlags {
	f := &comparisonFlags{format: addFormat(cmd, "text", "json", "html")}
	addVerboseFlag(cmd, &f.verbose)
	return f
}

// load takes the arguments INDEX DISTRO OLDER..., and returns the older distributions followed by DISTRO.
func (f *comparisonFlags) load(cmd *cobra.Command, args []string) ([]*compare.Distro, error) {
	names := slices.Concat(args[2:], args[1:2])
	distros, warnings, err := compare.Load(cmd.Context(), args[0], names)
	printWarnings(cmd.ErrOrStderr(), warnings, f.verbose)
	return distros, err
}

func compareCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "compare INDEX DISTRO OLDER...",
		Short: "Show each package's version and branch in several distributions",
		Long: `List the packages of DISTRO and of the older distributions side by side, and mark
downgrades, versions that differ only in the patch number, and one version from
different branches. Name the oldest of OLDER first.

INDEX may also be a bare rosdistro index.`,
		Example: `  rosfarm compare index-v4.yaml jazzy humble
  rosfarm compare index.yaml rolling humble jazzy --format html > compare.html`,
		Args: takes(3, math.MaxInt),
	}
	f := addComparisonFlags(cmd)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		distros, err := f.load(cmd, args)
		if err != nil {
			return err
		}
		out := cmd.OutOrStdout()
		if f.format.value == "text" {
			// It shows no maintainers, and so needs no cache.
			return compare.Versions(distros).WriteText(out)
		}

		if err := compare.ReadCaches(cmd.Context(), distros); err != nil {
			return err
		}

		comparison := compare.Versions(distros)
		printWarnings(cmd.ErrOrStderr(), comparison.Warnings, f.verbose)
		if f.format.value == "html" {
			return comparison.WriteHTML(out)
		}
		return report.WriteJSON(out, comparisonJSON{SchemaVersion: planner.SchemaVersion, Comparison: comparison})
	}
	return cmd
}

type comparisonJSON struct {
	SchemaVersion int `json:"schema_version"`
	*compare.Comparison
}

type backlogJSON struct {
	SchemaVersion int `json:"schema_version"`
	*compare.Backlog
}

func blockedCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "blocked INDEX DISTRO OLDER",
		Short: "Show what is not yet released in a distribution, and what blocks it",
		Long: `List the repositories that OLDER has released and DISTRO has not, with what each
waits for and what it blocks. Those that hold up the most others come first.
With --kind source, list those that have no source entry in DISTRO.

INDEX may also be a bare rosdistro index. The dependencies come from OLDER's cache.`,
		Example: `  rosfarm blocked index-v4.yaml kilted jazzy
  rosfarm blocked index.yaml kilted jazzy --kind source --format html > blocked.html`,
		Args: takes(3, 3),
	}
	f := addComparisonFlags(cmd)
	kind := addChoice(cmd, "kind", "the entry that a repository needs", string(config.Release), string(config.Source))

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		distros, err := f.load(cmd, args)
		if err != nil {
			return err
		}
		older := distros[0]
		if err := older.ReadCache(cmd.Context()); err != nil {
			return err
		}
		backlog, err := compare.Blocked(distros[1], older, config.Kind(kind.value))
		if err != nil {
			return err
		}
		printWarnings(cmd.ErrOrStderr(), backlog.Warnings, f.verbose)

		out := cmd.OutOrStdout()
		switch f.format.value {
		case "json":
			return report.WriteJSON(out, backlogJSON{SchemaVersion: planner.SchemaVersion, Backlog: backlog})
		case "html":
			return backlog.WriteHTML(out)
		default:
			return backlog.WriteText(out, f.verbose)
		}
	}
	return cmd
}
