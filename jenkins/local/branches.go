package local

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
)

// SetBranch takes a value of --branch: REF for all repositories, or REPOSITORY:REF for one.
// The two cannot be confused, because git allows no colon in the name of a branch or tag.
func (q *Request) SetBranch(value string) error {
	repository, ref, forOne := strings.Cut(value, ":")
	if !forOne {
		q.Branch = value
		return nil
	}

	earlier, repeated := q.Branches[repository]
	switch {
	case repository == "" || ref == "":
		return fmt.Errorf("--branch must be REF or REPOSITORY:REF, not %q", value)
	case repeated && earlier != ref:
		return fmt.Errorf("--branch gives %s both %q and %q", repository, earlier, ref)
	}
	if q.Branches == nil {
		q.Branches = map[string]string{}
	}
	q.Branches[repository] = ref
	return nil
}

// branchOf returns the ref that replaces that of a repository's entry, or "".
func (q *Request) branchOf(repository string) string { return cmp.Or(q.Branches[repository], q.Branch) }

// checkRefs refuses what git would take for an option or a refspec, or a job for shell.
func (q *Request) checkRefs() error {
	var problems []error
	for _, ref := range append(slices.Sorted(maps.Values(q.Branches)), q.Branch) {
		if strings.HasPrefix(ref, "-") || strings.ContainsAny(ref, " \t\r\n\"`$\\:") {
			problems = append(problems, fmt.Errorf("--branch %q is not a branch, tag or commit that jobs can use", ref))
		}
	}
	return allOf(problems...)
}

// checkBranches makes sure that each repository of --branch is checked out, and not replaced by --source.
func (r *Run) checkBranches() error {
	var problems []error
	for _, name := range slices.Sorted(maps.Keys(r.request.Branches)) {
		replaced := func(t *task) bool { return r.request.Source != "" && slices.Contains(t.entries(), name) }
		checksOut := func(t *task) bool { return slices.Contains(slices.Concat(t.entries(), t.repositories()), name) }
		switch {
		case slices.ContainsFunc(r.tasks, replaced):
			problems = append(problems, fmt.Errorf("--branch and --source exclude each other for %s", name))
		case !slices.ContainsFunc(r.tasks, checksOut):
			problems = append(problems, fmt.Errorf(
				"--branch names %q, which is no repository that these jobs check out%s", name, r.hintForBranch(name)))
		}
	}
	return allOf(problems...)
}

// entries lists the repositories whose checkout is in the task's own XML.
func (t *task) entries() []string {
	if t.typ != planner.IndependentDocJob {
		return []string{t.job.Repository}
	}
	var names []string
	for _, repository := range t.job.Config.Doc.Repositories {
		names = append(names, repository.Name)
	}
	return names
}

func (r *Run) hintForBranch(name string) string {
	for _, t := range r.tasks {
		d := t.job.Distribution
		switch {
		case t.job.Kind == config.CI:
			return "; a ci job takes one --branch REF for all its repositories"
		case d != nil && d.Contents.Repository(name) == nil:
			return suggestRepository(d, name)
		}
	}
	return ""
}
