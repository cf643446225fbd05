package index

import (
	"regexp"
	"strings"
)

// releasePart is what a package's version starts with, after its epoch: the upstream
// version and the release increment, before the OS's name and the build's time.
var releasePart = regexp.MustCompile(`^(?:\d+:)?([^-]+(?:-\d+)?)`)

// Release maps a version such as 1.2.3-1noble.20260101.101010 back to 1.2.3-1.
func Release(version string) string {
	if match := releasePart.FindStringSubmatch(version); match != nil {
		return match[1]
	}
	return version
}

// IsOf reports whether the offer is a build of the given release. A release
// without an increment is met by any increment.
func (o Offer) IsOf(release string) bool {
	if o.Version == "" {
		return false
	}
	own := Release(o.Version)
	return own == release || strings.HasPrefix(own, release+"-")
}

// Find returns the best offer of a name, and whether there is any. An offer of
// the given release is best, then a package of that very name, then the highest version.
func (i *Index) Find(name, release string) (best Offer, found bool) {
	offers := i.offers[name]
	if len(offers) == 0 {
		return Offer{}, false
	}

	best = offers[0]
	for _, offer := range offers[1:] {
		if i.isBetter(offer, best, release) {
			best = offer
		}
	}
	return best, true
}

func (i *Index) isBetter(a, b Offer, release string) bool {
	switch {
	case a.IsOf(release) != b.IsOf(release):
		return a.IsOf(release)
	case a.isPackage() != b.isPackage():
		return a.isPackage()
	case a.Version == "" || b.Version == "":
		return a.Version != ""
	default:
		return i.compare(a.Version, b.Version) > 0
	}
}

func (o Offer) isPackage() bool { return o.Provider == "" }
