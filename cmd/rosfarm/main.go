// Command rosfarm plans, generates and applies the Jenkins jobs of a ROS build farm.
//
// This package holds flags, printing and exit codes. Results go to standard
// output and diagnostics to standard error. The exit code is 0 for success, 1 for
// an error, and 2 when the answer to the command's question is no.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/config/diag"
)

var (
	// errNo ends a command whose answer, already printed, is no.
	errNo = errors.New("the answer is no")
	// errReported ends a command that has printed its own errors.
	errReported = errors.New("failed")
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal kills
	os.Exit(run(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	root := newRoot()
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	switch err := root.ExecuteContext(ctx); {
	case err == nil:
		return 0
	case errors.Is(err, errNo):
		return 2
	case errors.Is(err, errReported):
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(stderr, "rosfarm: interrupted; run the command again to finish")
	default:
		printErrors(stderr, diag.Errors(err))
	}
	return 1
}

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "rosfarm",
		Short: "Plan, generate and apply the Jenkins jobs of a ROS build farm",
		Long: `rosfarm reads a ROS build farm's files, decides which jobs it should have and why,
and puts them in a folder or on a Jenkins controller.

INDEX is the farm's index file: a path, a file: or http(s) URL, or a file in git,
written git+REPOSITORY//PATH?ref=REVISION.

Exit codes: 0 success, 1 error, 2 the answer is no (changes pending, criteria unmet).`,
		Example: `  rosfarm init demo
  rosfarm plan demo/index.yaml
  rosfarm generate demo/index.yaml --out jobs`,
		Version:       describeBuild(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(usageError)
	for _, section := range []struct {
		title    string
		commands []*cobra.Command
	}{
		{"Make jobs:", []*cobra.Command{initCommand(), planCommand(), generateCommand(), applyCommand(), templatesCommand()}},
		{"Review and explain:", []*cobra.Command{validateCommand(), whyCommand(), graphCommand(), diffCommand()}},
		{"Run the farm:", []*cobra.Command{
			statusCommand(), triggerCommand(), group("sync", "Decide on syncs", syncCheckCommand()),
			group("cache", "Build and check the caches of manifests", cacheUpdateCommand(), cacheCheckCommand()),
		}},
		{"Any generation of the formats:", []*cobra.Command{showCommand(), convertCommand()}},
	} {
		root.AddGroup(&cobra.Group{ID: section.title, Title: section.title})
		for _, cmd := range section.commands {
			cmd.GroupID = section.title
			root.AddCommand(cmd)
		}
	}
	root.AddCommand(versionCommand(), manCommand())
	addCompletions(root)
	return root
}

func usageError(cmd *cobra.Command, err error) error {
	return fmt.Errorf("%w\nUsage: %s\nSee \"%s --help\"", err, cmd.UseLine(), cmd.CommandPath())
}

// takes checks the number of arguments.
func takes(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < least:
			return usageError(cmd, errors.New("an argument is missing"))
		case len(args) > most:
			return usageError(cmd, fmt.Errorf("unexpected argument %q", args[most]))
		}
		return nil
	}
}

// group returns a command that only holds others.
func group(name, short string, commands ...*cobra.Command) *cobra.Command {
	cmd := &cobra.Command{Use: name + " COMMAND", Short: short, RunE: func(cmd *cobra.Command, args []string) error {
		if len(args) > 0 {
			return usageError(cmd, fmt.Errorf("unknown command %q", args[0]))
		}
		return cmd.Help()
	}}
	cmd.AddCommand(commands...)
	return cmd
}
