package local

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/phrase"
)

// dependantsFolder keeps a package apart from a repository of the same name.
const dependantsFolder = "_dependants/"

func (r *Run) isPrerelease() bool {
	testsSources := func(t *task) bool { return t.job.Kind == config.Source }
	return r.request.WithDownstream && slices.ContainsFunc(r.tasks, testsSources)
}

// addPrereleases adds the jobs of the first name. Each also builds the
// other names, the repositories of --branch, and the dependants of them all.
func (r *Run) addPrereleases(jobs []named) error {
	// Both maps are by distribution.
	first := map[string]string{}
	others := map[string][]string{}
	var leaders []*task
	for _, n := range jobs {
		distro := n.job.Distro
		if n.name == jobs[0].name {
			first[distro] = n.job.Repository
		}
		switch {
		case first[distro] == "":
			r.Notes = append(r.Notes,
				fmt.Sprintf("left out: %s, as %s has no job in %s", n.job.Name, jobs[0].name, distro))
		case first[distro] != n.job.Repository:
			others[distro] = append(others[distro], n.job.Repository)
		case r.byName[n.job.Name] == nil:
			leaders = append(leaders, r.add(&task{name: n.job.Name, typ: n.job.Type, job: n.job}))
		}
	}

	branched := slices.Sorted(maps.Keys(r.request.Branches))
	for _, t := range leaders {
		if err := r.addRepositories(t, slices.Concat(others[t.job.Distro], branched)); err != nil {
			return err
		}
		if err := r.addDependants(t); err != nil {
			return err
		}
	}
	return nil
}

// addRepositories adds to a workspace the sources of those repositories that its distribution has.
func (r *Run) addRepositories(t *task, names []string) error {
	d := t.job.Distribution
	var problems []error
	for _, name := range names {
		repository := d.Contents.Repository(name)
		if repository == nil || slices.Contains(t.repositories(), name) {
			continue
		}
		source, err := r.sourceOf(d, repository, false)
		switch {
		case err != nil:
			problems = append(problems, err)
		case source.Type != "git":
			problems = append(problems,
				fmt.Errorf("%s is not in git, so it can only be the first name of a prerelease", name))
		default:
			t.beside = append(t.beside, checkout{name: name, url: source.URL, ref: source.Version})
		}
	}
	return allOf(problems...)
}

// repositories lists the folders of the task's workspace.
func (t *task) repositories() []string {
	names := []string{t.job.Repository}
	for _, c := range t.beside {
		names = append(names, c.name)
	}
	return names
}

// checkouts lists what the workspace of a prerelease holds, and nothing for another task.
func (r *Run) checkouts(t *task) []config.NamedCheckout {
	if !r.request.WithDownstream || t.job.Kind != config.Source {
		return nil
	}
	own := *t.job.Checkout
	own.Version = cmp.Or(r.request.branchOf(t.job.Repository), own.Version)
	own.URL = fetch.Redact(own.URL)
	if r.request.Source != "" {
		own = config.Checkout{Type: "folder", URL: r.request.Source}
	}

	list := []config.NamedCheckout{{Name: t.job.Repository, Checkout: own}}
	for _, c := range t.beside {
		source := config.Checkout{Type: "git", URL: fetch.Redact(c.url), Version: c.ref}
		list = append(list, config.NamedCheckout{Name: c.name, Checkout: source})
	}
	return list
}

// addDependants adds to a workspace the latest release of the packages that depend on what is in it.
func (r *Run) addDependants(t *task) error {
	tested, err := r.testedPackages(t)
	if err != nil {
		return err
	}
	dependants, err := r.plan.Dependants(t.job, tested, r.request.scope())
	if err != nil {
		return err
	}

	var problems []error
	for _, name := range dependants.Packages {
		release := t.job.Distribution.Contents.Packages[name].Release
		if release.Version == "" || release.Tag(name) == "" {
			problems = append(problems,
				fmt.Errorf("the dependant %s has no release tag to check out; --exclude leaves it out", name))
		}
		t.beside = append(t.beside, checkout{name: dependantsFolder + name, url: release.URL, ref: release.Tag(name)})
	}
	r.noteDependants(t, dependants)
	return allOf(problems...)
}

func (r *Run) noteDependants(t *task, dependants planner.Dependants) {
	note := fmt.Sprintf("%s also builds %s", t.name, phrase.Count(len(dependants.Packages), "dependant"))
	if len(dependants.Packages) > 0 {
		note += ": " + phrase.List(dependants.Packages, listLimit)
	}
	r.Notes = append(r.Notes, note)

	if len(dependants.Unbuilt) > 0 {
		r.Notes = append(r.Notes, fmt.Sprintf("left out, as the farm does not build them on %s: %s",
			t.job.Target, phrase.List(dependants.Unbuilt, listLimit)))
	}
	if len(dependants.Unrelated) > 0 {
		r.Notes = append(r.Notes, fmt.Sprintf("left out despite --include, as they depend on nothing in %s: %s",
			t.name, phrase.List(dependants.Unrelated, listLimit)))
	}
}

// testedPackages returns the packages of a workspace's repositories. A working
// copy tells which it holds; of the others, only the released ones are known.
func (r *Run) testedPackages(t *task) ([]string, error) {
	repositories := t.repositories()
	var packages []string
	if r.request.Source != "" {
		var err error
		packages, err = packagesIn(r.request.Source)
		if err != nil {
			return nil, err
		}
	}
	if len(packages) > 0 {
		repositories = repositories[1:]
	}

	for _, name := range repositories {
		repository := t.job.Distribution.Contents.Repository(name)
		if repository != nil && repository.Release != nil {
			packages = slices.Concat(packages, repository.Release.Packages, repository.MovedPackages)
		}
	}
	return packages, nil
}

// limitsDependants reports whether the request says which dependants a prerelease builds.
func (q *Request) limitsDependants() bool {
	return q.Depth != nil || len(q.Include) > 0 || len(q.Exclude) > 0
}

func (q *Request) scope() planner.DependantScope {
	scope := planner.DependantScope{Depth: -1, Include: q.Include, Exclude: q.Exclude}
	switch {
	case q.Depth != nil:
		scope.Depth = *q.Depth
	case len(q.Include) > 0:
		scope.Depth = 0
	}
	return scope
}

// checkScope refuses the flags of a prerelease for other jobs.
func (r *Run) checkScope() error {
	for _, t := range r.tasks {
		if r.request.limitsDependants() && t.job.Kind != config.Source {
			return fmt.Errorf("--depth, --include and --exclude do not apply to %s jobs; "+
				"a prerelease takes --kind source", kindOf(t.job))
		}
	}
	return nil
}
