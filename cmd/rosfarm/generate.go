package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/planner/phrase"
	"github.com/rosfarm/rosfarm/templates"
	"github.com/rosfarm/rosfarm/templates/outdir"
)

func generateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "generate INDEX --out DIR",
		Short: "Write a farm's jobs and views as XML files",
		Long: `Write DIR/jobs/NAME.xml and DIR/views/NAME.xml. This farm's files that the plan no
longer has are removed, within the filters; other files are left alone.`,
		Example: `  rosfarm generate index.yaml --out out
  rosfarm generate index.yaml --out out --kind release --build rhel`,
		Args: takes(1, 1),
	}
	farm := addFarmFlags(cmd, toGenerate)
	farm.addJobFlags(cmd)
	overrides := addTemplatesFlag(cmd)
	dir := cmd.Flags().String("out", "", "the `folder` to write to")
	required(cmd, "out")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		renderer, err := templates.New(*overrides)
		if err != nil {
			return err
		}
		plan, err := farm.planUnchecked(cmd, args[0], farm.options())
		if err != nil {
			return err
		}
		// A filter may name what was dropped, for as long as that has files.
		if err := plan.CheckFilter(); err != nil && !outdir.Retires(*dir, plan) {
			return err
		}

		result, err := outdir.Write(cmd.Context(), *dir, plan, renderer)
		if err != nil {
			return err
		}

		if result.Unmanaged > 0 {
			fmt.Fprintf(cmd.ErrOrStderr(), "warning: %s not written, such as %s\n",
				phrase.Count(result.Unmanaged, "planned file"), result.FirstUnmanaged)
		}

		jobs := phrase.Count(len(plan.Jobs), "job")
		views := phrase.Count(len(plan.Views), "view")
		fmt.Fprintf(cmd.OutOrStdout(), "%s and %s in %s: %d written, %d unchanged, %d removed.\n",
			jobs, views, *dir, result.Written, result.Unchanged, result.Removed)
		return nil
	}
	return cmd
}
