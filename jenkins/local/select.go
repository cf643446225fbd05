package local

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/planner"
)

// runnable lists the types of job that build something. The others run the farm.
var runnable = []planner.Type{
	planner.SourceJob, planner.BinaryJob, planner.CommitJob, planner.PullRequestJob,
	planner.DocJob, planner.ManifestDocJob, planner.IndependentDocJob, planner.CIJob,
}

// named is a job that a name stands for.
type named struct {
	job  *planner.Job
	name string
}

func (r *Run) selectTasks() error {
	if r.wants(config.Manage) {
		return errors.New("--kind must be release, source, doc or ci: management jobs need Jenkins")
	}
	if r.request.All {
		return r.addAllReleases()
	}
	candidates, err := r.candidates()
	if err != nil {
		return err
	}
	var problems []error
	byKind := map[config.Kind][]named{}
	for _, name := range r.request.Names {
		jobs, err := r.resolve(name, candidates)
		problems = append(problems, err)
		for _, job := range jobs {
			kind := kindOf(job)
			byKind[kind] = append(byKind[kind], named{job: job, name: name})
		}
	}
	if err := allOf(problems...); err != nil {
		return err
	}

	err = allOf(
		r.addReleases(byKind[config.Release]),
		r.addCommits(byKind[config.Source]),
		r.addDocs(byKind[config.Doc]),
		r.addCI(byKind[config.CI]),
		r.checkSource(),
	)
	if err != nil {
		return err
	}
	return allOf(r.checkScope(), r.checkBranches())
}

// kindOf returns the kind of a job's build file. The plan counts the doc jobs that
// belong to no repository among the management jobs.
func kindOf(job *planner.Job) config.Kind {
	if job.Type == planner.IndependentDocJob || job.Type == planner.ManifestDocJob {
		return config.Doc
	}
	return job.Kind
}

// candidates returns the jobs within the filters that names may stand for.
func (r *Run) candidates() ([]*planner.Job, error) {
	jobs := slices.Clone(r.plan.Jobs)
	if r.wants(config.Doc) {
		filter := r.plan.Filter
		filter.Kinds = []config.Kind{config.Manage}
		management, err := planner.Make(r.plan.Farm, filter)
		if err != nil {
			return nil, err
		}
		jobs = append(jobs, management.Jobs...)
	}
	unwanted := func(job *planner.Job) bool { return !r.wants(kindOf(job)) || !slices.Contains(runnable, job.Type) }
	return slices.DeleteFunc(jobs, unwanted), nil
}

// resolve returns the enabled jobs that a name stands for, or says why there are none.
func (r *Run) resolve(name string, candidates []*planner.Job) ([]*planner.Job, error) {
	if job := r.plan.Job(name); job != nil {
		return []*planner.Job{job}, checkRunnable(job)
	}

	var jobs []*planner.Job
	candidates, refusals := r.withSpareJobs(name, candidates)
	matches := r.matcher(name)
	for _, job := range candidates {
		if !matches(job) {
			continue
		}
		if err := checkRunnable(job); err != nil {
			refusals = append(refusals, err)
			continue
		}
		jobs = append(jobs, job)
	}

	switch {
	case len(jobs) > 0:
		for _, refusal := range refusals {
			r.Notes = append(r.Notes, "left out: "+refusal.Error())
		}
		return jobs, nil
	case len(refusals) > 0:
		return nil, allOf(refusals...)
	}
	return nil, r.explainAbsence(strings.TrimSuffix(name, "/"), candidates)
}

func checkRunnable(job *planner.Job) error {
	switch {
	case !slices.Contains(runnable, job.Type):
		return fmt.Errorf("%s runs the farm and builds nothing, so it needs Jenkins", job.Name)
	case job.Format == "rpm":
		return fmt.Errorf("%s makes rpm packages, and only deb packages can be built locally", job.Name)
	case job.Disabled:
		return fmt.Errorf("%s is disabled: %s", job.Name, strings.TrimSpace(job.Package+" "+job.Reason))
	}
	return nil
}

// matcher returns a test for the jobs that a name stands for when it is not a job's.
func (r *Run) matcher(name string) func(*planner.Job) bool {
	name, wholeRepository := strings.CutSuffix(name, "/")
	// repositoryOf returns the repository of a package, or "" if there is no such package.
	repositoryOf := func(job *planner.Job) string {
		if wholeRepository || job.Config.Contents == nil || job.Config.Contents.Packages[name] == nil {
			return ""
		}
		return job.Config.Contents.Packages[name].Name
	}

	return func(job *planner.Job) bool {
		switch job.Type {
		case planner.BinaryJob:
			return job.Package == name || job.Repository == name && repositoryOf(job) == ""
		case planner.CommitJob, planner.DocJob:
			return job.Repository == cmp.Or(repositoryOf(job), name)
		case planner.CIJob:
			return job.Build == name || slices.Contains(job.Config.CI.RepositoryNames, name)
		case planner.ManifestDocJob, planner.IndependentDocJob:
			return job.Build == name
		}
		return false
	}
}

// explainAbsence says why a name has no job: by the plan's decision on it, or as a slip.
func (r *Run) explainAbsence(name string, candidates []*planner.Job) error {
	var known []string
	for _, s := range r.plan.Selections {
		if !r.wants(s.Build.Kind) {
			continue
		}
		for _, d := range s.Decisions {
			if d.Name == name || d.Repository == name {
				return fmt.Errorf("%s has no job to run in %s: %s", d.Name, s.Ref(), d.Reason)
			}
			known = append(known, d.Name, d.Repository)
		}
	}

	for _, job := range candidates {
		known = append(known, job.Name, job.Build)
	}
	hint := diag.Suggest(name, slices.DeleteFunc(known, func(candidate string) bool { return candidate == name }))
	if hint == "" && len(r.plan.Filter.Kinds) == 0 {
		hint = "; for other than release jobs, pass --kind source, doc or ci"
	}
	return fmt.Errorf("%q is no package, repository or job that can be built within the filters%s", name, hint)
}

// refuseFlags reports the flags that were given, but mean nothing for a kind of job.
func (r *Run) refuseFlags(kind config.Kind, flags ...string) error {
	given := map[string]bool{
		"--with-upstream":   r.request.WithUpstream,
		"--with-downstream": r.request.WithDownstream,
		"--branch":          r.request.Branch != "" || len(r.request.Branches) > 0,
		"--source":          r.request.Source != "",
	}
	var problems []error
	for _, flag := range flags {
		if given[flag] {
			problems = append(problems, fmt.Errorf("%s does not apply to %s jobs", flag, kind))
		}
	}
	return allOf(problems...)
}

func (r *Run) addDocs(jobs []named) error {
	for _, n := range jobs {
		refused := []string{"--with-upstream", "--with-downstream"}
		if n.job.Type == planner.ManifestDocJob {
			refused = append(refused, "--branch", "--source")
		}
		if err := r.refuseFlags(config.Doc, refused...); err != nil {
			return err
		}
		r.add(&task{name: n.job.Name, typ: n.job.Type, job: n.job})
	}
	return nil
}

// checkSource makes sure that one working copy stands for one repository.
func (r *Run) checkSource() error {
	if r.request.Source != "" && len(r.request.Names) > 1 && !r.isPrerelease() {
		return errors.New("--source is the working copy of one repository, so it takes one name")
	}
	return nil
}
