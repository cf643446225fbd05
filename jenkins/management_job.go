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

// addressOf returns the URL at which to reach the controller that seems to run a job.
func (conn Connection) addressOf(job *ManagementJob, plan *planner.Plan) string {
	if job.runsOnIndexController(plan) {
		// The index's reconfigure_args may give another way to reach it.
		return cmp.Or(conn.URL, job.address(plan))
	}
	return job.address(plan)
}

func (j *ManagementJob) runsOnIndexController(plan *planner.Plan) bool {
	named := plan.Farm.ControllerAt(j.address(plan))
	return named != "" && named == plan.Farm.JenkinsURL
}

// connectAsJob returns the controllers that a management job may act on: the one
// that runs it, and the farm's others only if that is the index's own.
func (conn Connection) connectAsJob(ctx context.Context, plan *planner.Plan) ([]farmController, *caller, error) {
	job := conn.Job

	// Outside Jenkins, someone is running the job's step by hand, for the index's controller.
	inJenkins := job.Name != "" || job.BuildNumber != ""
	if inJenkins && job.ControllerURL == "" && !job.canBeConfirmed() {
		return nil, nil, errors.New("a management job must know which controller runs it, but JENKINS_URL is not set")
	}

	client, err := conn.clientFor(conn.addressOf(job, plan))
	if err != nil {
		return nil, nil, err
	}
	direct := job.directURL(client, plan)
	identified := false
	if direct != "" {
		identified, err = client.wire.GoDirect(ctx, direct)
		if err != nil {
			return nil, nil, fmt.Errorf("%w; correct direct_urls, or %s", err, adviceForCopies)
		}
	}
	by, err := job.confirm(ctx, client, plan)
	if err != nil {
		return nil, nil, err
	}

	if job.runsOnIndexController(plan) {
		controllers, err := conn.connect(plan)
		if direct != "" {
			controllers = conn.withOwnClient(controllers, client, identified)
		}
		return controllers, by, err
	}
	share := plan.Farm.ControllerAt(job.address(plan))
	if share == "" {
		share, err = job.shareOfCopy(ctx, client, plan)
	}
	return []farmController{{client: client, plannedURL: share}}, by, err
}

// directURL returns the index's direct address for the controller that seems to run the job, or "".
// It means nothing on another machine, and so serves only a job that confirm can check.
func (j *ManagementJob) directURL(client *Client, plan *planner.Plan) string {
	if !j.canBeConfirmed() {
		return ""
	}
	return plan.Farm.Settings.DirectURLs[config.ControllerKey(client.URL())]
}

// withOwnClient gives the controller that runs a job the client that reaches it directly. Unless
// that is identified as the one at its public URL, it may be a copy, and must leave the others alone.
func (conn Connection) withOwnClient(controllers []farmController, own *Client, identified bool) []farmController {
	ownKey := config.ControllerKey(own.URL())
	var allowed []farmController
	for _, controller := range controllers {
		isOwn := controller.err == nil && config.ControllerKey(controller.client.URL()) == ownKey
		if isOwn {
			controller.client = own
		}
		if isOwn || identified {
			allowed = append(allowed, controller)
		}
	}

	if len(allowed) < len(controllers) && conn.Notes != nil {
		fmt.Fprintf(conn.Notes, "%s: note: this job leaves the farm's other controllers to their own jobs, "+
			"since the login page there does not show that it is not running on a copy\n", own.URL())
	}
	return allowed
}

const adviceForCopies = "if the job runs on a copy of that controller, " +
	"give the copy its own Jenkins URL under Manage Jenkins > System"

// confirm finds the job on a controller, and checks that it is running this build. A restored
// copy of a controller keeps the original's URL in its settings, and so in JENKINS_URL.
func (j *ManagementJob) confirm(ctx context.Context, client *Client, plan *planner.Plan) (*caller, error) {
	by := &caller{planned: plan.Job(j.Name)}
	if j.Name == "" {
		return by, nil
	}

	item, err := client.wire.Look(ctx, pathOf(Job, j.Name), "description,"+api.ActivityFields)
	if err != nil {
		return nil, fmt.Errorf("asking %s whether it runs this job: %w", client.URL(), err)
	}
	if item != nil {
		by.present = presentOf(plan, Job, item)
	}

	// Management jobs run one build at a time, so this one is the last.
	running := item != nil && item.Building() && strconv.Itoa(item.LastBuildNumber()) == j.BuildNumber
	if running || !j.canBeConfirmed() {
		return by, nil
	}

	advice := adviceForCopies
	if item == nil {
		advice += "; if not, " + readAdvice(Job)
	}
	return nil, fmt.Errorf("%s is not running build %s of %s, so this job leaves it alone; %s",
		client.URL(), j.BuildNumber, j.Name, advice)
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
