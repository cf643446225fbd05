// Package explain answers questions about a plan: why a name is built or not,
// and what depends on what. It only reads the reasons that the planner recorded,
// and asks lint about the dependencies that are no released packages.
package explain

import (
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/graph"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/lint"
)

// The types of subject.
const (
	packageSubject    = "package"
	repositorySubject = "repository"
	jobSubject        = "job"
)

// Subject is a package or a repository of one distribution, or a job that belongs to neither.
type Subject struct {
	Distro string `json:"distro"`
	// Type is "package", "repository" or "job".
	Type       string `json:"type"`
	Name       string `json:"name"`
	Repository string `json:"repository"`
	// From is the repository's entry, in the base file or an overlay. For a job it
	// is the target, build file or index that calls for the job.
	From diag.Pos `json:"from"`
	config.Status
	Version    string `json:"version,omitempty"`
	ReleaseTag string `json:"release_tag,omitempty"`
	// Moves tell of the subject's packages that two distribution files release from different repositories.
	Moves []Move `json:"moves,omitempty"`
	// Lacks lists the sections that a repository does not have.
	Lacks []config.Kind `json:"lacks,omitempty"`
	// Job is the job that was asked about, if the plan has it. If it does not,
	// UnplannedJob is that job's name.
	Job          *planner.Job `json:"job,omitempty"`
	UnplannedJob string       `json:"unplanned_job,omitempty"`
	Outcomes     []*Outcome   `json:"targets"`
}

// Outcome is the decision on a subject for one target.
type Outcome struct {
	planner.Ref
	*planner.Decision
	Chain []planner.Link `json:"chain,omitempty"`
	// Unmet lists the dependencies without a release or a rule that would fail
	// the build: the package's own, and then those of the packages that it needs.
	Unmet []lint.Unmet `json:"unmet_dependencies,omitempty"`
	// Stages may be filled in by the caller, from the package repositories.
	Stages string `json:"stages,omitempty"`
}

// Why explains a name. The first of these readings that fits is taken:
//
//   - a package, or a repository and each of its packages, in every distribution that has it;
//   - a job, by name or URL, which narrows the answer to the job's target;
//   - an OS package such as ros-jazzy-rclcpp, which narrows it to one distribution.
func Why(p *planner.Plan, name string) ([]*Subject, error) {
	name = strings.TrimSpace(name)
	if subjects := explainName(p, name); len(subjects) > 0 {
		return subjects, nil
	}
	if job := p.Job(jobName(name)); job != nil {
		return explainJob(p, job)
	}
	if subject := explainUnplannedJob(p, jobName(name)); subject != nil {
		return []*Subject{subject}, nil
	}
	if subjects := explainOSPackage(p, name); len(subjects) > 0 {
		return subjects, nil
	}
	return nil, unknownName(p, name)
}

// loadedDistributions returns those whose distribution files were read.
func loadedDistributions(p *planner.Plan) []*config.Distribution {
	var loaded []*config.Distribution
	for _, d := range p.Farm.Distributions {
		if d.Contents != nil {
			loaded = append(loaded, d)
		}
	}
	return loaded
}

func explainName(p *planner.Plan, name string) []*Subject {
	var subjects []*Subject
	for _, d := range loadedDistributions(p) {
		owner := d.Contents.Packages[name]
		if owner != nil {
			subjects = append(subjects, explainPackage(p, d, owner, name))
		}

		repository := d.Contents.Repository(name)
		if repository == nil {
			continue
		}
		subjects = append(subjects, explainRepository(p, d, repository))

		// Whoever names a package is not asking about its siblings.
		if owner == nil && repository.Release != nil {
			for _, pkg := range repository.Release.Packages {
				subjects = append(subjects, explainPackage(p, d, repository, pkg))
			}
		}
	}
	return subjects
}

func explainPackage(p *planner.Plan, d *config.Distribution, r *config.Repository, name string) *Subject {
	return &Subject{
		Distro:     d.Name,
		Type:       packageSubject,
		Name:       name,
		Repository: r.Name,
		From:       r.Pos,
		Status:     r.StatusOf(name),
		Version:    r.Release.Version,
		ReleaseTag: r.Release.Tag(name),
		Moves:      movesOf(d.Contents, name),
		Outcomes:   outcomes(p, d, packageSubject, name),
	}
}

func explainRepository(p *planner.Plan, d *config.Distribution, r *config.Repository) *Subject {
	subject := &Subject{
		Distro:     d.Name,
		Type:       repositorySubject,
		Name:       r.Name,
		Repository: r.Name,
		From:       r.Pos,
		Status:     r.Status,
		Moves:      movesFrom(d.Contents, r),
		Outcomes:   outcomes(p, d, repositorySubject, r.Name),
	}
	if r.Release == nil {
		subject.Lacks = append(subject.Lacks, config.Release)
	}
	if r.Source == nil {
		subject.Lacks = append(subject.Lacks, config.Source)
	}
	if r.Doc == nil {
		subject.Lacks = append(subject.Lacks, config.Doc)
	}
	return subject
}

func outcomes(p *planner.Plan, d *config.Distribution, subjectType, name string) []*Outcome {
	found := []*Outcome{}
	for _, s := range p.Selections {
		if s.Distribution != d || subjectTypeOf(s) != subjectType {
			continue
		}
		decision := s.Decision(name)
		if decision == nil {
			continue
		}

		outcome := &Outcome{Ref: s.Ref(), Decision: decision, Chain: s.Chain(name)}
		if subjectType == packageSubject && decision.State != planner.Excluded {
			outcome.Unmet = unmetDependencies(p, s, name)
		}
		found = append(found, outcome)
	}
	return found
}

func unmetDependencies(p *planner.Plan, s *planner.Selection, pkg string) []lint.Unmet {
	of := func(name string) []lint.Unmet {
		return lint.UnmetDependencies(p.Farm, s.Distribution, name, s.On.Target)
	}
	unmet := of(pkg)

	id, _ := s.Graph.ID(pkg)
	needed := s.Graph.Closure([]graph.ID{id}, graph.Upstream, -1)
	for other := range graph.ID(s.Graph.Len()) {
		name := s.Graph.Name(other)
		if other != id && needed.Has(other) && s.Decision(name).State != planner.Excluded {
			unmet = append(unmet, of(name)...)
		}
	}
	return unmet
}

// subjectTypeOf says what a selection decides on.
func subjectTypeOf(s *planner.Selection) string {
	if s.Build.Kind == config.Release {
		return packageSubject
	}
	return repositorySubject
}
