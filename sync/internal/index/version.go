package index

import (
	"regexp"
	"slices"
	"strings"
)

// releasePart is what a package's version starts with: the upstream version and
// the release increment, before the OS's name and the build's time.
var releasePart = regexp.MustCompile(`^(?:\d+:)?([^-]+(?:-\d+)?)`)

// Release maps a version such as 1.2.3-1noble.20260101.101010 back to 1.2.3-1.
func Release(version string) string {
	if m := releasePart.FindStringSubmatch(version); m != nil {
		return m[1]
	}
	return version
}

// Find returns the highest version of a package that is of the given release,
// or else its highest of any, and whether it is of that release. The version is
// empty if the package is absent.
func (i *Index) Find(name, release string) (version string, current bool) {
	versions := i.versions[name]
	if len(versions) > 1 {
		versions = slices.SortedFunc(slices.Values(versions), func(a, b string) int { return i.compare(b, a) })
	}
	for _, v := range versions {
		// A release without an increment is met by any.
		if own := Release(v); own == release || strings.HasPrefix(own, release+"-") {
			return v, true
		}
	}
	if len(versions) == 0 {
		return "", false
	}
	return versions[0], false
}
