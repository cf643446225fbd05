// Package jenkinstest is a stand-in for a Jenkins controller, on loopback.
//
// It implements the REST calls for freestyle jobs, views, the queue, crumbs and
// plugins, and is as unforgiving as the real one: names ignore case, an update
// without a charset is read as Latin-1, unknown elements and those of missing
// plugins vanish with a 200, and config.xml does not come back as it was posted.
// Deleting or renaming a job changes those that name it. The classes that it knows
// are those of rosfarm's built-in templates. Tests can slow it down, inject faults,
// restart it, and edit its jobs as a person would.
package jenkinstest

import (
	"crypto/rand"
	"maps"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"time"
)

// Options describe a controller. The zero value has no security and every plugin.
type Options struct {
	// ContextPath, such as "/jenkins", is put before every path.
	ContextPath string
	// Reserialize makes config.xml come back as Jenkins 2.568 and later write it,
	// not as the echo of older versions.
	Reserialize bool
	// Version is the release that it claims to be; "" means 2.568.2.
	Version string
	// Latency delays every reply.
	Latency time.Duration
	// TLS serves https, with a certificate that no authority has signed.
	TLS bool
	// User turns security on. Requests with Token need no crumb; those with Password do.
	User, Token, Password string
	// NoCrumbs turns the protection against request forgery off.
	NoCrumbs bool
	// MissingPlugins names plugins that are not installed, by id.
	MissingPlugins []string
	// HidePlugins answers 403 for the list of plugins.
	HidePlugins bool
	// RetryAtOnce puts "Retry-After: 0" in each reply, so that a client does not wait after a 503.
	RetryAtOnce bool
}

// Fault is something that goes wrong with one request.
type Fault int

// The faults.
const (
	NoFault Fault = iota
	// Unavailable answers 503 and does nothing.
	Unavailable
	// ServerError answers 500 and does nothing.
	ServerError
	// DropRequest closes the connection and does nothing.
	DropRequest
	// DropReply does the work, then closes the connection.
	DropReply
	// ExpireCrumbs ends all sessions first.
	ExpireCrumbs
	// Restart ends all sessions, renames the cookie and answers 503.
	Restart
	// Starting answers as Jenkins does while it loads its jobs: 401 to any
	// credentials, and 503 to a request without them.
	Starting
	// TooManyRequests answers 429 and does nothing, as a proxy would.
	TooManyRequests
)

// Job is a job's state.
type Job struct {
	Name string
	// Config is what was posted, or written at the last save.
	Config      string
	Description string
	Disabled    bool
	// Builds counts the builds, and Result is that of the last finished one.
	Builds           int
	Result           string
	Building, Queued bool
	// SuccessTook is the duration of the last successful or unstable build; 0 means that there is none.
	SuccessTook time.Duration
	// Parameters is the query of the last request to build.
	Parameters string
	// Vetoed makes the queue refuse the job, as a plugin can.
	Vetoed bool
	// HearsPullRequests says that the job was enabled when its pull request trigger was last loaded.
	HearsPullRequests bool

	// parameterized says that the job defines parameters.
	parameterized bool
}

// view is a view's state.
type view struct {
	class       string
	config      string
	description string
}

// Server is a running controller.
type Server struct {
	// URL includes the context path.
	URL string
	// HTTP is the listener, for its Close and its Certificate.
	HTTP *httptest.Server

	opts Options
	// instance tells this server from all others.
	instance string

	// mu guards the rest, and is held for the whole of each request.
	mu          sync.Mutex
	jobs        map[string]*Job // by jobKey
	views       map[string]*view
	sessions    map[string]bool
	restarts    int
	lastID      int // of a session or an item in the queue
	requests    []string
	chooseFault func(*http.Request) Fault
	facilities  Facilities
	flaws       Flaws
}

// New starts a controller with no jobs and the view "all".
func New(opts Options) *Server {
	all := &view{class: "hudson.model.AllView", config: "<hudson.model.AllView/>"}
	s := &Server{
		opts:     opts,
		instance: rand.Text(),
		jobs:     map[string]*Job{},
		views:    map[string]*view{"all": all},
		sessions: map[string]bool{},
	}

	// Handlers read URL, which is known only once the server listens.
	s.mu.Lock()
	defer s.mu.Unlock()
	s.HTTP = httptest.NewUnstartedServer(http.HandlerFunc(s.serve))
	if opts.TLS {
		s.HTTP.StartTLS()
	} else {
		s.HTTP.Start()
	}
	s.URL = s.HTTP.URL + opts.ContextPath
	return s
}

// SetFaults makes choose decide the fate of each request, one at a time; nil ends the faults.
func (s *Server) SetFaults(choose func(*http.Request) Fault) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.chooseFault = choose
}

// Requests returns, and forgets, the requests so far, as "METHOD /path?query".
func (s *Server) Requests() []string {
	s.mu.Lock()
	defer s.mu.Unlock()

	requests := s.requests
	s.requests = nil
	return requests
}

// Jobs returns a copy of the jobs, by name.
func (s *Server) Jobs() map[string]Job {
	s.mu.Lock()
	defer s.mu.Unlock()

	jobs := make(map[string]Job, len(s.jobs))
	for _, job := range s.jobs {
		jobs[job.Name] = *job
	}
	return jobs
}

// Edit changes a job, which is made if need be. A changed Config is loaded as if it had been posted.
func (s *Server) Edit(name string, change func(*Job)) error {
	s.mu.Lock()
	defer s.mu.Unlock()

	job := s.jobs[jobKey(name)]
	if job == nil {
		job = &Job{Name: name, Config: "<project/>"}
		s.jobs[jobKey(name)] = job
	}

	before := job.Config
	change(job)
	if job.Config == before {
		return nil
	}
	return s.load(job, []byte(job.Config))
}

// jobKey is the same for names that differ only in case.
func jobKey(name string) string { return strings.ToLower(name) }

func (s *Server) sortedJobs() []*Job {
	jobs := make([]*Job, 0, len(s.jobs))
	for _, key := range slices.Sorted(maps.Keys(s.jobs)) {
		jobs = append(jobs, s.jobs[key])
	}
	return jobs
}

func (s *Server) nextID() int {
	s.lastID++
	return s.lastID
}
