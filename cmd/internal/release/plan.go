package release

import (
	"context"
	"fmt"
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/manifest"
	"github.com/rosfarm/rosfarm/planner/lint"
)

// plan checks everything, and works out all that is to be written.
func (r *run) plan(ctx context.Context) error {
	proposed, err := r.gather()
	if err != nil {
		return err
	}
	for _, p := range r.packages {
		if err := r.decide(ctx, p, proposed); err != nil {
			return err
		}
	}

	findings := proposed.findings()
	if r.fresh == nil && slices.ContainsFunc(findings, isUnresolved) {
		// The key may be newer than the copies.
		err := r.refresh(ctx)
		if err == nil {
			return r.plan(ctx)
		}
		r.problems.Warnf(lint.CouldNotCheck, diag.Pos{}, "the farm's copies of %s and of the rules may be out of date, "+
			"and could not be renewed: %s", r.Distro, diag.Errors(err)[0].Message)
	}
	r.report(proposed, findings)

	var releases []*pending
	for _, p := range r.packages {
		r.record(p)

		// bloom would only repeat what has been reported.
		lacksKey := slices.ContainsFunc(findings, func(f lint.Finding) bool { return f.Package == p.Name && isUnresolved(f) })
		if p.reason != "" && !lacksKey && !slices.Contains(r.workspace.unusable, p.Name) {
			releases = append(releases, p)
		}
	}

	if len(releases) > 0 && r.distribution.ROSVersion() == 2 && !proposed.has("ros_workspace") {
		r.problems.Warnf("packaging", diag.Pos{},
			"every package of ROS 2 needs ros_workspace, which neither %s nor the workspace has", r.Distro)
	}
	return r.writePackaging(ctx, releases)
}

// gather makes the proposal, from the workspace and the entries that stay.
func (r *run) gather() (proposal, error) {
	r.packages = nil
	r.edits = map[string]*config.ReleaseEntry{}
	r.manifests = map[string][]byte{}
	r.result.Absent = []string{}
	r.result.Removed = []string{}
	r.result.Relocated = []string{}

	var entries []*config.Repository
	manifests := map[string]*manifest.Manifest{}
	for _, pkg := range r.workspace.sorted() {
		p, err := r.prepare(pkg)
		if err != nil {
			return proposal{}, err
		}
		r.packages = append(r.packages, p)
		entries = append(entries, &config.Repository{Name: p.name, Pos: p.pos(p.Name), Release: p.entry})
		manifests[p.Name] = p.Manifest
	}

	r.checkRemovals()
	for _, entry := range r.own.Repositories {
		if entry.Release == nil || r.workspace.packages[entry.Release.Packages[0]] != nil {
			continue
		}
		pkg := entry.Release.Packages[0]
		if slices.Contains(r.request.Remove, pkg) {
			r.edits[entry.Name] = nil
			r.result.Removed = append(r.result.Removed, pkg)
			continue
		}
		if err := r.keep(entry, manifests); err != nil {
			return proposal{}, err
		}
		entries = append(entries, entry)
	}
	return r.propose(entries, manifests), nil
}

func (r *run) checkRemovals() {
	var released []string
	for _, entry := range r.own.Repositories {
		if entry.Release != nil && len(entry.Release.Packages) == 1 {
			released = append(released, entry.Release.Packages[0])
		}
	}

	for _, name := range r.request.Remove {
		if pkg := r.workspace.packages[name]; pkg != nil {
			r.problems.Errorf(diag.Pos{}, "%s cannot be both removed and released; put a file COLCON_IGNORE into %s",
				name, pkg.dir)
		} else if !slices.Contains(released, name) {
			r.problems.Errorf(diag.Pos{}, "%s cannot be removed, since it has no entry of its own in %s%s",
				name, r.path(r.ownFile()), diag.Suggest(name, released))
		}
	}
}

// keep takes an entry whose package is not in the workspace. If it was released here, its URL follows the farm.
func (r *run) keep(entry *config.Repository, manifests map[string]*manifest.Manifest) error {
	pkg := entry.Release.Packages[0]
	repository, err := openRepository(r.path(repositoryFolder(pkg)))
	if err != nil {
		return err
	}
	xml, _ := repository.released(entry.Release.Tag(pkg))
	if xml == nil {
		return nil
	}

	r.manifests[pkg] = xml
	manifests[pkg], err = manifest.Parse(xml)
	if err != nil {
		return fmt.Errorf("%s: %s: %w", r.path(repositoryFolder(pkg)), manifestName, err)
	}
	if len(r.request.Paths) > 0 {
		r.result.Absent = append(r.result.Absent, pkg)
	}

	moved := *entry.Release
	moved.URL = r.releaseURL(pkg)
	if moved.URL != entry.Release.URL {
		r.edits[entry.Name] = &moved
		r.result.Relocated = append(r.result.Relocated, pkg)
	}
	return nil
}

// record notes what was decided for a package of the workspace.
func (r *run) record(p *pending) {
	r.manifests[p.Name] = p.xml
	if p.reason == "" {
		r.result.Unchanged = append(r.result.Unchanged, p.Name)
		if p.entry.URL != p.previous.URL {
			r.edits[p.name] = p.entry
			r.result.Relocated = append(r.result.Relocated, p.Name)
		}
		return
	}

	r.edits[p.name] = p.entry
	released := Released{Package: p.Name, Version: p.entry.Version, Reason: p.reason, Commit: p.commit, Modified: p.modified}
	if p.previous != nil {
		released.Previous = p.previous.Version
	}
	r.result.Released = append(r.result.Released, released)
}
