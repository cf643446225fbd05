package index

import (
	"cmp"
	"strings"

	"github.com/rosfarm/rosfarm/config"
)

const digits = "0123456789"

// Release maps a version such as 1.2.3-1noble.20260101.101010 back to 1.2.3-1: the upstream
// version and the release increment, without an epoch, the OS's name and the build's time.
func Release(version string) string {
	release := version
	epoch, rest, hasColon := strings.Cut(version, ":")
	if hasColon && strings.Trim(epoch, digits) == "" {
		release = rest
	}

	_, revision, _ := strings.Cut(release, "-")
	afterIncrement := strings.TrimLeft(revision, digits)
	release = strings.TrimSuffix(release, afterIncrement)
	return cmp.Or(strings.TrimSuffix(release, "-"), version)
}

// Compare orders two versions by the rules of a target's package format.
func Compare(t config.Target, a, b string) int {
	switch {
	case a == b:
		return 0
	case t.Format() == "rpm":
		return compareRPM(a, b)
	default:
		return compareDebian(a, b)
	}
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
	if i == nil || len(i.offers[name]) == 0 {
		return Offer{}, false
	}

	offers := i.offers[name]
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
