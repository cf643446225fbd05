package legacy

import (
	"cmp"

	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// rule is a _rules entry before its variables are expanded. The URLs are the
// anonymous ones, except writableURL.
type rule struct {
	vcs, repo              string
	url, branch            string
	writableURL            string
	releaseURL, releaseTag string
	distroURL, distroTag   string
}

var versionControlSystems = []string{"svn", "git", "hg", "bzr"}

// isRule tells one rule from a mapping of named rules.
func isRule(n *doc.Node) bool {
	for _, vcs := range versionControlSystems {
		if n.Get(vcs).Get("release-tag") != nil {
			return true
		}
	}
	return false
}

func readRule(v doc.Value) *rule {
	s := v.Section()
	defer s.Done()

	s.Ignore("version")
	r := &rule{repo: s.Get("repo").Text()}
	for _, vcs := range versionControlSystems {
		body := s.Get(vcs)
		if body.Node() == nil {
			continue
		}
		if r.vcs != "" {
			body.Errorf("a rule takes one version control system, not both %s and %s", r.vcs, vcs)
			continue
		}

		r.vcs = vcs
		if vcs == "svn" {
			r.readSubversion(body.Section())
		} else {
			r.readDistributed(body.Section())
		}
	}

	if r.vcs == "" {
		v.Errorf("rule %s needs one of the keys svn, git, hg or bzr", v.Name())
	}
	return r
}

// readSubversion reads a rule in which branches and tags are URLs of their own.
func (r *rule) readSubversion(s *doc.Section) {
	defer s.Done()

	r.url = anonymousURL(s, "dev")
	r.writableURL = s.Get("dev").URL()
	r.releaseURL = anonymousURL(s, "release-tag")
	r.distroURL = anonymousURL(s, "distro-tag")
}

// readDistributed reads a rule for git, hg or bzr, where one URL has all branches and tags.
func (r *rule) readDistributed(s *doc.Section) {
	defer s.Done()

	r.url = anonymousURL(s, "uri")
	r.writableURL = s.Get("uri").URL()
	r.releaseURL = r.url
	r.distroURL = r.url

	r.branch = s.Require("dev-branch").Text()
	r.releaseTag = s.Require("release-tag").Text()
	r.distroTag = s.Require("distro-tag").Text()
}

// anonymousURL returns the URL under anon-KEY, or else the one under KEY, which is required.
func anonymousURL(s *doc.Section, key string) string {
	anonymous := s.Get("anon-" + key).URL()
	general := s.Require(key).URL()
	return cmp.Or(anonymous, general)
}
