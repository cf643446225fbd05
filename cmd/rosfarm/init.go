package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/config/example"
	"github.com/rosfarm/rosfarm/templates"
)

func initCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "init DIR",
		Short:   "Write a small working farm to start from",
		Example: "  rosfarm init demo",
		Args:    takes(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := example.Write(args[0]); err != nil {
				return err
			}

			index := filepath.Join(args[0], "index.yaml")
			fmt.Fprintf(cmd.OutOrStdout(), "Wrote an example farm. Next: rosfarm plan %s\n", index)
			return nil
		},
	}
}

func templatesCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "templates DIR",
		Short: "Write the built-in templates, to edit for --templates",
		Long: `Write the built-in templates to DIR. Edit those you want to change, delete the
rest, and pass the folder to generate or apply with --templates.`,
		Example: "  rosfarm templates my-templates",
		Args:    takes(1, 1),
		RunE: func(_ *cobra.Command, args []string) error {
			return os.CopyFS(args[0], templates.Embedded())
		},
	}
}
