package config

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// DistributionFile is one file of a distribution: the base, or an overlay.
type DistributionFile struct {
	Pos  diag.Pos `json:"-"`
	Tags []string `json:"tags,omitempty"`
	// Platforms lists the code names that packages are released for, by OS.
	Platforms    map[string][]string `json:"release_platforms,omitempty"`
	Repositories []*Repository       `json:"repositories"`
	Variants     []Variant           `json:"variants,omitempty"`
	// Source is the parsed file; see [Options.KeepSources].
	Source *doc.Node `json:"-"`

	location fetch.Location
}

// Repository is a distribution's entry. Any of its three sections may be nil.
type Repository struct {
	Name string `json:"name"`
	// Pos is in the file that the entry came from, overlay or base.
	Pos     diag.Pos      `json:"position"`
	Release *ReleaseEntry `json:"release,omitempty"`
	Source  *SourceEntry  `json:"source,omitempty"`
	Doc     *DocEntry     `json:"doc,omitempty"`
	Stack   *Stack        `json:"stack,omitempty"`
	Status
	StatusPerPackage map[string]Status `json:"status_per_package,omitempty"`
	// MovedPackages are the entry's packages that a later file releases from
	// another repository. They are left out of Release.Packages. Only the
	// repositories of a [Contents] have any.
	MovedPackages []string `json:"moved_packages,omitempty"`
}

// packages returns the packages that the repository releases.
func (r *Repository) packages() []string {
	if r.Release == nil {
		return nil
	}
	return r.Release.Packages
}

// StatusOf returns a package's status: its own where given, else the repository's.
func (r *Repository) StatusOf(pkg string) Status {
	own := r.StatusPerPackage[pkg]
	return Status{
		Status:      cmp.Or(own.Status, r.Status.Status),
		Description: cmp.Or(own.Description, r.Description),
	}
}

// Status says how well something is looked after.
type Status struct {
	Status      string `json:"status,omitempty"`
	Description string `json:"status_description,omitempty"`
}

var statuses = []string{"developed", "maintained", "unmaintained", "end-of-life"}

// Valid reports whether the status is empty or one of REP 141's.
func (s Status) Valid() bool { return s.Status == "" || slices.Contains(statuses, s.Status) }

// ReleaseEntry is a repository's release section.
type ReleaseEntry struct {
	// Type is "tar" for a release in an archive. A git release has "git" or none.
	Type string `json:"type,omitempty"`
	URL  string `json:"url"`
	// Version is empty for a release that was withdrawn.
	Version  string            `json:"version,omitempty"`
	Packages []string          `json:"packages"`
	Tags     map[string]string `json:"tags,omitempty"`
}

// UpstreamVersion returns the version without its release increment.
func (r *ReleaseEntry) UpstreamVersion() string {
	upstream, _, _ := strings.Cut(r.Version, "-")
	return upstream
}

// Tag returns a package's release tag, or "" without a version or a template.
func (r *ReleaseEntry) Tag(pkg string) string {
	if r.Version == "" {
		return ""
	}
	tag := strings.ReplaceAll(r.Tags["release"], "{package}", pkg)
	tag = strings.ReplaceAll(tag, "{version}", r.Version)
	return strings.ReplaceAll(tag, "{upstream_version}", r.UpstreamVersion())
}

// Checkout is a place in version control.
type Checkout struct {
	// Type is git, hg or svn. Other types load, but cannot have jobs.
	Type string `json:"type"`
	URL  string `json:"url"`
	// Version is a branch, tag or hash. An svn URL needs none.
	Version string `json:"version,omitempty"`
}

// IsCommitHash reports whether a version is a full git hash rather than a branch or tag.
func IsCommitHash(version string) bool {
	return len(version) == 40 && strings.Trim(version, "0123456789abcdef") == ""
}

// SourceEntry is a repository's source section. A nil flag leaves the choice to the build file.
type SourceEntry struct {
	Checkout
	TestCommits      *bool `json:"test_commits,omitempty"`
	TestPullRequests *bool `json:"test_pull_requests,omitempty"`
	TestABI          *bool `json:"test_abi,omitempty"`
	RequireGPU       *bool `json:"tests_require_gpu,omitempty"`
}

// DocEntry is a repository's doc section.
type DocEntry struct {
	Checkout
	// BlacklistPackages are left out of the documentation.
	BlacklistPackages []string `json:"blacklist_packages,omitempty"`
	// Depends names repositories that are needed for cross references.
	Depends []string `json:"depends,omitempty"`
}
