package planner

import (
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
)

// comparisonPages plans the jobs that hold a distribution against older ones. Only
// the index files decide which those are, so the jobs are the same under every filter.
func (p *planner) comparisonPages(d *config.Distribution) {
	var older []string
	for _, other := range p.Farm.Distributions {
		if other.Name < d.Name {
			older = append(older, other.Name)
		}
	}
	if len(older) == 0 || p.yieldsInitial(d) {
		return
	}

	pages := []Page{comparePage(d.Name, older...)}
	if len(older) > 1 {
		for _, name := range older {
			pages = append(pages, comparePage(d.Name, name))
		}
	}
	job := p.comparisonJob(d, "release-compare-page", pages...)
	job.Schedule = "35 H/6 * * *"

	// What blocks what is known only from the manifests of the predecessor.
	if !d.PreviousIsCached {
		return
	}
	p.comparisonJob(d, "blocked-releases-page", Page{
		Name:    "blocked_releases_" + d.Name,
		Command: "blocked",
		Args:    []string{d.Name, d.Previous},
	})
	p.comparisonJob(d, "blocked-source-entries-page", Page{
		Name:    "blocked_source_entries_" + d.Name,
		Command: "blocked",
		Args:    []string{d.Name, d.Previous, "--kind", "source"},
	})
}

// yieldsInitial reports whether a later distribution's jobs would have the same names
// as d's. The later one gets them, since ros_buildfarm writes its jobs last.
func (p *planner) yieldsInitial(d *config.Distribution) bool {
	return slices.ContainsFunc(p.Farm.Distributions, func(other *config.Distribution) bool {
		return other.Name > d.Name && len(other.Builds) > 0 && config.SameInitial(other.Name, d.Name)
	})
}

func comparePage(distro string, older ...string) Page {
	return Page{
		Name:    "compare_" + strings.Join(older, "_") + "_" + distro,
		Command: "compare",
		Args:    append([]string{distro}, older...),
	}
}

func (p *planner) comparisonJob(d *config.Distribution, name string, pages ...Page) *Job {
	job := p.manage(prefix(d.Name, "rel", "")+"_"+name, ComparisonPageJob, d)
	job.Args = nil // each page names its distributions
	job.Pages = pages
	return job
}
