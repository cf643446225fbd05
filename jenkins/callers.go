package jenkins

import (
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/planner"
)

// When a job is deleted or renamed, Jenkins changes the jobs that name it, and their
// markers do not show that. The only sign is that the job is missing. So a run that
// creates a job reads those that name it, whatever its filter, and repairs them first:
// if it is killed, the next run still finds the sign.

// namedBy returns the jobs to which a job's XML refers. Some of the names may be empty.
func namedBy(job *planner.Job) []string {
	return slices.Concat(job.Upstream, job.Underlays, []string{job.Downstream, job.Calls})
}

// suspectCallers marks the jobs on the controller that name one which is to be created.
func (c *Comparison) suspectCallers(have *inventory) error {
	created := map[string]bool{}
	decided := map[*planner.Job]*Change{}
	for _, change := range c.Changes {
		decided[change.job] = change
		if change.job != nil && change.Action == Create {
			created[change.Name] = true
		}
	}
	if len(created) == 0 {
		return nil
	}

	for _, p := range have.jobs {
		job := c.run.plan.Job(p.name)
		if job == nil || p.whose != ours || !job.BelongsOn(c.opts.Controller) {
			continue
		}
		missed := slices.DeleteFunc(namedBy(job), func(name string) bool { return !created[name] })
		if len(missed) == 0 {
			continue
		}

		if change := decided[job]; change != nil {
			change.missed = missed
			continue
		}
		if err := c.suspectOutsider(job, p, missed); err != nil {
			return err
		}
	}
	return nil
}

// suspectOutsider adds a job that the run would not change, for a repair and nothing else.
func (c *Comparison) suspectOutsider(job *planner.Job, p *present, missed []string) error {
	doc, err := c.renderer.Job(nil, job)
	if err != nil {
		return err
	}
	enablingNothing := *c.run
	enablingNothing.keep = KeepAll
	change := decide(&enablingNothing, wanted{job: job, marker: doc.Marker}, p).change

	switch {
	case change == nil:
		// No run may write it now.
	case change.Action == "":
		change.missed = missed
		c.record(decision{change: change})
	case slices.Contains(missed, job.Calls):
		// A repair would also bring its new definition, which the filter does not ask for.
		reason := "may have lost its call of " + job.Calls + ", and is not up to date; apply without the filters"
		c.record(leave(Job, p.name, reason))
	}
	return nil
}

// goesFirst reports whether a change is a repair that a creation waits for.
func (change *Change) goesFirst() bool {
	return len(change.missed) > 0 && change.sameMarker && change.rewrite
}

// mentions reports whether one of some lines of a difference has a job's name.
func mentions(lines []string, name string) bool {
	return slices.ContainsFunc(lines, func(line string) bool { return strings.Contains(line, name) })
}
