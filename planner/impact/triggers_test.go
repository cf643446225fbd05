package impact_test

import (
	"compress/gzip"
	"encoding/json"
	"encoding/xml"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/impact"
	"github.com/rosfarm/rosfarm/templates"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// facts is what a controller knows of a job.
type facts struct {
	Name     string
	Disabled bool
	Upstream []string
}

// controller follows triggers as Jenkins does, knowing nothing of the plan.
type controller struct {
	enabled    []string
	downstream map[string][]string
}

func newController(jobs []facts) controller {
	c := controller{downstream: map[string][]string{}}
	for _, job := range jobs {
		if job.Disabled {
			continue
		}
		c.enabled = append(c.enabled, job.Name)
		for _, upstream := range job.Upstream {
			c.downstream[upstream] = append(c.downstream[upstream], job.Name)
		}
	}
	return c
}

// release starts a package's source jobs, and returns the sorted jobs that then build.
func (c controller) release(pkg string) []string {
	var queue []string
	for _, name := range c.enabled {
		if strings.HasSuffix(name, "__source") && strings.Contains(name, "__"+pkg+"__") {
			queue = append(queue, name)
		}
	}

	built := map[string]bool{}
	for i := 0; i < len(queue); i++ {
		if !built[queue[i]] {
			built[queue[i]] = true
			queue = append(queue, c.downstream[queue[i]]...)
		}
	}
	return slices.Sorted(maps.Keys(built))
}

// check compares the counts of some packages with the controller's, and the jobs of every nth.
func (c controller) check(t *testing.T, plan *planner.Plan, packages []string, nth int) {
	var releases []impact.Release
	for _, pkg := range packages {
		releases = append(releases, impact.Release{Distro: plan.Farm.Distributions[0].Name, Packages: []string{pkg}})
	}
	counts, _ := impact.Count(plan, releases)

	for i, pkg := range packages {
		want := c.release(pkg)
		assertEqual(t, "the builds of "+pkg, counts[i], len(want))
		if i%nth != 0 {
			continue
		}

		var got []string
		for _, job := range ft.Must(impact.Of(plan, []string{pkg}, impact.Options{}))(t).Jobs {
			got = append(got, job.Name)
		}
		slices.Sort(got)
		if !slices.Equal(got, want) {
			assertEqual(t, "the jobs of "+pkg, got, want)
		}
	}
}

func TestAgainstTheJobsXML(t *testing.T) {
	const release = "package_ignore_list: [ignored]\npackage_blacklist: [banned]\n" + twoArchitectures
	const packages = "base; ignored: base; above: ignored; banned: base; lost: banned; " +
		"mid: base; behind: mid; top: behind base; unsourced: base"
	farm := ft.Small(packages, release).Edit("index.yaml", "rosfarm: {",
		"rosfarm: {paused: {'*__mid__*arm64*': broken, '"+ft.Source("unsourced")+"': broken}, ")
	plan := farm.Plan(t)
	renderer := ft.Must(templates.New(""))(t)

	var jobs []facts
	for _, job := range plan.Jobs {
		var project struct {
			Disabled bool   `xml:"disabled"`
			Upstream string `xml:"triggers>jenkins.triggers.ReverseBuildTrigger>upstreamProjects"`
		}
		// Go's decoder refuses the declaration of XML 1.1.
		_, body, _ := strings.Cut(string(ft.Must(renderer.Job(nil, job))(t).XML), "?>")
		ft.OK(t, xml.Unmarshal([]byte(body), &project))
		upstream := strings.Fields(strings.ReplaceAll(project.Upstream, ",", " "))
		jobs = append(jobs, facts{Name: job.Name, Disabled: project.Disabled, Upstream: upstream})
	}

	c := newController(jobs)
	assertEqual(t, "the builds of base", len(c.release("base")), 9)
	c.check(t, plan, slices.Sorted(maps.Keys(plan.Farm.Distributions[0].Contents.Packages)), 1)
}

func TestAgainstTheJobsOfRosBuildfarm(t *testing.T) {
	ft.Long(t)
	for _, farm := range []string{"farms/jazzy", "farms/noetic"} {
		file := ft.Must(os.Open(ft.Shared(t, farm+"/expected.jsonl.gz")))(t)
		defer file.Close()
		var jobs []facts
		for lines := json.NewDecoder(ft.Must(gzip.NewReader(file))(t)); lines.More(); {
			var job facts
			ft.OK(t, lines.Decode(&job))
			jobs = append(jobs, job)
		}

		plan := ft.Plan(t, ft.Shared(t, farm+"/buildfarm/index.yaml"))
		packages := append([]string{"pluginlib"}, slices.Sorted(maps.Keys(plan.Farm.Distributions[0].Contents.Packages))...)
		newController(jobs).check(t, plan, packages, 200)
	}
}
