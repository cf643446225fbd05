package doctor

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/rosfarm/rosfarm/jenkins"
	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	"github.com/rosfarm/rosfarm/jenkins/needs"
	"github.com/rosfarm/rosfarm/planner"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

const token = "11c0ffee-token"

// rig is a small farm, a web server for its files and its repository, and a controller.
type rig struct {
	t          *testing.T
	files      ft.Files
	dir        string
	web        *httptest.Server
	downloads  atomic.Int64
	controller *jenkinstest.Server
	// facilities start as all that the farm needs, other than approvals.
	facilities jenkinstest.Facilities
	connection jenkins.Connection
}

func newRig(t *testing.T, packages, release string, opts jenkinstest.Options) *rig {
	t.Setenv("HOME", t.TempDir())
	t.Setenv("JENKINS_USER", "admin")
	t.Setenv("JENKINS_TOKEN", token)

	r := &rig{t: t, dir: t.TempDir(), controller: newController(t, opts)}
	r.web = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		r.downloads.Add(1)
		http.FileServer(http.Dir(r.dir)).ServeHTTP(w, request)
	}))
	t.Cleanup(r.web.Close)

	r.files = ft.Small(packages, release).
		Edit("index.yaml", "http://127.0.0.1:1", r.controller.URL).
		Edit("index.yaml", "https://example.org", r.web.URL).
		Edit("release.yaml", "http://127.0.0.1:1", r.web.URL)
	r.files["building/dists/noble/Release"] = "Codename: noble\n"
	r.files["building/dists/noble/main/binary-amd64/Packages"] = ""
	r.files["building/dists/noble/main/source/Sources"] = ""

	r.facilities = jenkinstest.Facilities{
		CredentialIDs: []string{"upload", "rosfarm"},
		Agents: []jenkinstest.Agent{
			{Name: "built-in", Labels: []string{"agent_on_master"}, Executors: 2},
			{Name: "builder", Labels: []string{"buildagent"}, Executors: 2},
			{Name: "building_repository", Executors: 1},
		},
	}
	return r
}

func secured() jenkinstest.Options {
	return jenkinstest.Options{User: "admin", Token: token, ContextPath: "/ci"}
}

func newController(t *testing.T, opts jenkinstest.Options) *jenkinstest.Server {
	server := jenkinstest.New(opts)
	t.Cleanup(server.HTTP.Close)
	return server
}

// source writes the files as they are now.
func (r *rig) source() needs.Source {
	ft.OK(r.t, r.files.WriteTo(r.dir))
	return needs.Source{Index: filepath.Join(r.dir, "index.yaml")}
}

func (r *rig) load() *needs.Farm {
	return ft.Must(needs.Load(r.t.Context(), r.source()))(r.t)
}

func (r *rig) apply() {
	farm := r.load()
	load := func(context.Context) (*planner.Plan, error) { return farm.Plan, nil }
	ft.Must(jenkins.ApplyFarm(r.t.Context(), load, farm.Renderer, jenkins.ApplyFarmOptions{}))(r.t)
}

// addJob puts a job on the controller as a person or another tool would.
func (r *rig) addJob(name, description string, disabled bool) {
	ft.OK(r.t, r.controller.Edit(name, func(job *jenkinstest.Job) {
		job.Config = fmt.Sprintf("<project><description>%s</description><disabled>%t</disabled></project>",
			description, disabled)
	}))
}

// examine also holds each report against the rules for all findings.
func (r *rig) examine() *Report {
	r.t.Helper()
	r.controller.SetFacilities(r.facilities)
	report := ft.Must(Examine(r.t.Context(), r.source(), r.connection))(r.t)

	for _, finding := range allFindings(report) {
		if (finding.Advice == "") != (finding.Status == OK) {
			r.t.Errorf("just the findings that are not ok need advice: %+v", finding)
		}
	}
	if strings.Contains(fmt.Sprintf("%+v", report), token) {
		r.t.Errorf("the report holds the token:\n%s", text(r.t, report))
	}
	return report
}

func allFindings(report *Report) Findings {
	all := slices.Clone(report.Farm)
	for _, controller := range report.Controllers {
		all = append(all, controller.Findings...)
	}
	return all
}

func text(t *testing.T, report *Report) string {
	var out strings.Builder
	ft.OK(t, report.WriteText(&out, true))
	return out.String()
}

// expect checks that the findings with a status are exactly the wanted ones, each as "check" or "check subject".
func expect(t *testing.T, report *Report, status Status, want ...string) {
	t.Helper()
	var got []string
	for _, finding := range allFindings(report) {
		if finding.Status == status {
			got = append(got, strings.TrimSpace(string(finding.Check)+" "+finding.Subject))
		}
	}
	if !slices.Equal(got, want) {
		t.Errorf("%s:\ngot  %q\nwant %q\n%s", status, got, want, text(t, report))
	}
}
