package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/config/durations"
	"github.com/rosfarm/rosfarm/jenkins"
	"github.com/rosfarm/rosfarm/jenkins/local"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/impact"
	"github.com/rosfarm/rosfarm/planner/report"
)

// fromJenkins is the value of --durations that names no file.
const fromJenkins = "jenkins"

type impactFlags struct {
	*farmFlags
	format     *choice
	connection jenkins.Connection
	executors  int
	durations  string
}

func impactCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "impact INDEX PACKAGE...",
		Short: "Say what a release rebuilds, and how long that takes",
		Long: `Say for each target what a release of some packages rebuilds, its critical path
and its agent hours, and when it is done if all targets share N executors. A
repository stands for its packages; write NAME/ if a package has the same name.
The targets of a bare rosdistro index are its release_platforms.

--durations takes "jenkins", to ask the controller; the work folder or the JSON
output of "rosfarm run"; or a YAML or JSON file that maps the names of jobs or
packages to seconds. Without durations, builds are counted.

` + credentialsHelp,
		Example: `  rosfarm impact index.yaml rclcpp
  rosfarm impact index.yaml rclcpp/ --executors 40 --durations jenkins
  rosfarm impact index.yaml rover_msgs --executors 2 --durations rosfarm-work`,
		Args:              takes(2, math.MaxInt),
		ValidArgsFunction: afterIndex(fromFarm(packageNames, repositoryNames)),
	}

	f := &impactFlags{farmFlags: addFarmFlags(cmd, toExplain), format: addFormat(cmd, "text", "json")}
	addConnectionFlags(cmd, &f.connection)
	cmd.Flags().Var(countOf(&f.executors, 0), "executors", "simulate the queue on `N` executors")
	cmd.Flags().StringVar(&f.durations, "durations", "", "how long jobs take: a `file`, a work folder, or \"jenkins\"")

	cmd.RunE = f.run
	return cmd
}

func (f *impactFlags) run(cmd *cobra.Command, args []string) error {
	if f.connection.URL != "" && f.durations != fromJenkins {
		return errors.New("--jenkins-url has no effect without --durations jenkins")
	}
	f.releasesByDefault()

	plan, err := f.planAnyIndex(cmd, args[0], f.options(), planner.BareWithJobs)
	if err != nil {
		return err
	}
	if plan.Farm.Bare && f.durations == fromJenkins {
		return errors.New("a bare index names no controller; give the farm's index, or a file of durations")
	}
	// One controller's failure leaves an answer from the durations of the others.
	known, unread := f.readDurations(cmd, plan)
	if unread != nil && (f.durations != fromJenkins || len(known) == 0) {
		return unread
	}
	result, err := impact.Of(plan, args[1:], impact.Options{Executors: f.executors, Durations: known})
	if err != nil {
		return err
	}

	if f.format.value == "json" {
		err = report.WriteJSON(cmd.OutOrStdout(), result)
	} else {
		_, err = fmt.Fprint(cmd.OutOrStdout(), result.Text(f.verbose))
	}
	return cmp.Or(unread, err)
}

func (f *impactFlags) readDurations(cmd *cobra.Command, plan *planner.Plan) (map[string]time.Duration, error) {
	switch {
	case f.durations == "":
		return nil, nil
	case f.durations == fromJenkins:
		return jenkins.Durations(cmd.Context(), plan, f.connection)
	case isFolder(f.durations):
		known, err := local.Durations(f.durations)
		if err != nil {
			return nil, fmt.Errorf("%s is not the work folder of a run that has built something: %w", f.durations, err)
		}
		return known, nil
	}

	known, warnings, err := durations.Read(cmd.Context(), f.durations)
	printWarnings(cmd.ErrOrStderr(), warnings, f.verbose)
	return known, err
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}
