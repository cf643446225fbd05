package sync

import (
	"context"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/sync/internal/index"
)

// Backlog is what the building repository says about the enabled release jobs, paused or
// not. Its maps are by job name. A job whose index could not be read is neither built nor unbuilt.
type Backlog struct {
	// Unbuilt has the jobs whose package building lacks at the release that they would
	// build, or has from before a dependency that it must follow. Built has the others.
	Unbuilt, Built map[string]bool
	// Obstacles says why a job's build would fail, where the repository shows that.
	Obstacles map[string]string
	Warnings  []diag.Diagnostic
}

// ReadBacklog reads the building repository for the source jobs and, unless sourceOnly, for the
// binary jobs. Beside an error it returns the backlog of the targets that could be read.
func ReadBacklog(ctx context.Context, plan *planner.Plan, opts Options, sourceOnly bool) (*Backlog, error) {
	b := &Backlog{Unbuilt: map[string]bool{}, Built: map[string]bool{}, Obstacles: map[string]string{}}
	routes, err := routesOf(plan, nil, Options{RepositoryURL: opts.RepositoryURL})
	if err != nil {
		return b, err
	}
	for _, r := range routes {
		building := stop{url: r.stages[firstStage].url, binaries: required, sources: required}
		if sourceOnly {
			building.binaries = unread
		}
		r.stages = []stop{building}
	}

	read := readAll(ctx, routes)
	for _, t := range compareAll(routes, read) {
		b.Warnings = append(b.Warnings, t.warnings...)
		b.add(t)
		b.obstructUnserved(t.route, read)
	}
	return b, read.failures(requestsOf(routes))
}

// Unbuilt returns [Backlog.Unbuilt], and nothing if any target cannot be read.
func Unbuilt(ctx context.Context, plan *planner.Plan, opts Options, sourceOnly bool) (map[string]bool, error) {
	b, err := ReadBacklog(ctx, plan, opts, sourceOnly)
	if err != nil {
		return nil, err
	}
	return b.Unbuilt, nil
}

func (b *Backlog) add(t *Target) {
	if t.building.sources == nil {
		return
	}

	lacking := map[*Package]*Package{}
	for _, p := range t.Packages {
		dependency := t.lackingDependency(p, lacking)
		source, binary := t.jobsOf(p)
		if !p.decision.Enabled || source == nil {
			continue
		}

		b.record(source, t.isDue(p, t.building.sources))
		if t.cachedRelease(p) == "" {
			b.Obstacles[source.Name] = "waits for the cache, which lacks its release"
		}
		if !t.isServed() {
			continue
		}

		// No build has an epoch, so none would take the place of a version that has.
		version := p.binaries[firstStage].version
		needsRebuild := version.IsOf(t.cachedRelease(p)) && version.Epoch == "" && len(t.builtAfter(p)) > 0
		b.record(binary, t.isDue(p, t.building.binaries) || needsRebuild)
		willHaveSource := b.Unbuilt[source.Name] || t.building.sources.Keeps(t.Target, p.osName, t.cachedRelease(p))
		former := t.lackingFormerPackage(p)
		switch {
		case t.cachedRelease(p) == "" || !willHaveSource:
			b.Obstacles[binary.Name] = "waits for the cache, which lacks its release"
		case dependency != nil:
			b.Obstacles[binary.Name] = "needs " + dependency.Name + ", which " + t.building.name + " lacks"
		case former != "":
			b.Obstacles[binary.Name] = "needs " + former + ", which " + t.building.name + " lacks and no job builds"
		}
		b.warnIfShadowed(t, p)
	}
}

// obstructUnserved notes the jobs for which building has no index, as after a target was added.
// Their builds could neither install from it nor be imported.
func (b *Backlog) obstructUnserved(r *route, read readings) {
	binaries, sources := r.requestsAt(r.stages[firstStage])
	for i, q := range []request{sources, binaries} { // in the order of a decision's jobs
		if !read.lacks(q) {
			continue
		}
		for _, d := range r.selection.Decisions {
			if len(d.Jobs) > 0 {
				b.Obstacles[d.Jobs[i]] = "waits for building to have an index for " + q.target.String()
			}
		}
	}
}

func (b *Backlog) record(job *planner.Job, isUnbuilt bool) {
	if isUnbuilt {
		b.Unbuilt[job.Name] = true
	} else {
		b.Built[job.Name] = true
	}
}

func (b *Backlog) warnIfShadowed(t *Target, p *Package) {
	if !t.isShadowed(p, t.building.binaries, p.Version) {
		return
	}
	var list diag.List
	list.Warnf("shadowed-release", t.selection.On.Pos,
		"%s has %s %s beside the release %s on %s; installers take that, and no build replaces it, so remove it",
		t.building.name, p.osName, p.binaries[firstStage].offer.Version, p.Version, t.Target)
	b.Warnings = append(b.Warnings, list.Warnings()...)
}

// isDue reports whether a build would add a release to one of building's indexes. The jobs build
// the cached release, and building one again does not displace a version that is kept beside it.
func (t *Target) isDue(p *Package, in *index.Index) bool {
	return !in.Keeps(t.Target, p.osName, p.Version) && !in.Keeps(t.Target, p.osName, t.cachedRelease(p))
}

// lackingDependency returns a package that building lacks and a build of p would install, or nil. It must
// be called in build order, and notes in lacking what the packages that depend on p lack through it.
func (t *Target) lackingDependency(p *Package, lacking map[*Package]*Package) *Package {
	mayBeElsewhere := p.decision.Paused == "" && t.hasOtherRepositories()
	if p.absent() && !mayBeElsewhere {
		lacking[p] = p
	}

	var found *Package
	for _, edge := range t.upstreamOf(p) {
		above := lacking[t.packageAt(edge.To)]
		if above == nil || !p.planned() {
			continue
		}
		if found == nil && t.isInstalledToBuild(edge) {
			found = above
		}
		if lacking[p] == nil && t.isInstalledWith(p, edge) {
			lacking[p] = above
		}
	}
	return found
}
