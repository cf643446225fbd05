package index

import (
	"maps"
	"slices"
	"strings"
)

// Replacement is what becomes of an index's names when those of another take their place.
type Replacement struct {
	// Lost and Downgraded are sorted.
	Lost, Downgraded []string
	// Gained counts the names that are new, or come in a higher version.
	Gained int
}

// ReplacedBy compares the names that start with prefix. It goes by whole versions, as installers do.
func (i *Index) ReplacedBy(other *Index, prefix string) Replacement {
	var r Replacement
	for _, name := range i.namesWith(prefix) {
		old, _ := i.Find(name, "")
		now, kept := other.Find(name, "")
		switch {
		case !kept:
			r.Lost = append(r.Lost, name)
		case old.Version == "" || now.Version == "":
			// A name without a version can only be lost.
		case i.compare(now.Version, old.Version) < 0:
			r.Downgraded = append(r.Downgraded, name)
		case i.compare(now.Version, old.Version) > 0:
			r.Gained++
		}
	}

	for _, name := range other.namesWith(prefix) {
		if _, known := i.Find(name, ""); !known {
			r.Gained++
		}
	}
	return r
}

// namesWith returns the sorted names that start with prefix. It leaves out what
// an rpm provides beside its name, such as NAME(x86-64).
func (i *Index) namesWith(prefix string) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(i.offers)), func(name string) bool {
		return !strings.HasPrefix(name, prefix) || strings.Contains(name, "(")
	})
}
