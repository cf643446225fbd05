package templates_test

import (
	"bytes"
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/templates"
	"github.com/rosfarm/rosfarm/templates/outdir"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

var update = flag.Bool("update", false, "rewrite the golden files")

func fullFarm(t testing.TB) *planner.Plan {
	return ft.Plan(t, ft.Path("testdata/farms/full/index.yaml"))
}

func renderer(t testing.TB) *templates.Renderer { return ft.Must(templates.New(""))(t) }

func render(t testing.TB, job *planner.Job) []byte { return ft.Must(renderer(t).Job(nil, job))(t).XML }

func TestGolden(t *testing.T) {
	plan, r := fullFarm(t), renderer(t)
	got := map[string]string{}
	seen := map[string]bool{}
	for _, job := range plan.Jobs {
		// One job of each type, format, documentation type, scope and version control system.
		kind := string(job.Type) + job.Format + string(job.Scope)
		if job.Checkout != nil && job.Type != planner.DocJob {
			kind += job.Checkout.Type
		}
		if job.Type == planner.DocJob || job.Type == planner.IndependentDocJob || job.Type == planner.CIJob {
			kind += job.Build
		}
		if !seen[kind] {
			seen[kind], got[job.Name+".xml"] = true, string(ft.Must(r.Job(nil, job))(t).XML)
		}
	}
	for _, view := range plan.Views {
		if slices.Contains([]string{"Fbin_uN64", "Fdev", "Manage", "Queue"}, view.Name) {
			got["view-"+view.Name+".xml"] = string(ft.Must(r.View(plan.Farm, view))(t).XML)
		}
	}
	dir := ft.Path("testdata/golden")
	if *update {
		ft.OK(t, os.RemoveAll(dir))
		ft.OK(t, ft.Files(got).WriteTo(dir))
	}
	want := map[string]string{}
	for _, entry := range ft.Must(os.ReadDir(dir))(t) {
		want[entry.Name()] = string(ft.Must(os.ReadFile(filepath.Join(dir, entry.Name())))(t))
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("the jobs changed; if that is meant, run \"make golden\"\n%s", diff)
	}
}

var sharedFarms = []struct{ index, expected, only string }{
	{"jazzy/buildfarm", "jazzy/expected.jsonl.gz", "^.(src|bin|dev|pr|doc)"},
	{"jazzy/buildfarm", "jazzy/expected-ci.jsonl.gz", "^Jci"},
	{"noetic/buildfarm", "noetic/expected.jsonl.gz", "^.(src|bin|dev|pr|doc)"},
	{"rep141", "rep141/expected.jsonl.gz", "^.(src|bin|dev|pr|doc)"},
}

func TestParity(t *testing.T) {
	ft.Need(t, "python3")
	for _, farm := range sharedFarms {
		t.Run(farm.expected, func(t *testing.T) {
			t.Parallel()
			plan, dir, only := ft.Plan(t, ft.Shared(t, "farms/"+farm.index+"/index.yaml")), t.TempDir(), regexp.MustCompile(farm.only)
			plan.Jobs = slices.DeleteFunc(plan.Jobs, func(j *planner.Job) bool { return !only.MatchString(j.Name) })
			ft.Must(outdir.Write(t.Context(), dir, plan, renderer(t)))(t)
			out := ft.Run(t, "", "python3", ft.Shared(t, "tools/jobfacts"), "compare", dir, ft.Shared(t, "farms/"+farm.expected), "--only", farm.only)
			ft.Contains(t, out, " jobs expected, 0 differences")
		})
	}
}

func TestSkeletonsGiveWhatTheTemplatesGive(t *testing.T) {
	check := func(t *testing.T, plan *planner.Plan, every int) {
		fast, slow := renderer(t), renderer(t).WithoutSkeletons()
		for i := 0; i < len(plan.Jobs); i += every {
			if job := plan.Jobs[i]; !bytes.Equal(ft.Must(fast.Job(nil, job))(t).XML, ft.Must(slow.Job(nil, job))(t).XML) {
				t.Fatalf("%s differs", job.Name)
			}
		}
	}
	t.Run("full", func(t *testing.T) { check(t, fullFarm(t), 1) })
	t.Run("placeholder in a setting", func(t *testing.T) {
		check(t, ft.Small("a; b", "jenkins_binary_job_label: ROSFARMSLOT1ROSFARMSLOT").Plan(t), 1)
	})
	for _, farm := range []string{"jazzy", "noetic"} {
		t.Run(farm, func(t *testing.T) { check(t, ft.Plan(t, ft.Shared(t, "farms/"+farm+"/buildfarm/index.yaml")), 23) })
	}
}

func TestGroovyIsConstant(t *testing.T) {
	used := map[string]bool{}
	for _, job := range fullFarm(t).Jobs {
		for _, script := range ft.Texts(t, render(t, job), "script") {
			used[script] = true
		}
	}
	files := map[string]bool{}
	for _, path := range ft.Must(filepath.Glob("files/groovy/*"))(t) {
		files[string(ft.Must(os.ReadFile(path))(t))] = true
	}
	if diff := cmp.Diff(files, used); diff != "" {
		t.Errorf("the scripts in jobs are not exactly the files:\n%s", diff)
	}
}

func TestOverrides(t *testing.T) {
	job := ft.Small("a", "jenkins_binary_job_label: x & 'y'").Plan(t).Job(ft.Binary("a"))
	try := func(files ft.Files) (templates.Document, error) {
		r, err := templates.New(filepath.Dir(files.Write(t)))
		if err != nil {
			return templates.Document{}, err
		}
		return r.Job(nil, job)
	}
	doc := ft.Must(try(ft.Files{"shell/binary-deb.sh": `{{if eq .Package "a"}}echo {{.Label}}{{end}}`}))(t)
	ft.Contains(t, ft.Texts(t, doc.XML, "command"), `echo 'x & '\''y'\'''`, "docker info")

	for want, files := range map[string]ft.Files{
		`did you mean "prepare.sh"`: {"prepar.sh": ""},
		"malformed XML":             {"wrappers.xml": "<open>"},
		"no <description>":          {"project.xml": "<project/>"},
		"mail.xml:1":                {"mail.xml": "{{if}}"},
		"NoSuchField":               {"prepare.sh": "{{.NoSuchField}}"},
	} {
		_, err := try(files)
		ft.Contains(t, err, want)
	}
}

func TestPlugins(t *testing.T) {
	plan := ft.Small("a", "").Plan(t)
	got := ft.Must(renderer(t).Job(nil, plan.Job(ft.Binary("a"))))(t).Plugins()
	want := "description-setter groovy jobrequeue parameterized-trigger publish-over publish-over-ssh script-security ssh-agent timestamper"
	if strings.Join(got, " ") != want {
		t.Errorf("a plain binary job needs %v", got)
	}
}
