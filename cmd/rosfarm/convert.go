package main

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/config/convert"
)

func convertCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "convert FILE --out DIR",
		Short: "Rewrite an older farm or distribution in today's formats",
		Long: `Write DIR/index.yaml and REP 143 distribution files, and where there are build
files, a farm whose index is DIR/buildfarm/index.yaml. Warnings say what could not
be carried over.`,
		Example: `  rosfarm convert old/index.yaml --out new
  rosfarm convert diamondback.rosdistro --out new --variant desktop`,
		Args: takes(1, 1),
	}

	var (
		opts  convert.Options
		dir   string
		force bool
	)
	flags := cmd.Flags()
	flags.StringVar(&dir, "out", "", "the `folder` to write to")
	flags.BoolVar(&force, "force", false, "overwrite files that exist")
	flags.StringVar(&opts.Name, "name", "", "the distribution's `name`, for a file that gives none")
	flags.StringSliceVar(&opts.Variants, "variant", nil,
		"also write this variant as a whitelist, by `name` (repeatable)")
	required(cmd, "out")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		result, err := convert.Convert(cmd.Context(), args[0], opts)
		if err != nil {
			return err
		}
		if err := result.Write(dir, force); err != nil {
			return err
		}

		printWarnings(cmd.ErrOrStderr(), result.Warnings, true)
		for _, path := range slices.Sorted(maps.Keys(result.Files)) {
			fmt.Fprintln(cmd.OutOrStdout(), "wrote", filepath.Join(dir, path))
		}
		return nil
	}
	return cmd
}
