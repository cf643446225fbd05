package local

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/graph"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/phrase"
)

// addCommits adds commit and pull request jobs. In a prerelease, the job of the first
// name on each target also builds the other names, and the dependants of them all.
func (r *Run) addCommits(jobs []named) error {
	if len(jobs) == 0 {
		return nil
	}
	if err := r.refuseFlags(config.Source, "--with-upstream"); err != nil {
		return err
	}

	leaders := map[*config.BuildTarget]*task{}
	for _, n := range jobs {
		leader := leaders[n.job.On]
		if leader == nil || !r.request.WithDownstream {
			leaders[n.job.On] = r.add(&task{name: n.job.Name, typ: n.job.Type, job: n.job})
			continue
		}
		if err := r.joinPrerelease(leader, n.job); err != nil {
			return err
		}
	}
	if !r.request.WithDownstream {
		return nil
	}

	// The release builds know who depends on whom, and the filters leave them out.
	filter := planner.Filter{Distros: r.plan.Filter.Distros, Kinds: []config.Kind{config.Release}}
	releases, err := planner.Make(r.plan.Farm, filter)
	if err != nil {
		return err
	}
	for _, t := range r.tasks {
		if leaders[t.job.On] != t {
			continue
		}
		if err := r.addDependants(t, releases); err != nil {
			return err
		}
	}
	return nil
}

func (r *Run) isPrerelease() bool {
	testsSources := func(t *task) bool { return t.job.Kind == config.Source }
	return r.request.WithDownstream && slices.ContainsFunc(r.tasks, testsSources)
}

// joinPrerelease adds the source entry of another job to the workspace of a prerelease.
func (r *Run) joinPrerelease(leader *task, job *planner.Job) error {
	if slices.Contains(leader.repositories(), job.Repository) {
		return nil
	}
	if job.Checkout.Type != "git" {
		return fmt.Errorf("%s is not in git, so it can only be the first name of a prerelease", job.Repository)
	}
	leader.beside = append(leader.beside, checkout{
		name: job.Repository,
		url:  job.Checkout.URL,
		ref:  cmp.Or(r.request.Branch, job.Checkout.Version),
	})
	return nil
}

// repositories lists the folders of the task's workspace.
func (t *task) repositories() []string {
	names := []string{t.job.Repository}
	for _, c := range t.beside {
		names = append(names, c.name)
	}
	return names
}

// addDependants adds to a workspace the latest release of each package that depends on what is in it.
func (r *Run) addDependants(t *task, releases *planner.Plan) error {
	s := nearestSelection(releases, t.job)
	if s == nil {
		return fmt.Errorf("%s has no release build, from which a prerelease learns the dependants", t.job.Distro)
	}
	tested := t.repositories()
	var roots []graph.ID
	for _, d := range s.Decisions {
		if id, ok := s.Graph.ID(d.Name); ok && slices.Contains(tested, d.Repository) {
			roots = append(roots, id)
		}
	}

	var names []string
	for _, id := range reach(s.Graph, roots, graph.Downstream) {
		name := s.Graph.Name(id)
		if slices.Contains(roots, id) || !enabled(s, name) {
			continue
		}
		release := s.Build.Contents.Packages[name].Release
		if release.Tag(name) == "" {
			return fmt.Errorf("the dependant %s has no release tag to check out", name)
		}
		// Its own folder keeps a package apart from a repository of the same name.
		t.beside = append(t.beside, checkout{name: "_dependants/" + name, url: release.URL, ref: release.Tag(name)})
		names = append(names, name)
	}

	note := fmt.Sprintf("%s also builds %s", t.name, phrase.Count(len(names), "dependant"))
	if len(names) > 0 {
		note += ": " + phrase.List(names, 10)
	}
	r.Notes = append(r.Notes, note)
	return nil
}

// nearestSelection returns the release selection on a job's target, else the first of its distribution.
func nearestSelection(releases *planner.Plan, job *planner.Job) *planner.Selection {
	var first *planner.Selection
	for _, s := range releases.Selections {
		if s.Distribution.Name != job.Distro {
			continue
		}
		if s.On.Target == job.Target {
			return s
		}
		first = cmp.Or(first, s)
	}
	return first
}
