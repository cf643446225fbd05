package main

import (
	"fmt"
	"io"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/jenkins/needs"
	"github.com/rosfarm/rosfarm/jenkins/setup"
	"github.com/rosfarm/rosfarm/planner/phrase"
)

func setupCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "setup INDEX --out DIR",
		Short: "Write what a farm needs of its Jenkins controller",
		Long: `Write the files that prepare a controller for a farm. It does not contact Jenkins,
and needs no cache. Approve the scripts and set up the priorities before the first
apply: a build fails on a script that is not approved, and mails its maintainers.

  checklist.md          what the controller, the agents and the repository host need
  approve.groovy        approves the scripts, in the script console of a running controller
  priorities.groovy     makes the jobs' priorities count, in the script console too
  jenkins.yaml          does both through Configuration as Code
  plugins.txt           the plugins, for jenkins-plugin-cli
  reprepro-updater.ini  the farm's suites and architectures, for the repository host
  Dockerfile            with disposable.yaml, a disposable controller for tests

With several controllers, each gets a folder in DIR. approve.groovy has run on a real
Jenkins, and priorities.groovy only with stand-ins. jenkins.yaml has never been
loaded, and the Dockerfile never built.`,
		Example: `  rosfarm setup index.yaml --out controller`,
		Args:    takes(1, 1),
	}
	flags := addSourceFlags(cmd)
	dir := cmd.Flags().String("out", "", "the `folder` to write to")
	asOne := cmd.Flags().Bool("one-controller", false,
		"prepare one controller for all jobs, as for apply --jenkins-url")
	required(cmd, "out")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		farm, err := needs.Load(cmd.Context(), flags.source(args[0]))
		if err != nil {
			return err
		}
		if err := farm.Plan.CheckFilter(); err != nil {
			return err
		}
		printWarnings(cmd.ErrOrStderr(), farm.Plan.Warnings, flags.verbose)
		warnOfUncached(cmd.ErrOrStderr(), farm)

		folders, err := setup.Write(cmd.Context(), *dir, farm, *asOne)
		for _, folder := range folders {
			printFolder(cmd.OutOrStdout(), folder)
		}
		return err
	}
	return cmd
}

func warnOfUncached(w io.Writer, farm *needs.Farm) {
	const warning = "rosfarm: warning: %s has no usable cache, so the numbers of jobs are estimates: %s\n"
	for _, uncached := range farm.Uncached {
		fmt.Fprintf(w, warning, uncached.Distribution.Name, fetch.RedactMessage(uncached.Reason))
	}
}

func printFolder(w io.Writer, folder setup.Folder) {
	fmt.Fprintf(w, "%s, %s, %s, %s and %s. Next: go through %s\n",
		phrase.Count(len(folder.Needs.Scripts), "script"),
		phrase.Count(len(folder.Needs.Plugins), "plugin"),
		phrase.Count(len(folder.Needs.Labels), "label"),
		phrase.Count(len(folder.Needs.Credentials), "credential"),
		phrase.Count(len(folder.Needs.Servers), "upload server"),
		filepath.Join(folder.Path, "checklist.md"))
}

// sourceFlags are the flags with which setup and doctor choose a farm's jobs.
type sourceFlags struct {
	*farmFlags
	templates *string
}

func addSourceFlags(cmd *cobra.Command) sourceFlags {
	f := sourceFlags{farmFlags: addFarmFlags(cmd, toApply), templates: addTemplatesFlag(cmd)}
	f.addJobFlags(cmd)
	return f
}

func (f sourceFlags) source(index string) needs.Source {
	return needs.Source{Index: index, Options: f.options(), Filter: f.filter, Templates: *f.templates}
}
