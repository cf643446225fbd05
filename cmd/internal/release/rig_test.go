package release

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/lint"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

const rules = `
boost: {ubuntu: [libboost-dev]}
torch: {ubuntu: {pip: [torch]}}
nothing: {ubuntu: []}
`

var noble = config.Target{OS: "ubuntu", Code: "noble", Arch: "amd64"}

// rig is a base, a farm on it and a workspace, side by side in one folder.
type rig struct {
	*testing.T
	dir, farm, src string
}

// baseFiles returns the distribution "test". Its repository "suite" has the packages suite and suite_core.
// None of its repositories exists, and the cache lacks the manifest of "uncached".
func baseFiles(more ...string) ft.Files {
	packages := map[string][]string{"ros_workspace": nil, "official": {"suite_core"}, "suite": nil, "suite_core": nil}
	for _, pkg := range more {
		packages[pkg] = nil
	}

	const release = "url: 'file:///nowhere.git', version: 1.0.0-2, tags: {release: 'release/test/{package}/{version}'}"
	entries := "suite: {release: {packages: [suite, suite_core], " + release + "}}, " +
		"uncached: {release: {" + release + "}, status: odd}"
	manifests := ""
	for pkg, dependencies := range packages {
		manifests += "  " + pkg + ": '" + ft.Manifest(pkg, "1.0.0", dependencies...) + "'\n"
		if !strings.HasPrefix(pkg, "suite") {
			entries += ", " + pkg + ": {release: {" + release + "}}"
		}
	}
	distribution := "{type: distribution, version: 2, release_platforms: {ubuntu: [noble, resolute], rhel: ['9']}, " +
		"repositories: {" + entries + "}}\n"
	return ft.Files{
		"base/index.yaml": "{type: index, version: 4, distributions: {test: {distribution: [distribution.yaml], " +
			"distribution_cache: cache.yaml, distribution_type: ros2, python_version: 3}}}\n",
		"base/distribution.yaml": distribution,
		"base/cache.yaml": "type: cache\nversion: 2\nname: test\ndistribution_file:\n- " + distribution +
			"release_package_xmls:\n" + manifests,
		"base/rules.yaml": rules,
	}
}

// newBase returns a rig that has no farm yet.
func newBase(t *testing.T) (*rig, Base) {
	dir := ft.Must(realPath(t.TempDir()))(t)
	r := &rig{T: t, dir: dir, farm: dir + "/my farm", src: dir + "/src"}
	ft.OK(t, baseFiles().WriteTo(dir))
	return r, Base{
		Distro:  "test",
		Targets: []config.Target{noble},
		From:    dir + "/base/index.yaml",
		Apt:     "http://127.0.0.1:9/apt",
		AptKey:  "none",
		Rosdep:  []string{dir + "/base/rules.yaml"},
	}
}

func newRig(t *testing.T) *rig {
	ft.NeedPython(t, "bloom")
	r, base := newBase(t)
	ft.OK(t, Init(t.Context(), r.farm, base))
	return r
}

func (r *rig) write(files ft.Files) { ft.OK(r, files.WriteTo(r.src)) }

// release returns "PACKAGE VERSION: REASON" for each new release.
func (r *rig) release(request Request) (*Result, []string) {
	r.Helper()
	request.Farm = r.farm
	result := ft.Must(Run(r.Context(), request))(r)
	var lines []string
	for _, p := range result.Released {
		lines = append(lines, p.Package+" "+p.Version+": "+p.Reason)
	}
	return result, lines
}

func (r *rig) wantReleases(want ...string) *Result {
	r.Helper()
	result, got := r.release(Request{Paths: []string{r.src}})
	same(r.T, want, got)
	return result
}

// wantRefusal also checks that the farm stays as it was.
func (r *rig) wantRefusal(request Request, wants ...string) {
	r.Helper()
	before := ft.ReadFiles(r, r.farm)
	request.Farm = r.farm
	_, err := Run(r.Context(), request)
	ft.Contains(r, describe(diag.Errors(err)), wants...)
	same(r.T, before, ft.ReadFiles(r, r.farm))
}

// show returns a file as a release repository has it.
func (r *rig) show(pkg, tag, name string) string {
	r.Helper()
	return ft.Git(r, filepath.Join(r.farm, repositoryFolder(pkg)), "show", tag+":"+name)
}

func (r *rig) edit(name, old, replacement string) {
	r.Helper()
	text := ft.Must(os.ReadFile(filepath.Join(r.farm, name)))(r)
	ft.OK(r, ft.Files{name: string(text)}.Edit(name, old, replacement).WriteTo(r.farm))
}

func describe(diagnostics []diag.Diagnostic) string {
	var lines []string
	for _, d := range diagnostics {
		lines = append(lines, d.Error())
	}
	return strings.Join(lines, "\n")
}

// warningsOf returns those that validate would give.
func warningsOf(plan, inspected *planner.Plan) string {
	concernsAgents := func(d diag.Diagnostic) bool { return d.Code == planner.LocalPathWarning }
	return describe(slices.DeleteFunc(append(lint.Check(plan), lint.Warnings(inspected)...), concernsAgents))
}

func same[T any](t *testing.T, want, got T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("-want +got:\n%s", diff)
	}
}

// packageIn returns the files of a package, given as "NAME VERSION DEPENDENCY...".
func packageIn(dir, description string, more ft.Files) ft.Files {
	words := strings.Fields(description)
	xml := strings.ReplaceAll(ft.Manifest(words[0], words[1], words[2:]...), "><", ">\n<")
	all := ft.Files{manifestName: xml}
	maps.Copy(all, more)

	files := ft.Files{}
	for name, text := range all {
		files[filepath.Join(dir, name)] = text
	}
	return files
}
