package jenkins

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/templates"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// controller is the double or a live Jenkins. Scenarios reach both through the client alone.
type controller struct {
	*Client
	t *testing.T
	// double is nil for a live Jenkins.
	double *jenkinstest.Server
}

// connectTo returns a controller whose client hardly pauses between tries.
func connectTo(t *testing.T, address string, credentials Credentials) controller {
	client, err := NewClient(address, ClientOptions{Credentials: credentials, Pause: time.Millisecond})
	ft.OK(t, err)
	return controller{Client: client, t: t}
}

func newDouble(t *testing.T, opts jenkinstest.Options) controller {
	server := jenkinstest.New(opts)
	t.Cleanup(server.HTTP.Close)

	c := connectTo(t, server.URL, Credentials{User: opts.User, Secret: cmp.Or(opts.Token, opts.Password)})
	c.double = server
	return c
}

// newLive returns a real controller, which must have no jobs and is emptied afterwards.
func newLive(t *testing.T, address string) controller {
	credentials, err := FindCredentials(address)
	ft.OK(t, err)
	client, err := NewClient(address, ClientOptions{Credentials: credentials})
	ft.OK(t, err)

	c := controller{Client: client, t: t}
	if names := c.names(); len(names) > 0 {
		t.Fatalf("the live controller must have no jobs, but has %s", names[0])
	}
	t.Cleanup(c.empty)
	return c
}

// onEachController runs a scenario against both behaviours of the double, and
// against the controller at ROSFARM_TEST_JENKINS if that is set.
func onEachController(t *testing.T, scenario func(*testing.T, controller)) {
	t.Run("echoing", func(t *testing.T) {
		opts := jenkinstest.Options{User: "admin", Token: "token", NoCrumbs: true, Version: "2.541.3"}
		scenario(t, newDouble(t, opts))
	})
	t.Run("re-serialising", func(t *testing.T) {
		opts := jenkinstest.Options{User: "admin", Password: "password", ContextPath: "/ci", Reserialize: true}
		scenario(t, newDouble(t, opts))
	})
	if address := os.Getenv("ROSFARM_TEST_JENKINS"); address != "" {
		t.Run("live", func(t *testing.T) { scenario(t, newLive(t, address)) })
	}
}

// empty removes what a scenario left on a controller that had no jobs before.
func (c controller) empty() {
	ctx := context.Background() // the test's own has ended by now
	present, err := c.wire.List(ctx, "jobs[name],views[name,description]")
	ft.OK(c.t, err)

	remove := func(object Object, name string) {
		ft.OK(c.t, c.wire.Write(ctx, pathOf(object, name)+"/doDelete", nil, notYet))
	}
	for _, job := range present.Jobs {
		remove(Job, job.Name)
	}
	for _, view := range present.Views {
		if _, ours := templates.ParseMarker(view.Name, view.Description); ours {
			remove(View, view.Name)
		}
	}
}

// names lists the controller's jobs.
func (c controller) names() []string {
	c.t.Helper()
	present, err := c.wire.List(c.t.Context(), "jobs[name]")
	ft.OK(c.t, err)

	var names []string
	for _, job := range present.Jobs {
		names = append(names, job.Name)
	}
	return names
}

// xml returns a job's config.xml.
func (c controller) xml(name string) string {
	c.t.Helper()
	xml, err := c.wire.Config(c.t.Context(), pathOf(Job, name))
	ft.OK(c.t, err)
	return string(xml)
}

func (c controller) postByHand(path string, body []byte) {
	c.t.Helper()
	ft.OK(c.t, c.wire.Write(c.t.Context(), path, body, notYet))
}

// notYet takes a write whose reply was lost for one that did not arrive.
func notYet() (bool, error) { return false, nil }

// create makes a job as a person or another tool would.
func (c controller) create(name, description string) {
	c.t.Helper()
	xml := "<project><description>" + description + "</description></project>"
	c.postByHand("/createItem?name="+url.QueryEscape(name), []byte(xml))
}

// edit replaces text that must be in a job's config.xml, as a person would.
func (c controller) edit(name, old, replacement string) {
	c.t.Helper()
	xml := c.xml(name)
	ft.Contains(c.t, xml, old)
	c.postByHand(pathOf(Job, name)+"/config.xml", []byte(strings.Replace(xml, old, replacement, 1)))
}

func newRenderer(t *testing.T) *templates.Renderer {
	t.Helper()
	renderer, err := templates.New("")
	ft.OK(t, err)
	return renderer
}

// builds leaves out the management jobs, whose timers would run on a live controller.
var builds = planner.Filter{Kinds: []config.Kind{config.Release, config.Source}}

func (c controller) compare(files ft.Files, filter planner.Filter, opts Options) *Comparison {
	c.t.Helper()
	plan, err := ft.TryPlan(c.t, files.Write(c.t), filter)
	ft.OK(c.t, err)
	comparison, err := Compare(c.t.Context(), c.Client, plan, newRenderer(c.t), opts)
	ft.OK(c.t, err)
	return comparison
}

// apply applies a farm's builds, which must succeed, and returns what it changed.
func (c controller) apply(files ft.Files, opts Options) []string {
	c.t.Helper()
	comparison := c.compare(files, builds, opts)
	ft.OK(c.t, comparison.Apply(c.t.Context(), nil))
	return changesOf(comparison)
}

// tryApply applies a whole plan, and may fail.
func (c controller) tryApply(ctx context.Context, plan *planner.Plan, opts Options) error {
	comparison, err := Compare(ctx, c.Client, plan, newRenderer(c.t), opts)
	if err != nil {
		return err
	}
	return comparison.Apply(ctx, nil)
}

// failRequests gives a fault to each request whose "METHOD /path?query" contains the text.
func (c controller) failRequests(text string, fault jenkinstest.Fault) {
	c.double.SetFaults(func(r *http.Request) jenkinstest.Fault {
		if strings.Contains(r.Method+" "+r.URL.RequestURI(), text) {
			return fault
		}
		return jenkinstest.NoFault
	})
}

// writes returns the writes among the double's requests, and forgets all requests.
func (c controller) writes() []string {
	isRead := func(request string) bool { return strings.HasPrefix(request, "GET ") }
	return slices.DeleteFunc(c.double.Requests(), isRead)
}

func (c controller) forgetRequests() { c.double.Requests() }

// changesOf returns a comparison's changes as "action name" lines.
func changesOf(c *Comparison) []string {
	var lines []string
	for _, change := range c.Changes {
		lines = append(lines, fmt.Sprint(change.Action, " ", change.Name))
	}
	return lines
}

// expect checks that got holds exactly the wanted lines, in any order.
func expect(t *testing.T, got []string, want ...string) {
	t.Helper()
	got = slices.Sorted(slices.Values(got))
	want = slices.Sorted(slices.Values(want))
	if !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func expectNone(t *testing.T, got []string) {
	t.Helper()
	if len(got) > 0 {
		t.Errorf("got %q, want nothing", got)
	}
}

// devJob returns the name of a repository's commit job in a Small farm.
func devJob(repository string) string { return "Tdev__" + repository + "__ubuntu_noble_amd64" }

// onAllJobs returns the lines for one action on all of a package's jobs.
func onAllJobs(action Action, pkg string) []string {
	verb := string(action) + " "
	return []string{verb + ft.Source(pkg), verb + ft.Binary(pkg), verb + devJob(pkg)}
}
