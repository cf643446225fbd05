package jenkins

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"strconv"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/jenkins/internal/api"
	"github.com/rosfarm/rosfarm/planner"
)

// ManagementJob is a running build of one of the farm's reconfigure or trigger jobs.
type ManagementJob struct {
	// ControllerURL is the address that the controller which runs it gives as its own, if any.
	ControllerURL string
	Name          string
	BuildNumber   string
}

// CurrentJob returns the build that Jenkins describes in this process's environment.
func CurrentJob() *ManagementJob {
	return &ManagementJob{
		ControllerURL: os.Getenv("JENKINS_URL"),
		Name:          os.Getenv("JOB_NAME"),
		BuildNumber:   os.Getenv("BUILD_NUMBER"),
	}
}

// address returns the URL of the controller that seems to run the job. One that
// does not know its own URL may be the job's place in the plan; confirm will tell.
func (j *ManagementJob) address(plan *planner.Plan) string {
	return cmp.Or(j.ControllerURL, j.home(plan))
}

// home returns the controller on which the plan has the job.
func (j *ManagementJob) home(plan *planner.Plan) string {
	job := plan.Job(j.Name)
	if job == nil || job.BelongsOn(plan.Farm.JenkinsURL) {
		return plan.Farm.JenkinsURL
	}
	return job.Controllers[0]
}

func (j *ManagementJob) canBeConfirmed() bool { return j.Name != "" && j.BuildNumber != "" }

// choose returns the controllers of a run.
func (conn Connection) choose(ctx context.Context, plan *planner.Plan) ([]farmController, error) {
	if conn.Job == nil {
		return conn.connect(plan)
	}
	return conn.connectAsJob(ctx, plan)
}

// connectAsJob returns the controllers that a management job may act on: the one
// that runs it, and the farm's others only if that is the index's own.
func (conn Connection) connectAsJob(ctx context.Context, plan *planner.Plan) ([]farmController, error) {
	job := conn.Job

	// Outside Jenkins, someone is running the job's step by hand, for the index's controller.
	inJenkins := job.Name != "" || job.BuildNumber != ""
	if inJenkins && job.ControllerURL == "" && !job.canBeConfirmed() {
		return nil, errors.New("a management job must know which controller runs it, but JENKINS_URL is not set")
	}

	address := job.address(plan)
	named := plan.Farm.ControllerAt(address)
	onIndexController := named != "" && named == plan.Farm.JenkinsURL
	if onIndexController {
		// The index's reconfigure_args may give another way to reach it.
		address = cmp.Or(conn.URL, address)
	}

	client, err := conn.clientFor(address)
	if err != nil {
		return nil, err
	}
	if err := job.confirm(ctx, client); err != nil {
		return nil, err
	}

	if onIndexController {
		return conn.connect(plan)
	}
	if named != "" {
		return []farmController{{client: client, plannedURL: named}}, nil
	}
	share, err := job.shareOfCopy(ctx, client, plan)
	return []farmController{{client: client, plannedURL: share}}, err
}

// confirm checks that a controller is running this build. A restored copy of a
// controller keeps the original's URL in its settings, and so in JENKINS_URL.
func (j *ManagementJob) confirm(ctx context.Context, client *Client) error {
	if !j.canBeConfirmed() {
		return nil
	}
	job, err := client.wire.Look(ctx, pathOf(Job, j.Name), api.ActivityFields)
	if err != nil {
		return fmt.Errorf("asking %s whether it runs this job: %w", client.URL(), err)
	}

	// Management jobs run one build at a time, so this one is the last.
	if job != nil && job.Building() && strconv.Itoa(job.LastBuildNumber()) == j.BuildNumber {
		return nil
	}
	return fmt.Errorf("%s is not running build %s of %s, so this job leaves it alone; if the job runs on a copy "+
		"of that controller, give the copy its own Jenkins URL under Manage Jenkins > System",
		client.URL(), j.BuildNumber, j.Name)
}

// shareOfCopy returns the plannedURL of a controller that the farm does not name.
// A staging controller has all the jobs. A copy of one of several has only that one's.
func (j *ManagementJob) shareOfCopy(ctx context.Context, client *Client, plan *planner.Plan) (string, error) {
	if len(plan.Farm.Controllers()) == 1 {
		return "", nil
	}
	present, err := client.wire.List(ctx, "jobs[name]")
	if err != nil {
		return "", err
	}

	home := j.home(plan)
	for _, listed := range present.Jobs {
		if job := plan.Job(listed.Name); job != nil && !job.BelongsOn(home) {
			return "", nil
		}
	}
	return home, nil
}

// staging returns the controller of a run if the farm's files name others and not that one, or "".
func (conn Connection) staging(plan *planner.Plan) string {
	address := conn.URL
	if conn.Job != nil {
		address = conn.Job.address(plan)
	}

	if address == "" || plan.Farm.JenkinsURL == "" || plan.Farm.ControllerAt(address) != "" {
		return ""
	}
	if _, err := api.ParseAddress(address); err != nil {
		return ""
	}
	return config.ControllerKey(address)
}
