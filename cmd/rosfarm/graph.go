package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/explain"
	"github.com/rosfarm/rosfarm/planner/report"
)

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
	farm, format := addFarmFlags(cmd), addFormat(cmd, "dot", "mermaid", "json", "list")
	var query explain.GraphQuery
	cmd.Flags().StringSliceVar(&query.UpstreamOf, "upstream-of", nil, "this `package` and what it depends on (repeatable)")
	cmd.Flags().StringSliceVar(&query.DownstreamOf, "downstream-of", nil, "this `package` and what depends on it (repeatable)")
	cmd.Flags().IntVar(&query.Depth, "depth", -1, "at most `N` steps from those packages")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if query.Depth >= 0 && len(query.UpstreamOf)+len(query.DownstreamOf) == 0 {
			return errors.New("--depth needs --upstream-of or --downstream-of")
		}
		plan, err := farm.plan(cmd, args[0])
		if err != nil {
			return err
		}
		targets, err := plan.ReleaseSelections()
		if err != nil {
			return err
		}
		first := max(slices.IndexFunc(targets, func(s *planner.Selection) bool { return s.Build.Name == config.DefaultBuild }), 0)
		if len(targets) > 1 {
			fmt.Fprintf(cmd.ErrOrStderr(), "Showing %s; --distro, --build and --target choose another.\n", targets[first].Ref())
		}
		g, err := explain.Subgraph(targets[first], query)
		if err != nil {
			return err
		}
		switch out := cmd.OutOrStdout(); format.value {
		case "json":
			return report.WriteJSON(out, struct {
				SchemaVersion int `json:"schema_version"`
				*explain.Graph
			}{planner.SchemaVersion, g})
		case "mermaid":
			return g.WriteMermaid(out)
		case "list":
			return g.WriteList(out)
		default:
			return g.WriteDOT(out)
		}
	}
	return cmd
}
