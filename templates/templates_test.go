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

func renderer(t testing.TB) *templates.Renderer {
	return ft.Must(templates.New(""))(t)
}

func render(t testing.TB, job *planner.Job) []byte {
	return ft.Must(renderer(t).Job(nil, job))(t).XML
}

// variety tells apart the jobs that get a golden file each: by type, format,
// documentation type, scope and version control system.
func variety(job *planner.Job) string {
	key := string(job.Type) + job.Format + string(job.Scope)
	if job.Checkout != nil && job.Type != planner.DocJob {
		key += job.Checkout.Type
	}
	if job.Type == planner.DocJob || job.Type == planner.IndependentDocJob || job.Type == planner.CIJob {
		key += job.Build
	}
	return key
}

func TestGolden(t *testing.T) {
	plan := fullFarm(t)
	r := renderer(t)

	got := map[string]string{}
	seen := map[string]bool{}
	for _, job := range plan.Jobs {
		if seen[variety(job)] {
			continue
		}
		seen[variety(job)] = true
		got[job.Name+".xml"] = string(ft.Must(r.Job(nil, job))(t).XML)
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

// buildJobs matches the names of release, source and doc jobs.
const buildJobs = "^.(src|bin|dev|pr|doc)"

var sharedFarms = []struct{ index, expected, only string }{
	{index: "jazzy/buildfarm", expected: "jazzy/expected.jsonl.gz", only: buildJobs},
	{index: "jazzy/buildfarm", expected: "jazzy/expected-ci.jsonl.gz", only: "^Jci"},
	{index: "noetic/buildfarm", expected: "noetic/expected.jsonl.gz", only: buildJobs},
	{index: "rep141", expected: "rep141/expected.jsonl.gz", only: buildJobs},
}

func TestParity(t *testing.T) {
	ft.Need(t, "python3")
	for _, farm := range sharedFarms {
		t.Run(farm.expected, func(t *testing.T) {
			t.Parallel()
			plan := ft.Plan(t, ft.Shared(t, "farms/"+farm.index+"/index.yaml"))
			only := regexp.MustCompile(farm.only)
			plan.Jobs = slices.DeleteFunc(plan.Jobs, func(j *planner.Job) bool { return !only.MatchString(j.Name) })

			dir := t.TempDir()
			ft.Must(outdir.Write(t.Context(), dir, plan, renderer(t)))(t)

			jobfacts := ft.Shared(t, "tools/jobfacts")
			expected := ft.Shared(t, "farms/"+farm.expected)
			out := ft.Run(t, "", "python3", jobfacts, "compare", dir, expected, "--only", farm.only)
			ft.Contains(t, out, " jobs expected, 0 differences")
		})
	}
}

func TestSkeletonsGiveWhatTheTemplatesGive(t *testing.T) {
	ft.Long(t)
	check := func(t *testing.T, plan *planner.Plan, every int) {
		fast := renderer(t)
		slow := renderer(t).WithoutSkeletons()
		for i := 0; i < len(plan.Jobs); i += every {
			job := plan.Jobs[i]
			got := ft.Must(fast.Job(nil, job))(t)
			want := ft.Must(slow.Job(nil, job))(t)
			if !bytes.Equal(got.XML, want.XML) {
				t.Fatalf("%s differs", job.Name)
			}
		}
	}

	t.Run("full", func(t *testing.T) { check(t, fullFarm(t), 1) })
	t.Run("private", func(t *testing.T) { check(t, ft.PrivateFarm(t).Plan(t), 1) })
	t.Run("placeholder in a setting", func(t *testing.T) {
		check(t, ft.Small("a; b", "jenkins_binary_job_label: ROSFARMSLOT1ROSFARMSLOT").Plan(t), 1)
	})
	for _, farm := range []string{"jazzy", "noetic"} {
		t.Run(farm, func(t *testing.T) {
			index := ft.Shared(t, "farms/"+farm+"/buildfarm/index.yaml")
			check(t, ft.Plan(t, index), 23)
		})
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
	want := "description-setter groovy jobrequeue parameterized-trigger" +
		" publish-over publish-over-ssh script-security ssh-agent timestamper"
	if strings.Join(got, " ") != want {
		t.Errorf("a plain binary job needs %v", got)
	}
}
