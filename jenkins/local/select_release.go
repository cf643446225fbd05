package local

import (
	"errors"
	"fmt"
	"net/url"
	"path/filepath"
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/graph"
	"github.com/rosfarm/rosfarm/planner"
)

// addAllReleases adds every package that can be built within the filters.
func (r *Run) addAllReleases() error {
	isOther := func(kind config.Kind) bool { return kind != config.Release }
	if slices.ContainsFunc(r.plan.Filter.Kinds, isOther) {
		return errors.New("--all builds releases; jobs of other kinds need names")
	}

	problems := []error{r.refuseFlags(config.Release, "--branch", "--source")}
	builders := map[string]*task{}
	for _, s := range r.plan.Selections {
		if s.Build.Kind != config.Release {
			continue
		}
		if s.On.Target.Format() != "deb" {
			r.Notes = append(r.Notes, fmt.Sprintf("left out: %s, as only deb packages can be built locally", s.On.Target))
			continue
		}
		r.whole = append(r.whole, s)

		var packages []graph.ID
		for _, d := range s.Decisions {
			if d.Paused != "" {
				r.Notes = append(r.Notes, fmt.Sprintf("left out on %s: %s is paused: %s", s.On.Target, d.Name, d.Paused))
				continue
			}
			id, _ := s.Graph.ID(d.Name)
			packages = append(packages, id)
		}
		problems = append(problems, r.addPackages(s, packages, builders))
	}
	return allOf(problems...)
}

// addReleases adds a source job, a binary job and an install test for each package.
func (r *Run) addReleases(jobs []named) error {
	if len(jobs) == 0 {
		return nil
	}
	problems := []error{r.refuseFlags(config.Release, "--branch", "--source")}
	wanted := map[*planner.Selection][]graph.ID{}
	for _, n := range jobs {
		s := r.selectionOf(n.job)
		switch {
		case s == nil:
			problems = append(problems, fmt.Errorf("%s is outside the filters", n.job.Name))
		case n.job.Type == planner.SourceJob:
			decision := s.Decision(n.job.Package)
			problems = append(problems, checkCurrent(s, decision))
			r.addSourceJob(s, decision)
		default:
			id, _ := s.Graph.ID(n.job.Package)
			wanted[s] = append(wanted[s], id)
		}
	}

	builders := map[string]*task{}
	for _, s := range r.plan.Selections {
		if len(wanted[s]) > 0 {
			problems = append(problems, r.addPackages(s, r.widen(s, wanted[s]), builders))
		}
	}
	return allOf(problems...)
}

// selectionOf returns the first selection that has a release job, or nil.
func (r *Run) selectionOf(job *planner.Job) *planner.Selection {
	for _, s := range r.plan.Selections {
		if d := s.Decision(job.Package); d != nil && slices.Contains(d.Jobs, job.Name) {
			return s
		}
	}
	return nil
}

// widen adds the dependants of some packages, and the dependencies of all those, as requested.
func (r *Run) widen(s *planner.Selection, packages []graph.ID) []graph.ID {
	own := r.dependenciesOf(s).own
	if r.request.WithDownstream {
		packages = reach(own, packages, graph.Downstream)
		packages = slices.DeleteFunc(packages, func(id graph.ID) bool { return !enabled(s, s.Graph.Name(id)) })
	}
	if r.request.WithUpstream {
		packages = reach(own, packages, graph.Upstream)
	}
	return packages
}

func enabled(s *planner.Selection, name string) bool {
	d := s.Decision(name)
	return d != nil && d.Enabled
}

// addPackages adds the tasks of some packages in build order. builders holds the
// binary task for each place in the repository, which build files must not share.
func (r *Run) addPackages(s *planner.Selection, packages []graph.ID, builders map[string]*task) error {
	wanted := map[string]bool{}
	for _, id := range packages {
		wanted[s.Graph.Name(id)] = true
	}
	place := s.Distribution.Name + " " + s.On.Target.String() + " "

	var problems []error
	dependencies := r.dependenciesOf(s)
	for _, d := range dependencies.order {
		if !wanted[d.Name] {
			continue
		}
		if !d.Enabled {
			r.Notes = append(r.Notes, fmt.Sprintf("left out on %s: %s %s", s.On.Target, d.Name, d.Reason))
			continue
		}
		if other := builders[place+d.Name]; other != nil {
			r.Notes = append(r.Notes, fmt.Sprintf("left out: %s makes the same package as %s", d.Jobs[1], other.name))
			continue
		}
		problems = append(problems, checkCurrent(s, d))

		binary := releaseTask(r.plan.Job(d.Jobs[1]), s, d)
		binary.upstream = related(dependencies.own, d.Name, graph.Upstream)
		binary.needs = []*task{r.addSourceJob(s, d)}
		for _, name := range binary.upstream {
			if builder := builders[place+name]; builder != nil {
				binary.needs = append(binary.needs, builder)
			}
		}
		builders[place+d.Name] = r.add(binary)

		install := releaseTask(binary.job, s, d)
		install.name = installTestName(binary.name)
		install.typ = InstallTest
		install.upstream = binary.upstream
		install.needs = []*task{binary}
		r.add(install)
	}
	return allOf(problems...)
}

func (r *Run) addSourceJob(s *planner.Selection, d *planner.Decision) *task {
	source := releaseTask(r.plan.Job(d.Jobs[0]), s, d)
	if path := localPath(s.Build.Contents.Packages[d.Name].Release.URL); path != "" {
		source.mount = path + ":" + path + ":ro"
	}
	return r.add(source)
}

// localPath returns the folder that a git URL names, or "" if this machine has no such folder.
func localPath(location string) string {
	path := location
	if parsed, err := url.Parse(location); err == nil && parsed.Scheme == "file" {
		path = parsed.Path
	}
	if !filepath.IsAbs(path) || !exists(path) {
		return ""
	}
	return path
}

func releaseTask(job *planner.Job, s *planner.Selection, d *planner.Decision) *task {
	release := s.Build.Contents.Packages[d.Name].Release
	return &task{
		name:      job.Name,
		typ:       job.Type,
		job:       job,
		selection: s,
		release:   release.Version + " " + release.URL,
	}
}

// checkCurrent refuses a package whose release the cache does not have yet:
// containers take the version from the cache, and would build the old one.
func checkCurrent(s *planner.Selection, d *planner.Decision) error {
	how, stale := s.Distribution.Cache.Stale[d.Name]
	if !stale {
		return nil
	}
	return fmt.Errorf("the cache of %s is out of date for %s (%s); run \"rosfarm cache update\" first",
		s.Distribution.Name, d.Name, how)
}
