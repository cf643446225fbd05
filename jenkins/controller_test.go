package jenkins

import (
	"context"
	"fmt"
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

func newDouble(t *testing.T, opts jenkinstest.Options) controller {
	server := jenkinstest.New(opts)
	t.Cleanup(server.HTTP.Close)
	client := ft.Must(NewClient(server.URL, ClientOptions{Credentials: Credentials{opts.User, opts.Password + opts.Token}, Pause: time.Millisecond}))(t)
	return controller{client, t, server}
}

// onEachController runs a scenario against both behaviours of the double, and
// against the controller at ROSFARM_TEST_JENKINS if that is set.
func onEachController(t *testing.T, scenario func(*testing.T, controller)) {
	for name, opts := range map[string]jenkinstest.Options{
		"echoing":        {User: "admin", Token: "token", NoCrumbs: true},
		"re-serialising": {User: "admin", Password: "password", ContextPath: "/ci", Reserialize: true},
	} {
		t.Run(name, func(t *testing.T) { scenario(t, newDouble(t, opts)) })
	}
	address := os.Getenv("ROSFARM_TEST_JENKINS")
	if address == "" {
		return
	}
	t.Run("live", func(t *testing.T) {
		c := controller{Client: ft.Must(NewClient(address, ClientOptions{Credentials: ft.Must(FindCredentials(address))(t)}))(t), t: t}
		if names := c.names(); len(names) > 0 {
			t.Fatalf("the live controller must have no jobs, but has %s", names[0])
		}
		t.Cleanup(c.empty)
		scenario(t, c)
	})
}

// empty removes what a scenario left on a controller that had no jobs before.
func (c controller) empty() {
	ctx := context.Background()
	present := ft.Must(c.list(ctx, "jobs[name],views[name,description]"))(c.t)
	for _, job := range present.Jobs {
		ft.Must(c.post(ctx, pathOf(Job, job.Name)+"/doDelete", nil))(c.t)
	}
	for _, view := range present.Views {
		if _, ours := templates.ParseMarker(view.Name, view.Description); ours {
			ft.Must(c.post(ctx, pathOf(View, view.Name)+"/doDelete", nil))(c.t)
		}
	}
}

func (c controller) names() []string {
	var names []string
	for _, job := range ft.Must(c.list(c.t.Context(), "jobs[name]"))(c.t).Jobs {
		names = append(names, job.Name)
	}
	return names
}

func (c controller) xml(name string) string {
	return string(ft.Must(c.config(c.t.Context(), Job, name))(c.t))
}

func (c controller) create(name, description string) {
	ft.Must(c.post(c.t.Context(), "/createItem?name="+url.QueryEscape(name), []byte("<project><description>"+description+"</description></project>")))(c.t)
}

func (c controller) edit(name, old, replacement string) {
	ft.Contains(c.t, c.xml(name), old)
	ft.Must(c.post(c.t.Context(), pathOf(Job, name)+"/config.xml", []byte(strings.Replace(c.xml(name), old, replacement, 1))))(c.t)
}

// builds leaves out the management jobs, whose timers would run on a live controller.
var builds = planner.Filter{Kinds: []config.Kind{config.Release, config.Source}}

func (c controller) compare(files ft.Files, filter planner.Filter, opts Options) *Comparison {
	c.t.Helper()
	plan := ft.Must(ft.TryPlan(c.t, files.Write(c.t), filter))(c.t)
	return ft.Must(Compare(c.t.Context(), c.Client, plan, ft.Must(templates.New(""))(c.t), opts))(c.t)
}

// apply returns what it changed, as sorted "action name" lines.
func (c controller) apply(files ft.Files, opts Options) []string {
	c.t.Helper()
	comparison := c.compare(files, builds, opts)
	ft.OK(c.t, comparison.Apply(c.t.Context(), nil))
	return lines(comparison)
}

func lines(c *Comparison) []string {
	var out []string
	for _, change := range c.Changes {
		out = append(out, fmt.Sprint(change.Action, " ", change.Name))
	}
	slices.Sort(out)
	return out
}

func expect(t *testing.T, got []string, want ...string) {
	t.Helper()
	if slices.Sort(want); !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func dev(repository string) string { return "Tdev__" + repository + "__ubuntu_noble_amd64" }

// jobsOf returns the lines for one action on all of a package's jobs.
func jobsOf(action Action, pkg string) []string {
	return []string{string(action) + " " + ft.Binary(pkg), string(action) + " " + dev(pkg), string(action) + " " + ft.Source(pkg)}
}
