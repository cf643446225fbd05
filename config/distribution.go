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
}

// Status says how well something is looked after.
type Status struct {
	Status      string `json:"status,omitempty"`
	Description string `json:"status_description,omitempty"`
}

// StatusOf returns a package's status: its own where given, else the repository's.
func (r *Repository) StatusOf(pkg string) Status {
	own := r.StatusPerPackage[pkg]
	return Status{cmp.Or(own.Status, r.Status.Status), cmp.Or(own.Description, r.Description)}
}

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

func (l *loader) parseDistribution(root *doc.Node) *DistributionFile {
	s := l.Value(root).Section()
	if header(s, "distribution", 2) == 0 {
		return nil
	}
	f := &DistributionFile{Pos: root.Pos(), Tags: s.Get("tags").Texts(), Source: l.keep(root), location: root.Location()}
	for os, codes := range s.Get("release_platforms").Pairs {
		if f.Platforms == nil {
			f.Platforms = map[string][]string{}
		}
		f.Platforms[os.Text()] = codes.Texts()
	}
	for name, body := range s.Get("repositories").Pairs {
		f.Repositories = append(f.Repositories, parseRepository(name, body.Section()))
	}
	s.Done()
	slices.SortFunc(f.Repositories, byName)
	return f
}

func byName(a, b *Repository) int { return cmp.Compare(a.Name, b.Name) }

func parseRepository(name doc.Value, s *doc.Section) *Repository {
	r := &Repository{Name: name.Text(), Pos: name.Pos(), Status: parseStatus(s)}
	// Groovy has doc entries named owner/repository. They can be shown and converted, but have no job.
	if owner, rest, _ := strings.Cut(r.Name, "/"); safeName.MatchString(owner) && safeName.MatchString(rest) && !filled(s.Get("release")) {
		name.Warnf("repository-name", "%s cannot have a job, because of the slash in its name", r.Name)
	} else {
		checkedName(name)
	}
	if v := s.Get("release"); filled(v) {
		r.Release = parseReleaseEntry(r.Name, v.Section())
	}
	if v := s.Get("source"); filled(v) {
		r.Source = parseSourceEntry(r.Name, v.Section())
	}
	if v := s.Get("doc"); filled(v) {
		ds := v.Section()
		r.Doc = &DocEntry{parseEntryCheckout(ds), doc.Each(ds.Get("blacklist_packages"), checkedName), doc.Each(ds.Get("depends"), checkedName)}
		ds.Done()
	}
	for pkg, body := range s.Get("status_per_package").Pairs {
		if r.StatusPerPackage == nil {
			r.StatusPerPackage = map[string]Status{}
		}
		ps := body.Section()
		r.StatusPerPackage[pkg.Text()] = parseStatus(ps)
		ps.Done()
	}
	s.Done()
	return r
}

// filled reports whether v holds anything: text, items or keys.
func filled(v doc.Value) bool { return v.Set() && (v.Node().Text != "" || len(v.Node().Items) > 0) }

func parseStatus(s *doc.Section) Status {
	return Status{status(s.Get("status")), s.Get("status_description").Text()}
}

func parseReleaseEntry(repo string, s *doc.Section) *ReleaseEntry {
	r := &ReleaseEntry{
		Type:    s.Get("type").Text(),
		URL:     s.Require("url").URL(),
		Version: s.Get("version").Text(),
		Tags:    map[string]string{},
	}
	if r.Packages = doc.Each(s.Get("packages"), checkedName); len(r.Packages) == 0 {
		r.Packages = []string{repo}
	}
	slices.Sort(r.Packages)
	r.Packages = slices.Compact(r.Packages)
	for name, template := range s.Get("tags").Pairs {
		r.Tags[name.Text()] = template.Text()
	}
	if r.Version != "" && r.Tags["release"] == "" {
		s.Warnf("release-tag", "the release of %s has no tags.release template, so its manifests and sources cannot be found", repo)
	}
	s.Done()
	return r
}

func parseCheckout(s *doc.Section) Checkout {
	return Checkout{s.Get("type").Or("git"), s.Require("url").URL(), s.Get("version").Text()}
}

var systems = []string{"git", "hg", "svn", "bzr", "tar"}

func parseEntryCheckout(s *doc.Section) Checkout {
	c := parseCheckout(s)
	if !slices.Contains(systems, c.Type) {
		s.Get("type").Warnf("repository-type", "%q is not a known type of repository%s", c.Type, diag.Suggest(c.Type, systems))
	}
	return c
}

func parseSourceEntry(repo string, s *doc.Section) *SourceEntry {
	pulls := s.Get("test_pull_requests")
	e := &SourceEntry{
		Checkout:         parseEntryCheckout(s),
		TestCommits:      s.Get("test_commits").Flag(),
		TestPullRequests: pulls.Flag(),
		TestABI:          s.Get("test_abi").Flag(),
		RequireGPU:       s.Get("tests_require_gpu").Flag(),
	}
	if e.TestPullRequests != nil && *e.TestPullRequests && (e.Version == "" || IsCommitHash(e.Version)) {
		pulls.Warnf("pull-request-branch", "%s sets test_pull_requests, but its source version is not a branch that a pull request could target", repo)
	}
	s.Done()
	return e
}

// IsCommitHash reports whether a version is a full git hash rather than a branch or tag.
func IsCommitHash(version string) bool {
	return len(version) == 40 && strings.Trim(version, "0123456789abcdef") == ""
}
