package local

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/rosfarm/rosfarm/planner"
)

// addCI adds ci jobs, each after those of its underlays that are in the run.
func (r *Run) addCI(jobs []named) error {
	wanted := map[string]bool{}
	for _, n := range jobs {
		wanted[n.job.Name] = true
	}
	if r.request.WithDownstream {
		r.wantOverlays(wanted)
	}
	for _, n := range jobs {
		if _, err := r.addCIJob(n.job, wanted, nil); err != nil {
			return err
		}
	}
	for _, job := range r.plan.Jobs {
		if !wanted[job.Name] {
			continue
		}
		if _, err := r.addCIJob(job, wanted, nil); err != nil {
			return err
		}
	}

	for _, n := range jobs {
		t := r.byName[n.job.Name]
		t.sourceName = filepath.Base(r.request.Source)
		if slices.Contains(n.job.Config.CI.RepositoryNames, n.name) {
			t.sourceName = n.name
		}
	}
	return nil
}

// wantOverlays adds the jobs that build on the wanted ones, however indirectly.
func (r *Run) wantOverlays(wanted map[string]bool) {
	isWanted := func(name string) bool { return wanted[name] }
	for grew := true; grew; {
		grew = false
		for _, job := range r.plan.Jobs {
			if !wanted[job.Name] && slices.ContainsFunc(job.Underlays, isWanted) {
				wanted[job.Name] = true
				grew = true
			}
		}
	}
}

// addCIJob adds a job. above lists the jobs that led to it.
func (r *Run) addCIJob(job *planner.Job, wanted map[string]bool, above []string) (*task, error) {
	if slices.Contains(above, job.Name) {
		return nil, fmt.Errorf("%s is among its own underlays", job.Name)
	}
	t := &task{name: job.Name, typ: job.Type, job: job}
	for _, name := range job.Underlays {
		underlay := r.plan.Job(name)
		if underlay == nil {
			return nil, fmt.Errorf("%s builds on %s, and there is no such job", job.Name, name)
		}
		if !wanted[name] && !r.request.WithUpstream {
			continue
		}
		needed, err := r.addCIJob(underlay, wanted, append(above, job.Name))
		if err != nil {
			return nil, err
		}
		t.needs = append(t.needs, needed)
	}
	return r.add(t), nil
}
