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

func converted(t *testing.T, file string) string {
	dir := t.TempDir()
	ft.OK(t, ft.Must(convert.Convert(t.Context(), file, convert.Options{}))(t).Write(dir, false))
	return dir
}

const pythonLoad = `
import sys, rosdistro
index = rosdistro.get_index("file://" + sys.argv[1] + "/index.yaml")
for name in index.distributions:
    print("repositories", len(rosdistro.get_distribution_file(index, name).repositories), end=";")
    if sys.argv[2:]:
        print(sorted(rosdistro.get_distribution_cache(index, name).release_package_xmls))
`

func TestDistributionsSurvive(t *testing.T) {
	ft.NeedPython(t, "rosdistro")
	position := regexp.MustCompile(`"position": \{[^}]*\}`)
	model := func(file string) (string, int) {
		contents := ft.Must(config.Load(t.Context(), file, config.Options{AnyFile: true}))(t).Distributions[0].Contents
		for _, r := range contents.Repositories {
			r.Stack = nil
		}
		return position.ReplaceAllString(string(ft.Must(json.MarshalIndent(contents.Repositories, "", " "))(t)), ""), len(contents.Repositories)
	}
	for _, file := range []string{"stacks/diamondback.rosdistro", "rep133/groovy.yaml", "rep133/groovy-devel.yaml", "rep137/index.yaml", "rep137/hydro/release.yaml", "rep141/index.yaml"} {
		file = ft.Shared(t, "formats/"+file)
		dir := converted(t, file)
		before, n := model(file)
		if after, _ := model(dir + "/index.yaml"); before != after || n < 40 {
			t.Errorf("%s has %d repositories:\n%s", file, n, cmp.Diff(before, after))
		}
		ft.Contains(t, ft.Run(t, "", ft.Python, "-c", pythonLoad, dir), fmt.Sprintf("repositories %d;", n))
	}
}

// jobs returns each job's hash, with the indexes at one place for all farms.
func jobs(t *testing.T, index string, kinds ...config.Kind) map[string]string {
	farm := ft.Must(config.Load(t.Context(), index, config.Options{Overrides: config.Settings{IndexURL: "i", RosdistroIndexURL: "r"}}))(t)
	r, hashes := ft.Must(templates.New(""))(t), map[string]string{}
	for _, job := range ft.Must(planner.Make(farm, planner.Filter{Kinds: kinds}))(t).Jobs {
		hashes[job.Name] = ft.Must(r.Job(nil, job))(t).Marker.Hash + strings.Join(job.Controllers, "")
	}
	return hashes
}

func TestSameJobs(t *testing.T) {
	for file, kinds := range map[string][]config.Kind{
		"farms/rep141/index.yaml":   nil,
		"formats/rep137/index.yaml": {config.Source, config.Doc, config.Manage},
		"formats/rep141/index.yaml": {config.Source, config.Doc, config.Manage},
	} {
		file = ft.Shared(t, file)
		before := jobs(t, file, kinds...)
		if diff := cmp.Diff(before, jobs(t, converted(t, file)+"/buildfarm/index.yaml", kinds...)); diff != "" || len(before) < 100 {
			t.Errorf("%s has %d jobs:\n%.2000s", file, len(before), diff)
		}
	}
}

func TestREP137Cache(t *testing.T) {
	ft.NeedPython(t, "rosdistro")
	const release = "{type: release, version: 1, platforms: {ubuntu: [precise]}, repositories: {r: {url: u, version: 1.0-0, tags: {release: t}, packages: {a: , b: {status: unmaintained}}}}}"
	index := ft.Files{
		"index.yaml":   "type: index\nversion: 1\ndistributions:\n  old: {release: release.yaml, release_cache: cache.yaml, release_builds: [build.yaml]}\n",
		"release.yaml": release,
		"cache.yaml":   "type: cache\nversion: 1\nname: old\nrelease_file: " + release + "\npackage_xmls: {a: '" + ft.Manifest("a", "1.0") + "', b: '" + ft.Manifest("b", "1.0", "a") + "'}\n",
		"build.yaml":   "type: release-build\nversion: 1\njenkins_url: http://127.0.0.1:1\ntargets: {_config: {apt_target_repository: 'http://r'}, ubuntu: {precise: {i386: }}}\n",
	}.Write(t)
	ft.Contains(t, ft.Plan(t, index).Job("Obin_uprecise32__b__ubuntu_precise_i386__binary").Upstream, "__a__")
	dir := converted(t, index)
	if diff := cmp.Diff(jobs(t, index), jobs(t, dir+"/buildfarm/index.yaml")); diff != "" {
		t.Error(diff)
	}
	ft.Contains(t, ft.Run(t, "", ft.Python, "-c", pythonLoad, dir, "cache"), "['a', 'b']")
}
