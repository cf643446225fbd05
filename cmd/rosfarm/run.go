package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os/signal"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/jenkins/local"
	"github.com/rosfarm/rosfarm/templates"
)

// runFlags are the flags of the run command.
type runFlags struct {
	farm       *farmFlags
	templates  *string
	request    local.Request
	parameters []string
	branches   []string
	depth      int
	pull       *choice
	format     *choice
	dryRun     bool
	script     bool
}

func runCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "run INDEX (NAME... | --all)",
		Short: "Build jobs on this machine, with Docker and without Jenkins",
		Long: `Run the steps of the jobs that Jenkins would get. NAME is a package, a repository,
a job, or with --kind ci or doc a build file.

A package's source job, binary job and install test fill an apt repository in the
work folder, which later builds see ahead of the farm's. What is unchanged is not
built again. Nothing is uploaded or pushed.

--all builds every package that is new, or whose dependencies have changed, the
official ones too. The work folder remembers --sign, --url and --keep.

The passwords of a private farm come from ROSFARM_AUTH_<HOST> or ~/.netrc.

Exit codes: 0 all built, 1 a job failed, 2 the tests of a commit or ci job
failed, or two packages install the same file.`,
		Example: `  rosfarm run farm --all --sign team@example.org --publish /var/www/apt
  rosfarm run index.yaml rover_driver --with-upstream --parallel 2
  rosfarm run index.yaml rover --kind source --source ~/src/rover
  rosfarm run index.yaml lidar --kind source --branch fix --with-downstream
  rosfarm run index.yaml lidar rover --kind source --branch lidar:fix --depth 1
  rosfarm run index.yaml rover_msgs --script >build.sh`,
	}
	f := addRunFlags(cmd)
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if f.request.All {
			return takes(1, 1)(cmd, args)
		}
		return takes(2, math.MaxInt)(cmd, args)
	}
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		prepared, err := f.prepare(cmd, args[0], args[1:])
		if err != nil {
			return err
		}
		if f.script {
			return printScript(cmd, prepared)
		}
		return f.build(cmd, prepared)
	}
	return cmd
}

func addRunFlags(cmd *cobra.Command) *runFlags {
	f := &runFlags{farm: addFarmFlags(cmd, toExplain), templates: addTemplatesFlag(cmd)}
	f.farm.addJobFlags(cmd)

	q := &f.request
	flags := cmd.Flags()
	flags.BoolVar(&q.All, "all", false, "build every package that is new or affected, in the place of names")
	flags.StringVar(&q.Work, "work", local.DefaultWork, "the `folder` for packages, logs and results")
	flags.BoolVar(&q.WithUpstream, "with-upstream", false, "also build the dependencies, or a ci job's underlays")
	flags.BoolVar(&q.WithDownstream, "with-downstream", false,
		"also build the dependants; with --kind source, as a prerelease test")
	flags.IntVar(&f.depth, "depth", -1,
		"in a prerelease, build the dependants up to `N` steps away: -1 is all, and --include alone implies 0")
	flags.StringSliceVar(&q.Include, "include", nil,
		"in a prerelease, build this dependant `package` and those on the way to it (repeatable)")
	flags.StringSliceVar(&q.Exclude, "exclude", nil, "in a prerelease, leave out this dependant `package` (repeatable)")
	flags.StringArrayVar(&f.branches, "branch", nil,
		"build this branch, tag or commit instead of the entry's, as `[REPOSITORY:]REF` (repeatable)")
	flags.StringVar(&q.Source, "source", "", "build the working copy at this `path`, which stays untouched")
	flags.Var(countOf(&q.Parallel, 1), "parallel", "how many jobs run at a time")
	flags.BoolVar(&q.KeepGoing, "keep-going", false, "after a failure, build all that it does not block")
	flags.BoolVar(&q.StopOnFailedTests, "stop-on-failed-tests", false, "do not import a package whose tests fail")
	flags.BoolVar(&q.Force, "force", false, "also build what is unchanged")
	flags.StringArrayVar(&f.parameters, "param", nil, "set a parameter of the jobs, as `KEY=VALUE` (repeatable)")
	flags.BoolVar(&f.dryRun, "dry-run", false, "only print what would be built, and why")
	flags.BoolVar(&f.script, "script", false, "print a stand-alone shell script that builds the jobs")
	f.pull = addChoice(cmd, "pull", "when to pull base images", "missing", "always", "never")
	f.format = addFormat(cmd, "text", "json")
	addPublishingFlags(cmd, q)
	notInScripts := []string{"dry-run", "format", "stop-on-failed-tests", "sign", "url", "keep", "prune", "publish"}
	for _, other := range notInScripts {
		cmd.MarkFlagsMutuallyExclusive("script", other)
	}
	return f
}

func addPublishingFlags(cmd *cobra.Command, q *local.Request) {
	flags := cmd.Flags()
	flags.StringVar(&q.Sign, "sign", "", "sign the repository with this gpg `key`, or with none")
	flags.StringVar(&q.URL, "url", "", "the `address` at which other machines find the repository")
	flags.Var(countOf(&q.Keep, 3), "keep", "how many builds of each package the repository holds")
	flags.BoolVar(&q.Prune, "prune", false, "with --all, drop the packages that have left the farm")
	flags.StringVar(&q.Publish, "publish", "",
		"with --all, copy the repository to this `folder`, without the source packages")
}

func (f *runFlags) prepare(cmd *cobra.Command, index string, names []string) (*local.Run, error) {
	request := f.request
	request.Names = names
	if !cmd.Flags().Changed("keep") {
		request.Keep = 0 // as the work folder remembers
	}
	request.Pull = local.Pull(f.pull.String())
	if cmd.Flags().Changed("depth") {
		request.Depth = &f.depth
	}
	for _, value := range f.branches {
		if err := request.SetBranch(value); err != nil {
			return nil, usageError(cmd, err)
		}
	}
	request.Parameters = map[string]string{}
	for _, pair := range f.parameters {
		key, value, ok := strings.Cut(pair, "=")
		if !ok || key == "" {
			return nil, usageError(cmd, fmt.Errorf("--param must be KEY=VALUE, not %q", pair))
		}
		request.Parameters[key] = value
	}

	renderer, err := templates.New(*f.templates)
	if err != nil {
		return nil, err
	}
	plan, err := f.farm.plan(cmd, index)
	if err != nil {
		return nil, err
	}
	prepared, err := local.Prepare(plan, renderer, request)
	if err != nil {
		return nil, err
	}
	printNotes(cmd.ErrOrStderr(), prepared.Notes, f.farm.verbose)
	return prepared, nil
}

func printNotes(w io.Writer, notes []string, all bool) {
	for i, note := range notes {
		if i == warningsPerGroup && !all {
			fmt.Fprintf(w, "note: and %d more; -v lists them\n", len(notes)-i)
			return
		}
		fmt.Fprintln(w, "note: "+note)
	}
}

func printScript(cmd *cobra.Command, prepared *local.Run) error {
	script, err := prepared.Script(cmd.Context())
	if err != nil {
		return err
	}
	_, err = io.WriteString(cmd.OutOrStdout(), script)
	return err
}

func (f *runFlags) build(cmd *cobra.Command, prepared *local.Run) error {
	report, err := f.execute(cmd, prepared)
	if report == nil {
		return err
	}
	write := report.WriteText
	if f.format.String() == "json" {
		write = report.WriteJSON
	}
	if err := errors.Join(err, write(cmd.OutOrStdout())); err != nil {
		return err
	}

	switch {
	case report.Count(local.Failed) > 0:
		return errReported
	case report.TestsFailed() || len(report.Clashes) > 0:
		return errNo
	}
	return nil
}

func (f *runFlags) execute(cmd *cobra.Command, prepared *local.Run) (*local.Report, error) {
	if f.dryRun {
		return prepared.PreviewContext(cmd.Context())
	}
	// Closing the terminal must not leave containers either. Under nohup it stops nothing.
	ctx := cmd.Context()
	if !signal.Ignored(syscall.SIGHUP) {
		hungUp, stop := signal.NotifyContext(ctx, syscall.SIGHUP)
		defer stop()
		ctx = hungUp
	}
	display := newRunDisplay(cmd.ErrOrStderr())
	defer display.close()
	return prepared.Execute(ctx, display.update)
}
