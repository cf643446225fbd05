// Package release turns a workspace into the releases of a farm.
//
// [Init] writes an overlay: a farm with a copy of a base distribution and of rosdep's
// rules, and a second distribution file for one's own packages, which alone it builds.
// [Run] gives each package of a workspace an entry in that file, and a release repository
// in the farm's folder, with the tags that bloom would make. bloom writes the debian
// folders; the keys are resolved here, so it needs no rosdep set-up.
//
// A release's commit holds a fingerprint of what it was made from, and nothing else is
// remembered. All is checked in memory first. The new files are then written to a stage,
// and renamed into place.
package release

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/gofrs/flock"
	"github.com/hashicorp/go-multierror"
	"golang.org/x/sync/errgroup"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/manifest"
	"github.com/rosfarm/rosfarm/planner/lint"
)

// Request says what [Run] is to do.
type Request struct {
	// Farm is the folder that [Init] wrote, or its index.
	Farm string
	// Paths are folders of packages, and .repos files.
	Paths []string
	// Remove names the packages to take out of the distribution.
	Remove []string
	// Refresh copies the base and the rules again, even if the copies suffice.
	Refresh bool
	DryRun  bool
}

// run is one call of [Run].
type run struct {
	*overlay
	request   Request
	problems  *diag.List
	workspace *workspace
	result    *Result

	distribution *config.Distribution
	platforms    []config.Target
	own          *config.DistributionFile
	// base, cached and rules are the farm's copies, or else those of fresh.
	base   *config.DistributionFile
	cached map[string]*manifest.Manifest
	rules  *config.Farm
	// fresh is nil unless the originals were read again.
	fresh *original
	// unresolved says that a dependency was reported.
	unresolved bool

	packages []*pending
	// edits are the release sections that change, by entry, and manifests those for the cache, by package.
	edits     map[string]*config.ReleaseEntry
	manifests map[string][]byte
}

// Run releases the packages whose content has changed. Beside an error, which holds
// all the problems found, only the result's warnings count, and the farm is as it was.
func Run(ctx context.Context, request Request) (*Result, error) {
	r := &run{request: request, problems: &diag.List{}, result: newResult(request.DryRun)}
	err := r.carryOut(ctx)
	r.result.Warnings = append(r.result.Warnings, r.problems.Warnings()...)
	if err != nil && ctx.Err() != nil {
		return r.result, ctx.Err()
	}
	return r.result, err
}

func (r *run) carryOut(ctx context.Context) error {
	var err error
	r.overlay, err = openOverlay(r.request.Farm)
	if err != nil {
		return err
	}
	lock := flock.New(r.path(settingsFile), flock.SetFlag(os.O_RDONLY))
	defer lock.Close()
	if locked, err := lock.TryLock(); err == nil && !locked {
		return fmt.Errorf("another release is running in %s; try again when it has finished", r.dir)
	}

	scratch, err := os.MkdirTemp("", "rosfarm-release-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)

	if err := r.loadFarm(ctx); err != nil {
		return err
	}
	if err := r.readWorkspace(ctx, scratch); err != nil {
		return err
	}
	err = r.plan(ctx)
	if err := joinErrors(r.problems.Err(), r.hint(), err); err != nil {
		return err
	}
	if r.request.DryRun || (len(r.edits) == 0 && r.fresh == nil && r.cacheIsCurrent()) {
		return nil
	}
	return r.write(ctx)
}

// joinErrors returns one error that [diag.Errors] takes apart again, or nil.
func joinErrors(errs ...error) error {
	return multierror.Append(nil, errs...).ErrorOrNil()
}

func (r *run) hint() error {
	if !r.unresolved {
		return nil
	}
	return fmt.Errorf("nothing was released; your own rosdep rules belong in %s", r.path(ownRulesFile))
}

func (r *run) loadFarm(ctx context.Context) error {
	ownRules, copies, err := r.ruleFiles()
	if err != nil {
		return err
	}
	opts := config.Options{Distros: []string{r.Distro}, Rosdep: r.paths(slices.Concat(ownRules, copies)), SkipTemplates: true}
	r.rules, err = config.Load(ctx, r.path("index.yaml"), opts)
	if err != nil {
		return err
	}

	d := distributionOf(r.rules, r.Distro)
	isAt := func(file *config.DistributionFile, name string) bool {
		return filepath.Clean(file.Pos.File) == r.path(name)
	}
	if d == nil || len(d.Files) != 2 || !isAt(d.Files[0], r.baseFile()) || !isAt(d.Files[1], r.ownFile()) {
		return fmt.Errorf("the distribution %s must consist of %s and %s, as \"rosfarm init --on\" wrote it",
			r.Distro, r.path(r.baseFile()), r.path(r.ownFile()))
	}
	r.distribution, r.base, r.own = d, d.Files[0], d.Files[1]
	r.platforms = slices.DeleteFunc(d.Platforms(), func(t config.Target) bool { return t.Format() != "deb" })
	if len(r.platforms) == 0 {
		return errors.New("the farm has no target for .debs, and only those can be released")
	}

	r.cached = map[string]*manifest.Manifest{}
	if d.Cache != nil {
		r.cached = maps.Clone(d.Cache.Manifests)
		maps.DeleteFunc(r.cached, func(pkg string, _ *manifest.Manifest) bool { return d.Cache.Stale[pkg] != "" })
	}
	if r.request.Refresh || len(copies) == 0 || r.lacksBaseManifests() {
		return r.refresh(ctx)
	}
	return nil
}

// lacksBaseManifests is so when a fork goes, since the cache has only one manifest of each name.
func (r *run) lacksBaseManifests() bool {
	for _, entry := range r.base.Repositories {
		if entry.Release == nil || entry.Release.Version == "" {
			continue
		}
		for _, pkg := range entry.Release.Packages {
			isOfBase := r.distribution.Contents.Packages[pkg] == nil || entryOf(r.own, pkg) == nil
			if slices.Contains(r.request.Remove, pkg) || (r.cached[pkg] == nil && isOfBase) {
				return true
			}
		}
	}
	return false
}

func (r *run) cacheIsCurrent() bool {
	for pkg, entry := range r.distribution.Contents.Packages {
		if entry.Release.Version != "" && r.cached[pkg] == nil {
			return false
		}
	}
	return true
}

// refresh reads the base and the rules from where they came from.
func (r *run) refresh(ctx context.Context) error {
	fresh, err := r.readOriginal(ctx)
	if err != nil {
		return err
	}
	if err := fresh.checkTargets(r.platforms); err != nil {
		return err
	}

	r.fresh, r.base, r.rules = fresh, fresh.releases, fresh.farm
	for pkg, m := range fresh.distribution.Cache.Manifests {
		if entryOf(r.own, pkg) == nil || slices.Contains(r.request.Remove, pkg) {
			r.cached[pkg] = m
		}
	}
	r.result.Refreshed = true
	return nil
}

func (r *run) readWorkspace(ctx context.Context, scratch string) error {
	farm, err := realPath(r.dir)
	if err != nil {
		return err
	}
	r.workspace = &workspace{
		problems: r.problems,
		farm:     farm,
		scratch:  scratch,
		packages: map[string]*source{},
		visited:  map[string]bool{},
	}
	return r.workspace.read(ctx, r.request.Paths)
}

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
		if err := r.refresh(ctx); err != nil {
			r.problems.Warnf(lint.CouldNotCheck, diag.Pos{}, "the farm's copies of %s and of the rules may be out of date, "+
				"and could not be renewed: %s", r.Distro, diag.Errors(err)[0].Message)
		} else {
			return r.plan(ctx)
		}
	}
	r.report(proposed, findings)

	var releases []*pending
	for _, p := range r.packages {
		r.record(p)

		hasFindings := slices.ContainsFunc(findings, func(f lint.Finding) bool { return f.Package == p.Name && isUnresolved(f) })
		if p.reason != "" && !hasFindings && !slices.Contains(r.workspace.unusable, p.Name) {
			releases = append(releases, p)
		}
	}
	if r.distribution.ROSVersion() == 2 && len(releases) > 0 && proposed.farm.Distributions[0].Contents.Packages["ros_workspace"] == nil {
		r.problems.Warnf("packaging", diag.Pos{}, "every package of ROS 2 needs ros_workspace, which neither %s nor the workspace has", r.Distro)
	}
	return r.writePackaging(ctx, releases)
}

// gather makes the proposal, from the workspace and the entries that stay.
func (r *run) gather() (proposal, error) {
	r.packages = nil
	r.edits = map[string]*config.ReleaseEntry{}
	r.manifests = map[string][]byte{}
	r.result.Absent, r.result.Removed, r.result.Relocated = []string{}, []string{}, []string{}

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
		if pkg := entry.Release.Packages[0]; slices.Contains(r.request.Remove, pkg) {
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
			r.problems.Errorf(diag.Pos{}, "%s cannot be both removed and released; put a file COLCON_IGNORE into %s", name, pkg.dir)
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
	moved.URL, err = r.releaseURL(pkg)
	if moved.URL != entry.Release.URL {
		r.edits[entry.Name] = &moved
		r.result.Relocated = append(r.result.Relocated, pkg)
	}
	return err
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

func (r *run) write(ctx context.Context) error {
	s, err := newStage(r.dir)
	if err != nil {
		return err
	}
	defer s.discard()

	var writers errgroup.Group
	writers.SetLimit(parallel)
	for _, p := range r.packages {
		if p.reason != "" {
			writers.Go(func() error { return p.stageRelease(ctx, s, r.Distro) })
		}
	}
	if err := writers.Wait(); err != nil {
		return err
	}
	if err := r.stageDistribution(ctx, s); err != nil {
		return err
	}
	return s.commit(ctx)
}

func (r *run) stageDistribution(ctx context.Context, s *stage) error {
	if err := os.CopyFS(s.path(rosdistroFolder), os.DirFS(r.path(rosdistroFolder))); err != nil {
		return err
	}
	if len(r.edits) > 0 {
		text, err := os.ReadFile(r.path(r.ownFile()))
		if err != nil {
			return err
		}
		text, err = config.EditReleases(text, r.edits)
		if err != nil {
			return fmt.Errorf("%s: %w", r.path(r.ownFile()), err)
		}
		if err := s.write(r.ownFile(), text); err != nil {
			return err
		}
	}

	if r.fresh != nil {
		if err := r.fresh.copyTo(s, r.overlay); err != nil {
			return err
		}
		for pkg, xml := range r.fresh.manifests {
			isOwn := r.workspace.packages[pkg] != nil || (entryOf(r.own, pkg) != nil && !slices.Contains(r.request.Remove, pkg))
			if !isOwn {
				r.manifests[pkg] = xml
			}
		}
	}
	return s.updateCache(ctx, r.Distro, r.manifests)
}
