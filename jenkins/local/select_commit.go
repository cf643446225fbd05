package local

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/planner"
)

// withSpareJobs adds to the candidates the commit jobs that a name needs and the farm lacks.
// In a prerelease, they also replace the farm's disabled jobs. It says why where it can make none.
func (r *Run) withSpareJobs(name string, candidates []*planner.Job) ([]*planner.Job, []error) {
	if !r.wants(config.Source) {
		return candidates, nil
	}
	candidates = slices.Clone(candidates)
	var refusals []error
	for _, d := range r.plan.Farm.Distributions {
		spare, err := r.spareJobs(d, name)
		if err != nil {
			refusals = append(refusals, err)
		}
		for _, job := range spare {
			i := slices.IndexFunc(candidates, func(other *planner.Job) bool { return other.Name == job.Name })
			switch {
			case i < 0:
				candidates = append(candidates, job)
			case r.request.WithDownstream:
				candidates[i] = job
			}
		}
	}
	return candidates, refusals
}

func (r *Run) spareJobs(d *config.Distribution, name string) ([]*planner.Job, error) {
	if !r.considers(d) {
		return nil, nil
	}
	fromCopy := r.request.Source != "" && name == r.request.Names[0]
	repository := repositoryNamed(d, name)
	if repository == nil && fromCopy && r.isNew(name) {
		repository = &config.Repository{Name: strings.TrimSuffix(name, "/")}
		if !plainName.MatchString(repository.Name) {
			return nil, fmt.Errorf("%q cannot be the name of a repository", name)
		}
		r.Notes = append(r.Notes, fmt.Sprintf("%s is not in %s, so it is tested as a new repository%s",
			repository.Name, d.Name, suggestRepository(d, repository.Name)))
	}
	if repository == nil {
		return nil, nil
	}

	var entry config.SourceEntry
	if repository.Source != nil {
		entry = *repository.Source
	}
	var err error
	entry.Checkout, err = r.sourceOf(d, repository, fromCopy)
	if err != nil {
		return nil, err
	}
	tested := *repository
	tested.Source = &entry
	return r.plan.SpareCommitJobs(d, &tested)
}

// plainName matches the names that can be part of a job's name, a path and an image's tag.
var plainName = regexp.MustCompile(`^[A-Za-z0-9][\w.-]*$`)

// considers reports whether a distribution is within the filters.
func (r *Run) considers(d *config.Distribution) bool {
	distros := r.plan.Filter.Distros
	return d.Contents != nil && (len(distros) == 0 || slices.Contains(distros, d.Name))
}

// isNew reports whether a name can only be that of a repository which no distribution within the filters has.
func (r *Run) isNew(name string) bool {
	if r.wants(config.CI) || r.wants(config.Doc) {
		return false // it may be a build file's
	}
	knows := func(d *config.Distribution) bool { return r.considers(d) && repositoryNamed(d, name) != nil }
	return !slices.ContainsFunc(r.plan.Farm.Distributions, knows)
}

// repositoryNamed returns the repository that a name of the request stands for, or nil.
func repositoryNamed(d *config.Distribution, name string) *config.Repository {
	return cmp.Or(d.Contents.Packages[name], d.Contents.Repository(strings.TrimSuffix(name, "/")))
}

func suggestRepository(d *config.Distribution, name string) string {
	if home := d.Contents.Packages[name]; home != nil {
		return "; it is a package of " + home.Name
	}
	var known []string
	for _, repository := range d.Contents.Repositories {
		known = append(known, repository.Name)
	}
	return diag.Suggest(name, known)
}

// sourceOf returns where a repository's sources come from: the working copy, or its entry on the requested branch.
func (r *Run) sourceOf(d *config.Distribution, repository *config.Repository, fromCopy bool) (config.Checkout, error) {
	if fromCopy {
		return snapshotCheckout, nil
	}
	if repository.Source == nil {
		return config.Checkout{}, fmt.Errorf("%s has no job to run: it has no source entry in %s; "+
			"add one, or name it first and pass a working copy with --source", repository.Name, d.Name)
	}

	source := repository.Source.Checkout
	source.Version = cmp.Or(r.request.branchOf(repository.Name), source.Version, defaultBranch[source.Type])
	return source, nil
}

// defaultBranch is what an entry without a version stands for. An svn URL holds its branch.
var defaultBranch = map[string]string{"git": "HEAD", "hg": "default"}

// addCommits adds commit and pull request jobs.
func (r *Run) addCommits(jobs []named) error {
	if len(jobs) == 0 {
		return nil
	}
	if err := r.refuseFlags(config.Source, "--with-upstream"); err != nil {
		return err
	}
	if r.request.WithDownstream {
		return r.addPrereleases(jobs)
	}
	for _, n := range jobs {
		r.add(&task{name: n.job.Name, typ: n.job.Type, job: n.job})
	}
	return nil
}
