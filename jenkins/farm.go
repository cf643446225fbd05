package jenkins

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"

	"github.com/rosfarm/rosfarm/planner"
)

// Connection says how to reach a farm's controllers. With the zero value, each
// job goes to the jenkins_url of its build file. Each controller's credentials
// come from [FindCredentials].
type Connection struct {
	// URL names one controller that takes all jobs, in place of the farm's own.
	URL string
	// CAFile is as in [ClientOptions].
	CAFile string
	// Job, if not nil, is the management job that makes the run. It acts only on the
	// controller that runs it, and on the farm's others if that is the index's own.
	Job *ManagementJob
	// Notes is as in [ClientOptions].
	Notes io.Writer
}

// farmController is one of the controllers of a run.
type farmController struct {
	// plannedURL is the jenkins_url whose jobs it gets, or "" if it gets all.
	plannedURL string
	// client is nil if err says why there can be none. That concerns this controller alone.
	client *Client
	err    error
}

// choose returns the controllers of a run, and the management job that makes it, if one does.
func (conn Connection) choose(ctx context.Context, plan *planner.Plan) ([]farmController, *caller, error) {
	if conn.Job != nil {
		return conn.connectAsJob(ctx, plan)
	}
	controllers, err := conn.connect(plan)
	return controllers, nil, err
}

// connect returns the controllers of a plan, in the order of their URLs. It sends no request.
func (conn Connection) connect(plan *planner.Plan) ([]farmController, error) {
	plannedURLs, err := conn.plannedURLs(plan)
	if err != nil {
		return nil, err
	}

	var controllers []farmController
	for _, plannedURL := range plannedURLs {
		client, err := conn.clientFor(cmp.Or(conn.URL, plannedURL))
		controllers = append(controllers, farmController{plannedURL: plannedURL, client: client, err: err})
	}
	return controllers, nil
}

func (conn Connection) clientFor(address string) (*Client, error) {
	credentials, err := FindCredentials(address)
	if err != nil {
		return nil, err
	}
	return NewClient(address, ClientOptions{Credentials: credentials, CAFile: conn.CAFile, Notes: conn.Notes})
}

// plannedURLs returns the plannedURL of each controller.
func (conn Connection) plannedURLs(plan *planner.Plan) ([]string, error) {
	if conn.URL != "" {
		return []string{""}, nil
	}

	urls := plan.Controllers()
	if slices.Contains(urls, "") {
		return nil, errors.New("the farm gives no jenkins_url; pass --jenkins-url")
	}
	return urls, nil
}
