package jenkins

import (
	"context"
	"encoding/pem"
	"errors"
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/templates"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func (c controller) try(ctx context.Context, plan *planner.Plan, opts Options) error {
	comparison, err := Compare(ctx, c.Client, plan, ft.Must(templates.New(""))(c.t), opts)
	if err != nil {
		return err
	}
	return comparison.Apply(ctx, nil)
}

func writes(requests []string) []string {
	return slices.DeleteFunc(requests, func(r string) bool { return strings.HasPrefix(r, "GET ") })
}

// TestFaultSchedules moves a controller from one farm to another through seeded
// faults, with runs that are cut short at a random request.
func TestFaultSchedules(t *testing.T) {
	before := ft.Small("a; b: a; c: b; gone", "").Plan(t)
	after := ft.Small("a; b: a; c: b; new: c", "package_blacklist: [b]\njenkins_source_job_timeout: 5").Plan(t)
	faults := []jenkinstest.Fault{jenkinstest.Unavailable, jenkinstest.DropReply, jenkinstest.DropRequest, jenkinstest.ExpireCrumbs, jenkinstest.Restart, jenkinstest.ServerError}
	for seed := range uint64(12) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			c := newDouble(t, jenkinstest.Options{User: "u", Password: "p", Reserialize: seed%2 == 0})
			c.create("foreign", "keep me")
			foreign := c.double.Jobs()["foreign"]
			random := rand.New(rand.NewPCG(seed, 0))
			for _, plan := range []*planner.Plan{before, after} {
				for run, err := 0, errors.New("not run"); err != nil; run++ {
					if run == 20 {
						t.Fatalf("no convergence: %v", err)
					}
					ctx, kill := context.WithCancel(t.Context())
					c.double.SetFaults(func(*http.Request) jenkinstest.Fault {
						if run < 2 && random.IntN(15) == 0 {
							kill()
						}
						if random.IntN(5) == 0 {
							return faults[random.IntN(len(faults))]
						}
						return jenkinstest.NoFault
					})
					err = c.try(ctx, plan, Options{Prune: true})
					kill()
				}
			}
			c.double.SetFaults(nil)
			jobs := c.double.Jobs()
			if jobs["foreign"] != foreign || len(jobs) != len(after.Jobs)+1 {
				t.Errorf("%d jobs for %d planned; the foreign one is %+v", len(jobs), len(after.Jobs), jobs["foreign"])
			}
			expect(t, lines(ft.Must(Compare(t.Context(), c.Client, after, ft.Must(templates.New(""))(t), Options{Verify: true, Prune: true}))(t)))
		})
	}
}

func TestRequests(t *testing.T) {
	c, farm := newDouble(t, jenkinstest.Options{Latency: time.Millisecond}), ft.Small("z; y: z; x: y; w: x", "")
	c.compare(farm, builds, Options{Diffs: true, Verify: true, Prune: true})
	expect(t, writes(c.double.Requests()))

	c.apply(farm, Options{})
	created := writes(c.double.Requests())
	for _, job := range farm.Plan(t).Jobs {
		for _, upstream := range job.Upstream {
			if slices.Index(created, "POST /createItem?name="+upstream) > slices.Index(created, "POST /createItem?name="+job.Name) {
				t.Errorf("%s was created before %s", job.Name, upstream)
			}
		}
	}
	c.apply(farm, Options{})
	if requests := c.double.Requests(); len(requests) != 1 {
		t.Errorf("a run with nothing to do sent %q", requests)
	}
}

func TestLostReplyIsSettledByReading(t *testing.T) {
	c := newDouble(t, jenkinstest.Options{})
	c.double.SetFaults(func(r *http.Request) jenkinstest.Fault {
		if r.Method == http.MethodPost {
			return jenkinstest.DropReply
		}
		return jenkinstest.NoFault
	})
	for _, step := range []struct {
		farm  ft.Files
		prune bool
	}{{ft.Small("a; b", ""), false}, {ft.Small("a", "jenkins_binary_job_timeout: 1"), false}, {ft.Small("a", ""), true}} {
		if changes, sent := c.apply(step.farm, Options{Prune: step.prune}), writes(c.double.Requests()); len(sent) != len(changes) {
			t.Errorf("%q took %q", changes, sent)
		}
	}
}

func TestFailures(t *testing.T) {
	c, plan := newDouble(t, jenkinstest.Options{}), ft.Small(ft.Many(12), "").Plan(t)
	fail := func(fault jenkinstest.Fault, part string) error {
		c.double.SetFaults(func(r *http.Request) jenkinstest.Fault {
			if strings.Contains(r.Method+r.URL.RequestURI(), part) {
				return fault
			}
			return jenkinstest.NoFault
		})
		return c.try(t.Context(), plan, Options{Prune: true})
	}
	ft.Contains(t, fail(jenkinstest.Unavailable, "POST"), "stopped after 16 requests in a row failed")
	ft.Contains(t, fail(jenkinstest.ServerError, "p003"), "create job "+ft.Source("p003")+": HTTP 500", ft.Binary("p003"), dev("p003"))
	if n := len(c.double.Jobs()); n != len(plan.Jobs)-3 {
		t.Errorf("one bad package left %d of %d jobs", n, len(plan.Jobs))
	}
	c.double.Requests()
	ft.Contains(t, fail(jenkinstest.ServerError, "GET/api/json"), "listing the jobs")
	expect(t, writes(c.double.Requests()))
}

func TestBuildingJobIsNotRetired(t *testing.T) {
	c := newDouble(t, jenkinstest.Options{})
	c.apply(ft.Small("a; b", ""), Options{})
	build := func(j *jenkinstest.Job) { j.Building = true }
	ft.OK(t, c.double.Edit(dev("b"), build))
	comparison := c.compare(ft.Small("a", ""), builds, Options{Prune: true})
	ft.OK(t, c.double.Edit(ft.Binary("b"), build)) // between the comparison and the write
	ft.OK(t, comparison.Apply(t.Context(), nil))
	ft.Contains(t, c.names(), dev("b"), ft.Binary("b"))
	if comparison.Count(Delete, Done) != 1 || comparison.Count(Delete, Skipped) != 1 {
		t.Errorf("%q", lines(comparison))
	}
}

func TestPlugins(t *testing.T) {
	farm := ft.Small("a", "")
	c := newDouble(t, jenkinstest.Options{MissingPlugins: []string{"xunit", "ssh-agent", "plot"}})
	err := c.compare(farm, builds, Options{}).Apply(t.Context(), nil)
	if ft.Contains(t, err, "missing plugins: ssh-agent", "xunit"); strings.Contains(err.Error(), "plot") || len(c.names()) > 0 {
		t.Errorf("%v; jobs %q", err, c.names())
	}
	c = newDouble(t, jenkinstest.Options{HidePlugins: true})
	if comparison := c.compare(farm, builds, Options{}); !comparison.PluginsUnknown || comparison.Apply(t.Context(), nil) != nil {
		t.Error("a 403 is taken for missing plugins")
	}
}

func TestStrangeReplies(t *testing.T) {
	plan := ft.Small("a", "").Plan(t)
	for want, handler := range map[string]http.HandlerFunc{
		"has no list of jobs":  func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "{}") },
		"is not Jenkins' JSON": func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, `{"jobs": [{"name": "cut`) },
		"redirects are not followed": func(w http.ResponseWriter, r *http.Request) {
			if r.Method == http.MethodPost {
				http.Redirect(w, r, "/login", http.StatusFound)
			} else if strings.HasPrefix(r.URL.Path, "/api") {
				fmt.Fprint(w, `{"jobs": []}`)
			} else {
				http.NotFound(w, r)
			}
		},
		"bad REDACTED": func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("X-Error", "bad hunter2")
			w.WriteHeader(http.StatusBadRequest)
		},
	} {
		server := httptest.NewServer(handler)
		client := ft.Must(NewClient(strings.Replace(server.URL, "//", "//me:hunter2@", 1), ClientOptions{}))(t)
		err := controller{Client: client, t: t}.try(t.Context(), plan, Options{})
		if ft.Contains(t, err, want); strings.Contains(fmt.Sprint(err), "hunter2") {
			t.Errorf("the secret is in %v", err)
		}
		server.Close()
	}
}

func TestCustomCA(t *testing.T) {
	c := newDouble(t, jenkinstest.Options{TLS: true})
	_, err := c.list(t.Context(), "jobs[name]")
	ft.Contains(t, err, "--ca-file")
	file := filepath.Join(t.TempDir(), "ca.pem")
	ft.OK(t, os.WriteFile(file, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: c.double.HTTP.Certificate().Raw}), 0o600))
	ft.Must(ft.Must(NewClient(c.URL(), ClientOptions{CAFile: file}))(t).list(t.Context(), "jobs[name]"))(t)
}

func TestCredentials(t *testing.T) {
	home := t.TempDir()
	t.Setenv("HOME", home)
	t.Setenv("JENKINS_USER", "")
	t.Setenv("JENKINS_TOKEN", "")
	ft.OK(t, ft.Files{".buildfarm/jenkins.ini": "[DEFAULT]\nUsername = all\npassword: \"a#b;c%%\"\n\n[http://one.example.org:8080/]\npassword = own\n"}.WriteTo(home))
	check := func(controller string, want Credentials) {
		if got := ft.Must(FindCredentials(controller))(t); got != want {
			t.Errorf("%s: got %s and %s", controller, got.User, got.Secret)
		}
	}
	check("http://one.example.org:8080", Credentials{"all", "own"})
	check("http://two.example.org", Credentials{"all", `"a#b;c%"`})
	t.Setenv("JENKINS_USER", "env")
	t.Setenv("JENKINS_TOKEN", "token")
	check("http://one.example.org:8080", Credentials{"env", "token"})
}

func TestLock(t *testing.T) {
	c := newDouble(t, jenkinstest.Options{})
	unlock := ft.Must(c.Lock(t.Context(), 0))(t)
	if _, err := ft.Must(NewClient(c.URL()+"/", ClientOptions{}))(t).Lock(t.Context(), 0); !errors.Is(err, ErrLocked) {
		t.Errorf("a second run got %v", err)
	}
	ft.Must(newDouble(t, jenkinstest.Options{}).Lock(t.Context(), 0))(t)()
	go unlock()
	ft.Must(c.Lock(t.Context(), time.Minute))(t)()
}
