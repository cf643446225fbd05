package jenkins

import (
	"fmt"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/templates"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// manyTargets makes a farm so large that a whole source build is less than a tenth of it.
const manyTargets = `targets:
  ubuntu: {noble: [amd64, arm64, armhf, i386], jammy: [amd64, arm64, armhf, i386], focal: [amd64]}`

func TestTypoInATargetDeletesNothing(t *testing.T) {
	c := newDouble(t, jenkinstest.Options{})
	c.apply(ft.Small(ft.Many(21), manyTargets), Options{})
	before := c.names()
	typo := ft.Small(ft.Many(21), manyTargets).Edit("source.yaml", "noble", "nobel")

	err := c.compare(typo, builds, Options{Prune: true}).Apply(t.Context(), nil)

	ft.Contains(t, err, "--max-delete 21",
		"refusing to delete 21 of the 21 jobs of test source default on ubuntu:noble:amd64, more than its limit of 20")
	expect(t, c.names(), before...)

	// Disabling them loses nothing. Deleting them afterwards still needs the flag.
	ft.Contains(t, c.apply(typo, Options{}), "disable "+devJob("p000"))
	ft.Contains(t, c.compare(typo, builds, Options{Prune: true}).Refused(), "refusing to delete 21")
	ft.Contains(t, c.apply(typo, Options{Prune: true, MaxRetire: new(21)}), "delete "+devJob("p000"))
}

func TestDeletionsAreLimitedForEachPart(t *testing.T) {
	// Each build file has ten targets of this many jobs.
	tests := map[string]struct {
		jobs    int
		deleted []int // from each target
		want    string
	}{
		"a tenth of one target":       {jobs: 300, deleted: []int{30}},
		"more than a tenth of it":     {jobs: 300, deleted: []int{31}, want: "31 of the 300 jobs of d doc b on os"},
		"twenty jobs of a small file": {jobs: 15, deleted: []int{15, 5}},
		"several small targets":       {jobs: 15, deleted: []int{15, 6}, want: "21 of the 150 jobs of d doc b,"},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			owned := ownedJobs{}
			var deletions []*Change
			for target := range 10 {
				on := config.Target{OS: "os", Code: "code", Arch: fmt.Sprint(target)}
				for i := range test.jobs {
					job := fmt.Sprint(target, "-", i)
					owned[job] = planner.Owner{Distro: "d", Kind: config.Doc, Build: "b", Target: on}
					if target < len(test.deleted) && i < test.deleted[target] {
						deletions = append(deletions, &Change{Name: job})
					}
				}
			}

			found := excessiveDeletions(deletions, owned)

			if test.want == "" {
				expectNone(t, found)
			}
			ft.Contains(t, found, test.want)
		})
	}
}

func TestAnotherFarmsJobsDoNotRaiseTheLimit(t *testing.T) {
	c := newDouble(t, jenkinstest.Options{})
	other := ft.Small(ft.Many(2), "").Edit("index.yaml", "  test:", "  other:")
	other.Edit("rosdistro.yaml", "  test:", "  other:").Edit("cache.yaml", "name: test", "name: other")
	c.apply(other, Options{})
	c.apply(ft.Small(ft.Many(8), ""), Options{})

	comparison := c.compare(ft.Small("p000", ""), planner.Filter{Distros: []string{"test"}}, Options{})

	ft.Contains(t, comparison.Refused(), "21 of the 27 owned jobs")
}

func TestMaxDisable(t *testing.T) {
	c := newDouble(t, jenkinstest.Options{})
	c.create(ft.Source("peers"), "Generated at 2024-01-01 from template 'x'")
	c.apply(ft.Small("a; b: a; gone", ""), Options{})

	// Four jobs are blacklisted, three are obsolete, and one is adopted as disabled.
	// The jobs that are created as disabled stop nothing.
	farm := ft.Small("a; b: a; peers", "package_blacklist: [a, peers]")
	opts := Options{Adopt: true, MaxRetire: new(3)}
	ft.OK(t, c.compare(farm, builds, opts).Refused())

	opts.MaxDisable = new(7)
	c.forgetRequests()
	err := c.compare(farm, builds, opts).Apply(t.Context(), nil)
	ft.Contains(t, err, "refusing to disable 8 jobs", "--max-disable 8")
	expectNone(t, c.writes())

	opts.MaxDisable = new(8)
	ft.Contains(t, c.apply(farm, opts), "disable "+ft.Binary("b"))
}

func TestLimitsOnJazzy(t *testing.T) {
	ft.Long(t)
	index := ft.Shared(t, "farms/jazzy/buildfarm/index.yaml")
	c := newDouble(t, jenkinstest.Options{})

	// The limits read only markers, so the jobs need no more than that.
	for _, job := range ft.Plan(t, index).Jobs {
		marker := templates.Marker{Version: 1, Owner: job.Owner(), Name: job.Name, Hash: "0"}
		const project = "<project><description>%s</description><disabled>%t</disabled></project>"
		xml := fmt.Sprintf(project, marker, job.Disabled)
		ft.OK(t, c.double.Edit(job.Name, func(present *jenkinstest.Job) { present.Config = xml }))
	}

	compareAfter := func(kind config.Kind, edit func(*config.BuildTarget), opts Options) *Comparison {
		farm := ft.Must(config.Load(t.Context(), index, config.Options{}))(t)
		for _, build := range farm.AllBuilds() {
			if build.Kind != kind {
				continue
			}
			for _, target := range build.Targets {
				edit(target)
			}
		}
		plan := ft.Must(planner.Make(farm, planner.Filter{}))(t)
		return ft.Must(Compare(t.Context(), c.Client, plan, newRenderer(t), opts))(t)
	}

	misspell := func(on *config.BuildTarget) { on.Target.Code = "nobel" }
	refused := compareAfter(config.Source, misspell, Options{Prune: true}).Refused()
	ft.Contains(t, refused, "refusing to delete 988 of the 988 jobs of jazzy source default on ubuntu:noble:amd64")

	blacklist := func(on *config.BuildTarget) { on.Blacklist = append(on.Blacklist, config.Entry{Name: "rcutils"}) }
	ft.OK(t, compareAfter(config.Release, blacklist, Options{MaxRetire: new(5)}).Refused())
	refused = compareAfter(config.Release, blacklist, Options{MaxDisable: new(5)}).Refused()
	ft.Contains(t, refused, "refusing to disable")
}
