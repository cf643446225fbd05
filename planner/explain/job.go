package explain

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/planner"
)

// nameSeparator stands around the package or repository in a job's name.
const nameSeparator = "__"

// jobName takes the name out of a job's or a build's URL, and out of "NAME #12".
func jobName(text string) string {
	const marker = "/job/"
	if i := strings.LastIndex(text, marker); i >= 0 {
		text, _, _ = strings.Cut(text[i+len(marker):], "/")
	}
	name, _, _ := strings.Cut(text, " #")
	return name
}

func explainJob(p *planner.Plan, job *planner.Job) ([]*Subject, error) {
	if !slices.Contains(p.Jobs, job) {
		return nil, fmt.Errorf("the job %s is outside the filters; ask again without them", job.Name)
	}

	subject := explainOnTargetsOf(p, job, subjectName(job))
	if subject == nil {
		subject = &Subject{
			Distro:   job.Distro,
			Type:     jobSubject,
			Name:     job.Name,
			From:     positionOf(job),
			Outcomes: []*Outcome{},
		}
	}
	subject.Job = job
	return []*Subject{subject}, nil
}

// explainUnplannedJob explains a job that the plan leaves out, such as that of an
// ignored package, which may still be on the controller. It knows such a name by
// a planned job whose name differs only in the package or repository. It returns
// nil if there is none.
func explainUnplannedJob(p *planner.Plan, name string) *Subject {
	for _, sibling := range p.Jobs {
		before, after, found := strings.Cut(sibling.Name, nameSeparator+subjectName(sibling)+nameSeparator)
		if !found {
			continue
		}
		rest, startsAlike := strings.CutPrefix(name, before+nameSeparator)
		asked, endsAlike := strings.CutSuffix(rest, nameSeparator+after)
		if !startsAlike || !endsAlike {
			continue
		}

		subject := explainOnTargetsOf(p, sibling, asked)
		if subject != nil {
			subject.UnplannedJob = name
		}
		return subject
	}
	return nil
}

// subjectName returns the package or repository that a job builds, or "".
func subjectName(job *planner.Job) string { return cmp.Or(job.Package, job.Repository) }

// explainOnTargetsOf explains a package or repository on just the targets that
// have the job. There are several for a source job. It returns nil if the
// job's distribution has no such name.
func explainOnTargetsOf(p *planner.Plan, job *planner.Job, name string) *Subject {
	selections := selectionsOf(p, job)
	if len(selections) == 0 {
		return nil
	}

	d := selections[0].Distribution
	var subject *Subject
	switch {
	case job.Package != "" && d.Contents.Packages[name] != nil:
		subject = explainPackage(p, d, d.Contents.Packages[name], name)
	case job.Package == "" && d.Contents.Repository(name) != nil:
		subject = explainRepository(p, d, d.Contents.Repository(name))
	default:
		return nil
	}

	subject.Lacks = slices.DeleteFunc(subject.Lacks, func(kind config.Kind) bool { return kind != job.Kind })
	subject.Outcomes = slices.DeleteFunc(subject.Outcomes, func(o *Outcome) bool {
		return !slices.ContainsFunc(selections, func(s *planner.Selection) bool { return s.Ref() == o.Ref })
	})
	return subject
}

// selectionsOf returns the selections whose decisions gave the job.
func selectionsOf(p *planner.Plan, job *planner.Job) []*planner.Selection {
	var found []*planner.Selection
	for _, s := range p.Selections {
		decision := s.Decision(subjectName(job))
		if decision != nil && slices.Contains(decision.Jobs, job.Name) {
			found = append(found, s)
		}
	}
	return found
}

// positionOf returns the line that calls for a job.
func positionOf(job *planner.Job) diag.Pos {
	switch {
	case job.On != nil && job.Target == job.On.Target:
		return job.On.Pos
	case job.Config != nil:
		return job.Config.Pos
	case job.Distribution != nil:
		return job.Distribution.Pos
	default:
		return diag.Pos{File: job.Farm.Index}
	}
}
