package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/cmd/internal/release"
	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/example"
	"github.com/rosfarm/rosfarm/templates"
)

func initCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "init DIR",
		Short: "Write an example farm, or one for your own packages",
		Long: `Write a small working farm to try things on.

With --on, write a farm that builds only your own packages, on top of a ROS
distribution. It gets a copy of that distribution's releases and of rosdep's
rules. Fill it with "rosfarm release".`,
		Example: `  rosfarm init demo
  rosfarm init farm --on jazzy --target ubuntu:noble:amd64`,
		Args: takes(1, 1),
	}
	var base release.Base
	flags := cmd.Flags()
	flags.StringVar(&base.Distro, "on", "", "the ROS `distribution` that your packages build on")
	flags.Var(listOf(&base.Targets, config.ParseTarget), "target", "build for this `os:code:arch` (repeatable)")
	flags.StringVar(&base.From, "from", "",
		"the `URL` or file of that distribution's rosdistro index (default: the official one)")
	flags.StringVar(&base.Apt, "apt", "", "the `URL` of its apt repository (default: the official one)")
	flags.StringVar(&base.AptKey, "apt-key", "",
		"the `file` or URL of that repository's key, or none (default: the official one)")
	flags.StringArrayVar(&base.Rosdep, "rosdep", nil,
		"a `file`, folder or URL of rosdep's rules (repeatable; default: the official ones)")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		dir := args[0]
		if base.Distro == "" {
			return writeExample(cmd, dir)
		}
		if err := release.Init(cmd.Context(), dir, base); err != nil {
			return err
		}
		fmt.Fprintf(cmd.OutOrStdout(), "Wrote a farm for your packages on %s. Next: rosfarm release %s src\n",
			base.Distro, dir)
		return nil
	}
	return cmd
}

func writeExample(cmd *cobra.Command, dir string) error {
	if slices.ContainsFunc([]string{"on", "target", "from", "apt", "apt-key", "rosdep"}, cmd.Flags().Changed) {
		return usageError(cmd, errors.New("name the distribution to build on, as in --on jazzy"))
	}
	if err := example.Write(dir); err != nil {
		return err
	}
	fmt.Fprintf(cmd.OutOrStdout(), "Wrote an example farm. Next: rosfarm plan %s\n", filepath.Join(dir, "index.yaml"))
	return nil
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
