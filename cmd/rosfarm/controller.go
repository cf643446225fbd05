package main

import (
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/jenkins"
	"github.com/rosfarm/rosfarm/planner"
)

// controllerFlags are the flags of the commands that talk to Jenkins.
type controllerFlags struct {
	url, caFile   string
	parallel      int
	dryRun, quiet bool
}

func addControllerFlags(cmd *cobra.Command) *controllerFlags {
	f, flags := &controllerFlags{}, cmd.Flags()
	flags.StringVar(&f.url, "jenkins-url", "", "use this controller for all jobs instead of the farm's jenkins_url, a `URL`")
	flags.StringVar(&f.caFile, "ca-file", "", "also trust the certificate authorities in this PEM `file`")
	flags.IntVar(&f.parallel, "parallel", 8, "at most `N` requests at a time")
	flags.BoolVar(&f.dryRun, "dry-run", false, "print what would be done, and send no write")
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "print nothing when there was nothing to do")
	return f
}

const credentialsHelp = `Credentials come from JENKINS_USER and JENKINS_TOKEN, or from ~/.buildfarm/jenkins.ini.`

// controller is a client, and the farm's name for it: "" if it takes all jobs.
type controller struct {
	*jenkins.Client
	planned string
}

var errParallel = errors.New("--parallel must be at least 1")

// connect returns a client for each controller of the farm, in the order of their URLs.
func (f *controllerFlags) connect(plan *planner.Plan) ([]controller, error) {
	if f.parallel < 1 {
		return nil, errParallel
	}
	planned := []string{""}
	if f.url == "" {
		if planned = plan.Controllers(); slices.Contains(planned, "") {
			return nil, errors.New("the farm gives no jenkins_url; pass --jenkins-url")
		}
	}
	var controllers []controller
	for _, name := range planned {
		credentials, err := jenkins.FindCredentials(name + f.url)
		if err != nil {
			return nil, err
		}
		client, err := jenkins.NewClient(name+f.url, jenkins.ClientOptions{Credentials: credentials, CAFile: f.caFile})
		if err != nil {
			return nil, err
		}
		controllers = append(controllers, controller{client, name})
	}
	return controllers, nil
}
