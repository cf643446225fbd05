package convert_test

import (
	"encoding/json"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/convert"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/templates"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// converted returns a new folder with the conversion of a file.
func converted(t *testing.T, file string) string {
	t.Helper()
	result := ft.Must(convert.Convert(t.Context(), file, convert.Options{}))(t)
	dir := t.TempDir()
	ft.OK(t, result.Write(dir, false))
	return dir
}

// inRosdistro loads a converted folder with Python's rosdistro, and prints an
// expression for each distribution. The expression may use index, name and file.
func inRosdistro(t *testing.T, dir, expression string) string {
	t.Helper()
	ft.NeedPython(t, "rosdistro")
	const program = `
import sys, rosdistro
index = rosdistro.get_index("file://" + sys.argv[1] + "/index.yaml")
for name in index.distributions:
    file = rosdistro.get_distribution_file(index, name)
    print("<%s>" % eval(sys.argv[2]))
`
	return ft.Run(t, "", ft.Python, "-c", program, dir, expression)
}

var position = regexp.MustCompile(`"position": \{[^}]*\}`)

// repositories returns those of a file's first distribution as JSON, and their
// number. It leaves out what a conversion changes: positions and stacks.
func repositories(t *testing.T, file string) (string, int) {
	t.Helper()
	farm := ft.Must(config.Load(t.Context(), file, config.Options{AnyFile: true}))(t)
	all := farm.Distributions[0].Contents.Repositories
	for _, r := range all {
		r.Stack = nil
	}

	encoded := ft.Must(json.MarshalIndent(all, "", " "))(t)
	return position.ReplaceAllString(string(encoded), ""), len(all)
}

func TestDistributionsSurvive(t *testing.T) {
	ft.Long(t)
	for _, name := range []string{
		"stacks/diamondback.rosdistro",
		"rep133/groovy.yaml",
		"rep133/groovy-devel.yaml",
		"rep137/index.yaml",
		"rep137/hydro/release.yaml",
		"rep141/index.yaml",
	} {
		t.Run(name, func(t *testing.T) {
			file := ft.Shared(t, "formats/"+name)
			before, count := repositories(t, file)
			if count < 40 {
				t.Fatalf("only %d repositories are read", count)
			}

			dir := converted(t, file)
			after, _ := repositories(t, dir+"/index.yaml")
			if before != after {
				t.Error(cmp.Diff(before, after))
			}
			ft.Contains(t, inRosdistro(t, dir, "len(file.repositories)"), fmt.Sprintf("<%d>", count))
		})
	}
}

func TestTarReleaseKeepsItsType(t *testing.T) {
	ft.Long(t)
	const release = "{type: tar, url: 'http://example.org/a.tar.gz', version: 1.0.0-1, tags: {release: a}}"

	for format, file := range map[string]string{
		"REP 143":              "type: distribution\nversion: 2\nrepositories: {a: {release: " + release + "}}",
		"REP 137":              "type: release\nversion: 1\nrepositories: {a: " + release + "}",
		"REP 133":              "type: gbp\nrelease-name: old\nrepositories: {a: " + release + "}",
		"REP 133 with no type": "release-name: old\nrepositories: {a: " + release + "}",
	} {
		t.Run(format, func(t *testing.T) {
			dir := converted(t, ft.Files{"index.yaml": file}.Write(t))
			ft.Contains(t, inRosdistro(t, dir, "file.repositories['a'].release_repository.type"), "<tar>")
		})
	}
}

// jobs returns each job's hash and controllers, with the indexes at one place for all farms.
func jobs(t *testing.T, index string, kinds ...config.Kind) map[string]string {
	t.Helper()
	samePlace := config.Settings{IndexURL: "i", RosdistroIndexURL: "r"}
	farm := ft.Must(config.Load(t.Context(), index, config.Options{Overrides: samePlace}))(t)
	plan := ft.Must(planner.Make(farm, planner.Filter{Kinds: kinds}))(t)
	renderer := ft.Must(templates.New(""))(t)

	summaries := map[string]string{}
	for _, job := range plan.Jobs {
		rendered := ft.Must(renderer.Job(nil, job))(t)
		summaries[job.Name] = rendered.Marker.Hash + strings.Join(job.Controllers, "")
	}
	return summaries
}

func TestSameJobs(t *testing.T) {
	ft.Long(t)
	thatNeedNoCache := []config.Kind{config.Source, config.Doc, config.Manage}

	for name, kinds := range map[string][]config.Kind{
		"farms/rep141/index.yaml":   nil,
		"formats/rep137/index.yaml": thatNeedNoCache,
		"formats/rep141/index.yaml": thatNeedNoCache,
	} {
		t.Run(name, func(t *testing.T) {
			index := ft.Shared(t, name)
			before := jobs(t, index, kinds...)
			if len(before) < 100 {
				t.Fatalf("only %d jobs are planned", len(before))
			}

			after := jobs(t, converted(t, index)+"/buildfarm/index.yaml", kinds...)
			if diff := cmp.Diff(before, after); diff != "" {
				t.Errorf("%.2000s", diff)
			}
		})
	}
}

// rep137Farm has the packages a and b, of which b depends on a.
func rep137Farm() ft.Files {
	const release = `{type: release, version: 1, platforms: {ubuntu: [precise]}, repositories: {
  r: {url: u, version: 1.0.0-0, tags: {release: t}, packages: {a: , b: {status: unmaintained}}}}}`
	const cache = `
type: cache
version: 1
name: old
release_file: %s
package_xmls: {a: '%s', b: '%s'}`

	return ft.Files{
		"index.yaml": `
type: index
version: 1
distributions:
  old: {release: release.yaml, release_cache: cache.yaml, release_builds: [build.yaml]}`,
		"release.yaml": release,
		"cache.yaml":   fmt.Sprintf(cache, release, ft.Manifest("a", "1.0.0"), ft.Manifest("b", "1.0.0", "a")),
		"build.yaml": `
type: release-build
version: 1
jenkins_url: http://127.0.0.1:1
targets: {_config: {apt_target_repository: 'http://r'}, ubuntu: {precise: {i386: }}}`,
	}
}

func TestREP137Cache(t *testing.T) {
	index := rep137Farm().Write(t)
	binaryOfB := ft.Plan(t, index).Job("Obin_uprecise32__b__ubuntu_precise_i386__binary")
	ft.Contains(t, binaryOfB.Upstream, "__a__")

	dir := converted(t, index)
	if diff := cmp.Diff(jobs(t, index), jobs(t, dir+"/buildfarm/index.yaml")); diff != "" {
		t.Error(diff)
	}

	const cachedPackages = "sorted(rosdistro.get_distribution_cache(index, name).release_package_xmls)"
	ft.Contains(t, inRosdistro(t, dir, cachedPackages), "['a', 'b']")
}

func TestInvalidCachedManifestIsNamed(t *testing.T) {
	index := rep137Farm().Edit("cache.yaml", "<depend>a</depend>", "<run_depend>a</run_depend>").Write(t)
	result := ft.Must(convert.Convert(t.Context(), index, convert.Options{}))(t)
	ft.Contains(t, result.Warnings, "catkin_pkg refuses the cached package.xml of b: <run_depend>")
}
