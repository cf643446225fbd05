package diff

import (
	"cmp"
	"maps"
	"reflect"
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/manifest"
	"github.com/rosfarm/rosfarm/planner"
)

// update is what a change does to one distribution.
type update struct {
	// old is empty if the distribution is new.
	old, now *config.Distribution
	// edits are the entries that differ, by name.
	edits []entryEdit
	// released has the packages that get another release: a version, URL or tag that they did not have.
	released map[string]bool
	// removed lists the packages that had a version and have none now, sorted.
	removed []string

	// oldSelections and selections are those of packages, once the two versions are planned.
	oldSelections, selections []*planner.Selection
}

// entryEdit is a repository's entry before and after. One that is absent has only its name.
type entryEdit struct {
	old, now *config.Repository
}

func newUpdate(old, now *config.Distribution) *update {
	u := &update{old: old, now: now, released: map[string]bool{}}

	names := map[string]bool{}
	for _, r := range slices.Concat(old.Contents.Repositories, now.Contents.Repositories) {
		names[r.Name] = true
	}
	for _, name := range slices.Sorted(maps.Keys(names)) {
		absent := &config.Repository{Name: name}
		e := entryEdit{
			old: cmp.Or(old.Contents.Repository(name), absent),
			now: cmp.Or(now.Contents.Repository(name), absent),
		}
		if e.differs() {
			u.edits = append(u.edits, e)
		}
	}

	for _, e := range u.edits {
		for _, pkg := range packagesOf(e.now) {
			if is := releaseOf(now, pkg); is.version != "" && is != releaseOf(old, pkg) {
				u.released[pkg] = true
			}
		}
		for _, pkg := range packagesOf(e.old) {
			if releaseOf(old, pkg).version != "" && releaseOf(now, pkg).version == "" {
				u.removed = append(u.removed, pkg)
			}
		}
	}
	slices.Sort(u.removed)
	return u
}

// differs reports whether the two entries do in more than their place.
func (e entryEdit) differs() bool {
	moved := *e.old
	moved.Pos = e.now.Pos
	return !reflect.DeepEqual(&moved, e.now)
}

func packagesOf(r *config.Repository) []string {
	if r.Release == nil {
		return nil
	}
	return r.Release.Packages
}

// release says where a package's sources are. It is zero for a package without a version.
type release struct {
	version, url, tag string
}

func releaseOf(d *config.Distribution, pkg string) release {
	r := d.Contents.Packages[pkg]
	if r == nil || r.Release.Version == "" {
		return release{}
	}
	return release{version: r.Release.Version, url: r.Release.URL, tag: r.Release.Tag(pkg)}
}

// releasedBy returns those of an entry's packages that get another release.
func (u *update) releasedBy(e entryEdit) []string {
	return slices.DeleteFunc(slices.Clone(packagesOf(e.now)), func(pkg string) bool { return !u.released[pkg] })
}

// platformsDiffer reports whether the release_platforms do.
func (u *update) platformsDiffer() bool {
	return !maps.EqualFunc(u.old.Contents.Platforms, u.now.Contents.Platforms, slices.Equal)
}

// place returns the line of an entry that the change touched: the first below the given keys,
// or else below fewer of them. For an entry that it did not touch, that is the entry's own line.
func (u *update) place(repository string, keys ...string) diag.Pos {
	path := append([]string{"repositories", repository}, keys...)
	for ; len(path) > 1; path = path[:len(path)-1] {
		if pos, differs := u.now.Difference(u.old, path...); differs {
			return pos
		}
	}
	if r := u.now.Contents.Repository(repository); r != nil {
		return r.Pos
	}
	return u.now.Pos
}

// placeOfPackage returns the line that gave a package its release.
func (u *update) placeOfPackage(pkg string) diag.Pos {
	return u.place(u.now.Contents.Packages[pkg].Name, "release", "version")
}

// cachedManifest returns a package's manifest, which may be of another release, or nil.
func cachedManifest(d *config.Distribution, pkg string) *manifest.Manifest {
	if d.Cache == nil || releaseOf(d, pkg).version == "" {
		return nil
	}
	return d.Cache.Manifests[pkg]
}

// currentManifest returns the manifest of a package's present release, or nil.
func currentManifest(d *config.Distribution, pkg string) *manifest.Manifest {
	if d.Cache == nil || d.Cache.Stale[pkg] != "" {
		return nil
	}
	return cachedManifest(d, pkg)
}

// builds reports whether any of the selections has a package built, or would if it knew its manifest.
func builds(selections []*planner.Selection, pkg string) bool {
	return slices.ContainsFunc(selections, func(s *planner.Selection) bool { return isPlanned(s, pkg) })
}

func isPlanned(s *planner.Selection, pkg string) bool {
	d := s.Decision(pkg)
	return d != nil && d.State != planner.Excluded
}
