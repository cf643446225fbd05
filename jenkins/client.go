// Package jenkins brings a farm's controllers in line with a plan, and starts builds.
//
// [ApplyFarm] and [TriggerFarm] are whole runs: they connect to each controller
// of the farm and act on it. ApplyFarm also keeps other runs out meanwhile. Both
// are made of the parts below, which deal with one controller.
//
// A [Client] only speaks HTTP. [Compare] reads one listing, checks the marker in
// each description against that of the planned job, and returns a [Comparison]:
// the list of changes, each with its reason, and what it left alone. A dry run
// prints that list; [Comparison.Apply] carries it out. In the same way,
// [PlanTrigger] decides which builds to start, and [Trigger.Run] starts them.
//
// Two values are each decided once. A run says who is running, on which controllers,
// and what stays disabled. A present says whose a listed job is, and who disabled it.
// The function decide turns the two into a change, and makes no request.
//
// All state is on the controller, in the markers, and every change is safe to
// repeat. So a run may die at any point and the next one finishes the work.
// Deleting a job erases its history, so nothing without our marker is touched,
// and nothing is retired on the strength of what could not be read.
package jenkins

import (
	"context"
	"io"
	"net/url"
	"time"

	"github.com/rosfarm/rosfarm/jenkins/internal/api"
)

// Credentials are a user's name, and an API token or a password.
type Credentials struct {
	User   string
	Secret string
}

// String keeps the secret out of anything that prints the value.
func (c Credentials) String() string { return api.Credentials(c).String() }

// FindCredentials returns JENKINS_USER and JENKINS_TOKEN, or else the entry for
// the controller in ~/.buildfarm/jenkins.ini, or else none.
func FindCredentials(controller string) (Credentials, error) {
	found, err := api.FindCredentials(controller)
	return Credentials(found), err
}

// ClientOptions configure a [Client]. The zero value is an anonymous client.
type ClientOptions struct {
	Credentials Credentials
	// CAFile holds PEM certificates to trust beside the system's.
	CAFile string
	// Timeout bounds one request; 0 means two minutes.
	Timeout time.Duration
	// Pause is the wait before the first retry, and doubles; 0 means a quarter second.
	Pause time.Duration
	// Notes, if not nil, gets a line for each thing that makes the client wait or slows it.
	Notes io.Writer
}

// Client talks to one controller. It is safe for concurrent use.
type Client struct {
	// wire is not embedded, since that would publish its raw writes.
	wire *api.Client
}

// NewClient returns a client for the controller at address, which may have a
// context path. Credentials in the address are used if opts has none.
func NewClient(address string, opts ClientOptions) (*Client, error) {
	wire, err := api.New(address, api.Options{
		Credentials: api.Credentials(opts.Credentials),
		CAFile:      opts.CAFile,
		Timeout:     opts.Timeout,
		Pause:       opts.Pause,
		Notes:       opts.Notes,
	})
	if err != nil {
		return nil, err
	}
	return &Client{wire: wire}, nil
}

// URL returns the controller's address, without credentials.
func (c *Client) URL() string { return c.wire.URL() }

// ErrLocked means that another run on this machine is changing the controller.
var ErrLocked = api.ErrLocked

// Lock keeps other runs on this machine from changing the controller until
// unlock is called or the process ends, however it ends. It waits for the lock
// for at most the given time.
func (c *Client) Lock(ctx context.Context, wait time.Duration) (unlock func(), err error) {
	return c.wire.Lock(ctx, wait)
}

// pathOf returns the escaped path of a job or view.
func pathOf(object Object, name string) string {
	return "/" + string(object) + "/" + url.PathEscape(name)
}
