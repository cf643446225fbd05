package index

import (
	"strings"

	"github.com/rosfarm/rosfarm/config"
)

const (
	digits  = "0123456789"
	letters = "abcdefghijklmnopqrstuvwxyz"
	// buildTime is the shape of what a binary job appends to a version. A 0 stands for any digit.
	buildTime = ".00000000.000000"
)

// Version is a package's version, such as 1:1.2.3-0acme1noble.20260101.101010, taken apart.
type Version struct {
	// Epoch is "1:" there. It is empty for none, and for 0.
	Epoch string
	// Release is the upstream version and the increment, as a distribution file has them: 1.2.3-0acme1.
	Release string
	// Built is the time of the build, or empty. A later time sorts higher.
	Built string

	// stem is the release with the OS's name.
	stem string
}

// ParseVersion takes apart a version that one of a target's repositories has.
func ParseVersion(t config.Target, version string) Version {
	v := Version{stem: version}
	epoch, rest, hasColon := strings.Cut(version, ":")
	if hasColon && strings.Trim(epoch, digits) == "" {
		v.stem = rest
		if strings.Trim(epoch, "0") != "" {
			v.Epoch = epoch + ":"
		}
	}

	if start := len(v.stem) - len(buildTime); start > 0 && isBuildTime(v.stem[start:]) {
		v.Built = v.stem[start+1:]
		v.stem = v.stem[:start]
	}
	v.Release = withoutOS(t, v.stem)
	return v
}

func isBuildTime(text string) bool {
	for i := range len(buildTime) {
		isDigit := '0' <= text[i] && text[i] <= '9'
		if text[i] != buildTime[i] && (buildTime[i] != '0' || !isDigit) {
			return false
		}
	}
	return true
}

// withoutOS cuts a version off where the OS's name starts. An increment may have
// letters and dots of its own, so nothing but that name shows where it ends.
func withoutOS(t config.Target, stem string) string {
	end := strings.LastIndex(stem, t.Code)
	if t.Format() == "rpm" {
		end = max(strings.LastIndex(stem, ".el"), strings.LastIndex(stem, ".fc"))
	}
	if end <= 0 && strings.Contains(stem, "-") { // it may have been built for another OS
		end = len(strings.TrimRight(stem, letters))
	}
	if end <= 0 {
		return stem
	}
	return strings.TrimRight(stem[:end], "-.+~")
}

// IsOf reports whether the version is a build of the given release. A release
// without an increment is met by any increment.
func (v Version) IsOf(release string) bool {
	release = strings.TrimPrefix(release, v.Epoch)
	if release == "" {
		return false
	}
	upstream, _, _ := strings.Cut(v.Release, "-")
	return release == v.Release || release == v.stem || release == upstream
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
