package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/explain"
	"github.com/rosfarm/rosfarm/planner/report"
)

type graphJSON struct {
	SchemaVersion int `json:"schema_version"`
	*explain.Graph
}

func graphCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "graph INDEX",
		Short: "Print the package graph of a target, or a part of it",
		Long: `Print the package graph of one release target: the first that the filters leave,
of the default build if possible.
Arrows point at dependencies, and packages that are not built are dashed. The
format "list" is the build order.`,
		Example: `  rosfarm graph index.yaml --upstream-of rclcpp --depth 2 | dot -Tsvg > rclcpp.svg
  rosfarm graph index.yaml --downstream-of tf2 --format list`,
		Args: takes(1, 1),
	}
	farm := addFarmFlags(cmd, toDraw)
	format := addFormat(cmd, "dot", "mermaid", "json", "list")
	var query explain.GraphQuery
	flags := cmd.Flags()
	flags.StringSliceVar(&query.UpstreamOf, "upstream-of", nil, "this `package` and what it depends on (repeatable)")
	flags.StringSliceVar(&query.DownstreamOf, "downstream-of", nil,
		"this `package` and what depends on it (repeatable)")
	flags.IntVar(&query.Depth, "depth", -1, "at most `N` steps from those packages")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if query.Depth >= 0 && query.PicksAll() {
			return errors.New("--depth needs --upstream-of or --downstream-of")
		}
		plan, err := farm.plan(cmd, args[0])
		if err != nil {
			return err
		}
		selections, err := plan.ReleaseSelections()
		if err != nil {
			return err
		}

		shown := explain.MainSelection(selections)
		if len(selections) > 1 {
			fmt.Fprintf(cmd.ErrOrStderr(), "Showing %s; --distro, --build and --target choose another.\n", shown.Ref())
		}
		graph, err := explain.Subgraph(shown, query)
		if err != nil {
			return err
		}
		return printGraph(cmd.OutOrStdout(), graph, format.value)
	}
	return cmd
}

func printGraph(out io.Writer, graph *explain.Graph, format string) error {
	switch format {
	case "json":
		return report.WriteJSON(out, graphJSON{SchemaVersion: planner.SchemaVersion, Graph: graph})
	case "mermaid":
		return graph.WriteMermaid(out)
	case "list":
		return graph.WriteList(out)
	default:
		return graph.WriteDOT(out)
	}
}
