package xstream_test

import (
	"encoding/json"
	"flag"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rosfarm/rosfarm/jenkins/internal/javasource"
	"github.com/rosfarm/rosfarm/jenkins/internal/xmltree"
	"github.com/rosfarm/rosfarm/jenkins/internal/xstream"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/templates"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

var update = flag.Bool("update", false, "rewrite classes.json from JENKINS_SOURCES")

// plans are the full farm, and others for what that lacks. TestEveryBranchIsReached
// shows that together they hold all that the templates can write.
func plans(t *testing.T) []*planner.Plan {
	globalCI := ft.Small("a", "")
	globalCI["index.yaml"] += "ci_builds: {nightly: ci.yaml}\n"
	globalCI["ci.yaml"] = `type: ci-build
version: 1
repos_files: [https://example.org/all.repos]
targets: {ubuntu: {noble: {amd64: }}}
`
	return []*planner.Plan{ft.Plan(t, ft.Path("testdata/farms/full/index.yaml")), globalCI.Plan(t), ft.PrivateFarm(t).Plan(t)}
}

// documents renders every job and view of the plans.
func documents(t *testing.T, overrides string) [][]byte {
	renderer := ft.Must(templates.New(overrides))(t)

	var all [][]byte
	for _, plan := range plans(t) {
		for _, job := range plan.Jobs {
			all = append(all, ft.Must(renderer.Job(nil, job))(t).XML)
		}
		for _, view := range plan.Views {
			all = append(all, ft.Must(renderer.View(plan.Farm, view))(t).XML)
		}
	}
	return all
}

func parseXML(t *testing.T, document []byte) *xmltree.Node {
	t.Helper()
	root, _, err := xmltree.Parse(document)
	ft.OK(t, err)
	return root
}

// expectAllKept fails for each element that Jenkins would lose, or return as something else.
func expectAllKept(t *testing.T, classes xstream.Classes) {
	problems := map[string]bool{}
	for _, document := range documents(t, "") {
		loaded := parseXML(t, document)
		for _, lost := range ft.Must(xstream.Load(loaded, classes))(t) {
			problems["Jenkins loses "+lost] = true
		}
		for _, difference := range xmltree.Diff(loaded, parseXML(t, document)) {
			problems["--verify would never be done with "+difference.Path] = true
		}
	}

	for _, problem := range slices.Sorted(maps.Keys(problems)) {
		t.Error(problem)
	}
}

func TestRecordedClassesKeepEverything(t *testing.T) {
	expectAllKept(t, xstream.Recorded)
	if t.Failed() {
		t.Log(`if the templates use a new class, record it with "make conform"; see docs/conformance.md`)
	}
}

func TestSources(t *testing.T) {
	folder := os.Getenv("JENKINS_SOURCES")
	if folder == "" {
		t.Skip("JENKINS_SOURCES is not set; see docs/conformance.md")
	}
	sources := ft.Must(javasource.Open(os.DirFS(folder)))(t)

	used := map[string]*xstream.Class{}
	expectAllKept(t, func(name string) *xstream.Class {
		if used[name] == nil {
			used[name] = sources.Class(name)
		}
		return used[name]
	})
	ft.OK(t, sources.Err())
	if t.Failed() {
		return
	}

	found := formatClasses(t, used)
	if *update {
		ft.OK(t, os.WriteFile("classes.json", []byte(found), 0o644))
	}
	recorded := string(ft.Must(os.ReadFile("classes.json"))(t))
	if diff := cmp.Diff(recorded, found); diff != "" {
		t.Errorf("everything fits, but classes.json is out of date; run \"make conform\"\n%s", diff)
	}
}

// formatClasses returns JSON with one class a line.
func formatClasses(t *testing.T, classes map[string]*xstream.Class) string {
	var lines []string
	for _, name := range slices.Sorted(maps.Keys(classes)) {
		class := ft.Must(json.Marshal(classes[name]))(t)
		lines = append(lines, `"`+name+`": `+string(class))
	}
	return "{\n" + strings.Join(lines, ",\n") + "\n}\n"
}
