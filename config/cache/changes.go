package cache

import (
	"cmp"
	"maps"
	"slices"

	"github.com/rosfarm/rosfarm/config/internal/cachefile"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// compare reports how the new cache differs from the earlier one.
func (u *update) compare(contents cachefile.Contents) {
	embedded := contents.Distribution
	embeddedBefore := cachefile.Embedded(u.baseline().Source)
	before := entriesIn(embeddedBefore.Items)
	now := entriesIn(embedded.Items)

	u.report.Repositories = repositoryChanges(before, now)
	u.report.Packages = u.packageChanges(before, now, contents.Manifests)
	u.report.Sources = u.checkoutChanges()
	manifestsChanged := len(u.report.Packages) > 0 || len(u.report.Sources) > 0
	u.report.Changed = manifestsChanged || doc.Digest(embeddedBefore) != doc.Digest(embedded)
}

func repositoryChanges(before, now entries) []Change {
	changes := []Change{}
	for _, name := range keysOfBoth(before, now) {
		existed := before[name] != nil
		exists := now[name] != nil
		if existed && exists && doc.Digest(before[name]) == doc.Digest(now[name]) {
			continue
		}

		changes = append(changes, Change{
			Name:   name,
			Change: verb(existed, exists),
			Old:    before.version(name),
			New:    now.version(name),
		})
	}
	return changes
}

func (u *update) packageChanges(before, now entries, manifests map[string]string) []Change {
	old := u.baseline()
	changes := []Change{}
	for _, pkg := range keysOfBoth(old.texts, manifests) {
		change := Change{
			Name:   pkg,
			Change: verb(old.texts[pkg] != "", manifests[pkg] != ""),
		}

		oldOwner := old.BuiltFrom.Packages[pkg]
		if oldOwner != nil {
			change.Old = before.version(oldOwner.Name)
		}
		// A package that stays at its earlier release may be gone from the distribution.
		if owner := cmp.Or(u.distribution.Contents.Packages[pkg], oldOwner); owner != nil {
			change.New = now.version(owner.Name)
		}

		if old.texts[pkg] != manifests[pkg] || change.Old != change.New {
			changes = append(changes, change)
		}
	}
	return changes
}

// keysOfBoth returns the sorted keys that are in either map.
func keysOfBoth[V any](a, b map[string]V) []string {
	keys := slices.Collect(maps.Keys(a))
	keys = slices.AppendSeq(keys, maps.Keys(b))
	slices.Sort(keys)
	return slices.Compact(keys)
}

func verb(existed, exists bool) string {
	switch {
	case !existed:
		return "added"
	case !exists:
		return "removed"
	}
	return "updated"
}
