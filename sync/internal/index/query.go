package index

import (
	"iter"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
)

// Find returns the offer of a name that an installer would take, and whether there is any:
// a package of that very name before a provider, and then the highest version, epoch included.
func (i *Index) Find(name string) (best Offer, found bool) {
	for _, offer := range i.offersOf(name) {
		if !found || i.isBetter(offer, best) {
			best = offer
			found = true
		}
	}
	return best, found
}

func (i *Index) offersOf(name string) []Offer {
	if i == nil {
		return nil
	}
	return i.offers[name]
}

func (i *Index) isBetter(a, b Offer) bool {
	switch {
	case a.isPackage() != b.isPackage():
		return a.isPackage()
	case a.Version == "" || b.Version == "":
		return a.Version != ""
	default:
		return i.compare(a.Version, b.Version) > 0
	}
}

func (o Offer) isPackage() bool { return o.Provider == "" }

// Keeps reports whether any offer of a name is of the release, even one that an installer would pass over.
func (i *Index) Keeps(t config.Target, name, release string) bool {
	return slices.ContainsFunc(i.offersOf(name), func(o Offer) bool { return ParseVersion(t, o.Version).IsOf(release) })
}

// Names yields the names that start with prefix, in no order. It leaves out what
// an rpm provides beside its name, such as NAME(x86-64).
func (i *Index) Names(prefix string) iter.Seq[string] {
	return func(yield func(string) bool) {
		if i == nil {
			return
		}
		for name := range i.offers {
			if strings.HasPrefix(name, prefix) && !strings.Contains(name, "(") && !yield(name) {
				return
			}
		}
	}
}

// Satisfies reports whether any offer meets a relation.
func (i *Index) Satisfies(t config.Target, r Relation) bool {
	return slices.ContainsFunc(i.offersOf(r.Name), func(o Offer) bool { return r.admits(t, o.Version) })
}

func (r Relation) admits(t config.Target, version string) bool {
	isRPM := t.Format() == "rpm"
	switch {
	case r.Operator == "":
		return true
	case version == "": // for rpm that is every version, and for apt none
		return isRPM
	case isRPM && !strings.Contains(r.Version, "-"):
		version, _, _ = strings.Cut(version, "-")
	}

	order := Compare(t, version, r.Version)
	switch r.Operator {
	case Lower:
		return order < 0
	case AtMost:
		return order <= 0
	case AtLeast:
		return order >= 0
	case Higher:
		return order > 0
	default:
		return order == 0
	}
}
