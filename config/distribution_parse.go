package config

import (
	"slices"
	"strings"
	"unicode"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

const newestDistributionVersion = 2

var (
	checkoutTypes = []string{"git", "hg", "svn", "bzr", "tar"}
	releaseTypes  = []string{"git", "tar"}
)

// parseDistribution returns nil if root is no distribution file.
func (l *loader) parseDistribution(root *doc.Node) *DistributionFile {
	s := l.Value(root).Section()
	if _, ok := header(s, "distribution", newestDistributionVersion); !ok {
		return nil
	}
	defer s.Done()

	file := &DistributionFile{
		Pos:       root.Pos(),
		Tags:      nameList(s.Get("tags"), doc.Value.Text),
		Platforms: parsePlatforms(s.Get("release_platforms")),
		Source:    l.keep(root),
		location:  root.Location(),
	}
	for name, body := range orAbsent(s.Get("repositories")).Pairs {
		file.Repositories = append(file.Repositories, parseRepository(name, body.Section()))
	}
	slices.SortFunc(file.Repositories, byName)
	return file
}

func parsePlatforms(v doc.Value) map[string][]string {
	if !truthy(v) {
		return nil
	}
	platforms := map[string][]string{}
	for os, codeNames := range v.Pairs {
		platforms[os.Text()] = nameList(codeNames, doc.Value.Text)
	}
	return platforms
}

func parseRepository(name doc.Value, s *doc.Section) *Repository {
	defer s.Done()

	r := &Repository{
		Name:             name.Text(),
		Pos:              name.Pos(),
		Status:           parseStatus(s),
		StatusPerPackage: parseStatusPerPackage(s.Get("status_per_package")),
	}
	if v := s.Get("release"); truthy(v) {
		r.Release = parseReleaseEntry(r.Name, v.Section())
	}
	if v := s.Get("source"); truthy(v) {
		r.Source = parseSourceEntry(r.Name, v.Section())
	}
	if v := s.Get("doc"); truthy(v) {
		r.Doc = parseDocEntry(v.Section())
	}

	checkRepositoryName(name, r)
	return r
}

// checkRepositoryName lets one kind of unsafe name pass. Groovy has doc entries
// named owner/repository, which do no harm until a build file selects them.
func checkRepositoryName(at doc.Value, r *Repository) {
	owner, rest, hasSlash := strings.Cut(r.Name, "/")
	if hasSlash && r.Release == nil && safeName.MatchString(owner) && safeName.MatchString(rest) {
		at.Warnf("repository-name", "%s cannot have a job, because of the slash in its name", r.Name)
		return
	}
	checkName(at, r.Name)
}

func parseStatus(s *doc.Section) Status {
	v := orAbsent(s.Get("status"))
	status := Status{
		Status:      v.Text(),
		Description: statusDescription(s.Get("status_description")),
	}
	if !status.Valid() {
		v.Warnf("status", "status %q is not one of %s%s",
			status.Status, strings.Join(statuses, ", "), diag.Suggest(status.Status, statuses))
	}
	return status
}

// statusDescription reads a remark. No job depends on it, so nothing in it is an error.
func statusDescription(v doc.Value) string {
	if !filled(v) {
		return ""
	}
	unprintable := func(r rune) bool { return unicode.IsControl(r) && !strings.ContainsRune("\t\n\r", r) }
	if !v.Node().Is(doc.Scalar) || strings.ContainsFunc(v.Node().Text, unprintable) {
		v.Warnf("status", "status_description is ignored, because it is not plain text")
		return ""
	}
	return v.Text()
}

func parseStatusPerPackage(v doc.Value) map[string]Status {
	if !truthy(v) {
		return nil
	}
	perPackage := map[string]Status{}
	for pkg, body := range v.Pairs {
		s := body.Section()
		perPackage[pkg.Text()] = parseStatus(s)
		s.Done()
	}
	return perPackage
}

func parseReleaseEntry(repository string, s *doc.Section) *ReleaseEntry {
	defer s.Done()

	r := &ReleaseEntry{
		Type:     repositoryType(s.Get("type"), releaseTypes),
		URL:      s.Require("url").URL(),
		Version:  s.Get("version").Text(),
		Packages: nameList(s.Get("packages"), checkedName),
		Tags:     map[string]string{},
	}

	if len(r.Packages) == 0 {
		r.Packages = []string{repository}
	}
	slices.Sort(r.Packages)
	r.Packages = slices.Compact(r.Packages)

	for name, template := range orAbsent(s.Get("tags")).Pairs {
		r.Tags[name.Text()] = template.Text()
	}
	if r.Version != "" && r.Tags["release"] == "" {
		s.Warnf("release-tag", "the release of %s has no tags.release template, "+
			"so its manifests and sources cannot be found", repository)
	}
	return r
}

// repositoryType reads a type, and warns if it is none of the known ones.
func repositoryType(v doc.Value, known []string) string {
	name := v.Text()
	if name != "" && !slices.Contains(known, name) {
		v.Warnf("repository-type", "%q is not a known type of repository%s", name, diag.Suggest(name, known))
	}
	return name
}

func parseCheckout(s *doc.Section) Checkout {
	c := Checkout{
		Type:    repositoryType(s.Get("type"), checkoutTypes),
		URL:     s.Require("url").URL(),
		Version: s.Get("version").Text(),
	}
	if c.Type == "" {
		c.Type = "git"
	}
	return c
}

func parseSourceEntry(repository string, s *doc.Section) *SourceEntry {
	defer s.Done()

	pullRequests := s.Get("test_pull_requests")
	e := &SourceEntry{
		Checkout:         parseCheckout(s),
		TestCommits:      optionalBoolean(s.Get("test_commits")),
		TestPullRequests: optionalBoolean(pullRequests),
		TestABI:          optionalBoolean(s.Get("test_abi")),
	}
	// rosdistro does not read this key, so an empty one is not false there.
	if gpu := s.Get("tests_require_gpu"); filled(gpu) {
		e.RequireGPU = optionalBoolean(gpu)
	}

	wantsPullRequests := e.TestPullRequests != nil && *e.TestPullRequests
	onBranch := e.Version != "" && !IsCommitHash(e.Version)
	if wantsPullRequests && !onBranch {
		pullRequests.Warnf("pull-request-branch", "%s sets test_pull_requests, but its source version "+
			"is not a branch that a pull request could target", repository)
	}
	return e
}

func parseDocEntry(s *doc.Section) *DocEntry {
	defer s.Done()
	return &DocEntry{
		Checkout:          parseCheckout(s),
		BlacklistPackages: nameList(s.Get("blacklist_packages"), doc.Value.Text),
		Depends:           nameList(s.Get("depends"), doc.Value.Text),
	}
}
