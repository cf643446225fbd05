package planner

import (
	"cmp"
	"slices"

	"github.com/rosfarm/rosfarm/config"
)

// pause disables the jobs that the setting paused matches. Of several entries the first gives the reason.
func (p *planner) pause() {
	pauses := p.Farm.Settings.Paused
	if len(pauses) == 0 {
		return
	}

	for _, pause := range pauses {
		p.applyPause(pause)
	}
	for _, s := range p.Selections {
		for _, d := range s.Decisions {
			for _, name := range d.Jobs {
				d.Paused = cmp.Or(d.Paused, p.Job(name).Paused)
			}
		}
	}
}

func (p *planner) applyPause(pause config.Pause) {
	matched := false
	for _, job := range p.Jobs {
		if !pause.Matches(job.Name) {
			continue
		}
		matched = true
		job.pause(pause.Reason)

		updatesItself := job.Type == ReconfigureJob && job.Scope == "" && job.Distro != ""
		if updatesItself {
			p.diags.Warnf("paused", pause.Pos,
				"paused: %s cannot end its own pause; run rosfarm apply after you remove the entry", job.Name)
		}
	}

	// Under these filters, not all jobs are planned.
	knowsAllJobs := len(p.Filter.Distros) == 0 && len(p.Filter.Kinds) == 0
	if !matched && knowsAllJobs {
		p.diags.Warnf("paused", pause.Pos, "paused: %q matches no job; it must match a job's whole name", pause.Glob)
	}
}

func (j *Job) pause(reason string) {
	j.Paused = cmp.Or(j.Paused, reason)
	if j.Disabled {
		return
	}
	j.Disabled = true
	j.Reason = "paused: " + reason
	j.Unsure = ""
}

// PausedBy returns the jobs within the filter that an entry of the setting paused matches.
func (p *Plan) PausedBy(pause config.Pause) []*Job {
	others := func(job *Job) bool { return !pause.Matches(job.Name) }
	return slices.DeleteFunc(slices.Clone(p.Jobs), others)
}
