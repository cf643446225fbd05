package config

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rosfarm/rosfarm/config/diag"
)

// Target is a platform to build for. Source jobs have no Arch.
type Target struct{ OS, Code, Arch string }

// ParseTarget reads os:code:arch.
func ParseTarget(s string) (Target, error) {
	parts := strings.Split(s, ":")
	if len(parts) != 3 || slices.Contains(parts, "") {
		return Target{}, fmt.Errorf("target %q is not of the form os:code:arch, such as ubuntu:noble:amd64", s)
	}
	return Target{OS: parts[0], Code: parts[1], Arch: parts[2]}, nil
}

// String returns os:code:arch, without the parts that are empty.
func (t Target) String() string { return strings.TrimRight(t.OS+":"+t.Code+":"+t.Arch, ":") }

// MarshalText implements [encoding.TextMarshaler].
func (t Target) MarshalText() ([]byte, error) { return []byte(t.String()), nil }

// Format returns the OS's package format, "deb" or "rpm", or "" if it is unknown.
func (t Target) Format() string {
	switch t.OS {
	case "ubuntu", "debian":
		return "deb"
	case "rhel", "fedora":
		return "rpm"
	}
	return ""
}

// OSPackageName returns the name of a package's deb or rpm.
func OSPackageName(distro, pkg string) string {
	return "ros-" + distro + "-" + strings.ReplaceAll(pkg, "_", "-")
}

// firstDynamicRPM gives the version from which an OS takes bloom's dynamic spec files.
var firstDynamicRPM = map[string]int{"rhel": 10, "fedora": 43}

// ResolvesWhenBuilding reports whether the platform's packaging leaves rosdep's keys for
// the build to resolve. On the others, bloom resolves them when it releases.
func (t Target) ResolvesWhenBuilding() bool {
	version, _ := strconv.Atoi(t.Code)
	return t.Format() == "rpm" && version >= firstDynamicRPM[t.OS]
}

// PackagingTag returns the tag that the platform's source job clones, or "" for an unknown OS.
func (t Target) PackagingTag(distro, pkg, version string) string {
	name := OSPackageName(distro, pkg)
	switch {
	case t.Format() == "deb":
		return "debian/" + name + "_" + version + "_" + t.Code
	case t.ResolvesWhenBuilding():
		return "dynrpm/" + name + "-" + version
	case t.Format() == "rpm":
		return "rpm/" + name + "-" + version + "_" + t.Code
	}
	return ""
}

// BuildTarget is one target of a build file, with every _config above it applied.
type BuildTarget struct {
	Target Target   `json:"target"`
	Pos    diag.Pos `json:"-"`
	// The lists name packages in a release build, and repositories otherwise.
	Whitelist  []Entry `json:"whitelist,omitempty"`
	Blacklist  []Entry `json:"blacklist,omitempty"`
	IgnoreList []Entry `json:"ignore_list,omitempty"`
	// Repositories are what containers install from.
	Repositories []PackageRepository `json:"repositories,omitempty"`
	// TargetRepository is where release jobs put their packages.
	TargetRepository string   `json:"target_repository,omitempty"`
	RosdepURLs       []string `json:"custom_rosdep_urls,omitempty"`

	// codePos is where the code name stands, while Pos is that of the architecture.
	codePos diag.Pos
}
