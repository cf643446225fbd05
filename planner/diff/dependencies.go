package diff

import (
	"maps"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/manifest"
)

// Dependencies is how those of one package change. One on a group is "group NAME".
type Dependencies struct {
	Distro     string `json:"distro"`
	Repository string `json:"repository"`
	Package    string `json:"package"`
	// New says that the package had no release.
	New     bool     `json:"new,omitempty"`
	Added   []string `json:"added"`
	Dropped []string `json:"dropped"`
	// Joins and Leaves name the groups that it becomes a member of, and no longer is.
	Joins  []string `json:"joins,omitempty"`
	Leaves []string `json:"leaves,omitempty"`
}

// How the names of groups are told from those of packages, which have no spaces.
const (
	groupPrefix  = "group "
	memberPrefix = "member of "
)

// dependenciesOf returns the sorted names that a manifest, which may be nil, depends on in a distribution.
func dependenciesOf(d *config.Distribution, m *manifest.Manifest) []string {
	if m == nil {
		return nil
	}

	var names []string
	vars := d.ConditionVariables()
	for _, dependency := range m.Dependencies {
		switch {
		case !dependency.Applies(vars):
		case dependency.Kind == manifest.Group:
			names = append(names, groupPrefix+dependency.Name)
		case dependency.Kind == manifest.Member:
			names = append(names, memberPrefix+dependency.Name)
		default:
			names = append(names, dependency.Name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// dependencyChanges returns those of the packages whose manifests are known before and after, by name.
func (u *update) dependencyChanges() []Dependencies {
	var changes []Dependencies
	for _, pkg := range slices.Sorted(maps.Keys(u.now.Contents.Packages)) {
		old := currentManifest(u.old, pkg)
		now := currentManifest(u.now, pkg)
		isNew := releaseOf(u.old, pkg).version == ""
		if now == nil || now == old || (old == nil && !isNew) {
			continue
		}

		had := dependenciesOf(u.old, old)
		has := dependenciesOf(u.now, now)
		if isNew || !slices.Equal(had, has) {
			c := Dependencies{Distro: u.now.Name, Repository: u.now.Contents.Packages[pkg].Name, Package: pkg, New: isNew}
			c.Added, c.Joins = splitMemberships(missingFrom(had, has))
			c.Dropped, c.Leaves = splitMemberships(missingFrom(has, had))
			changes = append(changes, c)
		}
	}
	return changes
}

func splitMemberships(names []string) (dependencies, groups []string) {
	dependencies = []string{}
	for _, name := range names {
		if group, isMember := strings.CutPrefix(name, memberPrefix); isMember {
			groups = append(groups, group)
		} else {
			dependencies = append(dependencies, name)
		}
	}
	return dependencies, groups
}

// gained returns the dependencies that a package's present release has, and its old one is not known to have had.
func (u *update) gained(pkg string) []string {
	had := dependenciesOf(u.old, currentManifest(u.old, pkg))
	return missingFrom(had, dependenciesOf(u.now, currentManifest(u.now, pkg)))
}

// missingFrom returns those of the names that a sorted list lacks.
func missingFrom(sorted, names []string) []string {
	var missing []string
	for _, name := range names {
		if _, found := slices.BinarySearch(sorted, name); !found {
			missing = append(missing, name)
		}
	}
	return missing
}
