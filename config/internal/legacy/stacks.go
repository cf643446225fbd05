package legacy

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// Stacks is what a .rosdistro file says that a distribution file cannot.
type Stacks struct {
	Stacks   map[string]Stack
	Variants []Variant
}

// Stack mirrors config.Stack.
type Stack struct {
	Version, Repo          string
	ReleaseURL, ReleaseTag string
	DistroURL, DistroTag   string
	WritableURL            string
}

var fileVersion = regexp.MustCompile(`^(\d+|\$Revision(: *\d* *)?\$)?$`)

func isStacks(root *doc.Node) bool {
	return root.Get("type") == nil && (root.Get("stacks") != nil || root.Get("_rules") != nil)
}

// stackFile is a .rosdistro file while it is being read.
type stackFile struct {
	release string
	named   map[string]*rule
	names   []string
	out     *distribution
	stacks  map[string]Stack
}

func readStacks(r doc.Reader, root *doc.Node, out *distribution) (string, *Stacks) {
	s := r.Value(root).Section()
	f := &stackFile{release: s.Require("release").Text(), named: map[string]*rule{}, out: out, stacks: map[string]Stack{}}
	if version := s.Get("version"); !fileVersion.MatchString(version.Text()) {
		version.Errorf("version must be a whole number or $Revision: N $, not %q", version.Text())
	} else if version.Set() && r.Rewriting {
		version.Warnf("not-carried", "the file's own version, %s, is dropped", version.Text())
	}
	var inherited *rule
	if rules := s.First("_rules", "_uri_rules"); isRule(rules.Node()) {
		inherited = readRule(rules)
	} else {
		for name, body := range rules.Pairs {
			f.named[name.Text()], f.names = readRule(body), append(f.names, name.Text())
		}
	}
	stacks := s.Require("stacks")
	inherited = f.rule(stacks.Section(), inherited)
	for name, body := range stacks.Pairs {
		if name.Text() != "_rules" && name.Text() != "_uri_rules" {
			f.addStack(name, body.Section(), inherited)
		}
	}
	variants := readVariants(s.Get("variants"), f.stacks)
	s.Done()
	return f.release, &Stacks{f.stacks, variants}
}

// rule returns the rule that holds in a mapping: its own, inline or by name, else the inherited one.
func (f *stackFile) rule(s *doc.Section, inherited *rule) *rule {
	v := s.First("_rules", "_uri_rules")
	switch {
	case !v.Set():
		return inherited
	case !v.Node().Is(doc.Scalar):
		return readRule(v)
	case f.named[v.Text()] == nil:
		v.Errorf("unknown rule %q%s", v.Text(), diag.Suggest(v.Text(), f.names))
		return &rule{}
	}
	return f.named[v.Text()]
}

func (f *stackFile) addStack(name doc.Value, s *doc.Section, inherited *rule) {
	rule, version := f.rule(s, inherited), s.Get("version").Text()
	repo := s.Get("repo").Text()
	s.Done()
	if rule == nil {
		name.Errorf("stack %s has no _rules, and inherits none", name.Text())
		return
	}
	expand := strings.NewReplacer("$STACK_NAME", name.Text(), "$STACK_VERSION", version,
		"$RELEASE_NAME", f.release, "$DISTRO_NAME", f.release).Replace
	stack := Stack{Version: version, Repo: cmp.Or(repo, rule.repo), DistroURL: expand(rule.distroURL), DistroTag: expand(rule.distroTag)}
	if version != "" {
		stack.ReleaseURL, stack.ReleaseTag = expand(rule.releaseURL), expand(rule.releaseTag)
	}
	if rule.writableURL != rule.url {
		stack.WritableURL = expand(rule.writableURL)
	}
	f.stacks[name.Text()] = stack
	if rule.url != "" {
		source := name.Node().New(doc.Mapping).AddText("type", rule.vcs).AddText("url", expand(rule.url)).AddText("version", expand(rule.branch))
		f.out.repository(name.Node()).Add("source", source)
	}
}

// rule is a _rules entry before its variables are expanded. The URLs are the
// anonymous ones, except writableURL.
type rule struct {
	vcs, repo              string
	url, branch            string
	writableURL            string
	releaseURL, releaseTag string
	distroURL, distroTag   string
}

var systems = []string{"svn", "git", "hg", "bzr"}

// isRule tells one rule from a mapping of named rules.
func isRule(n *doc.Node) bool {
	return slices.ContainsFunc(systems, func(vcs string) bool { return n.Get(vcs).Get("release-tag") != nil })
}

func readRule(v doc.Value) *rule {
	s := v.Section()
	r := &rule{repo: s.Get("repo").Text()}
	for _, vcs := range systems {
		switch body := s.Get(vcs); {
		case body.Node() == nil:
		case r.vcs != "":
			body.Errorf("a rule takes one version control system, not both %s and %s", r.vcs, vcs)
		default:
			r.vcs = vcs
			r.read(body.Section())
		}
	}
	if r.vcs == "" {
		v.Errorf("rule %s needs one of the keys svn, git, hg or bzr", v.Name())
	}
	s.Ignore("version")
	s.Done()
	return r
}

func (r *rule) read(s *doc.Section) {
	defer s.Done()
	anonymous := func(key string) string { return cmp.Or(s.Get("anon-"+key).URL(), s.Require(key).URL()) }
	if r.vcs == "svn" {
		r.url, r.writableURL = anonymous("dev"), s.Get("dev").URL()
		r.releaseURL, r.distroURL = anonymous("release-tag"), anonymous("distro-tag")
		return
	}
	r.url, r.writableURL, r.branch = anonymous("uri"), s.Get("uri").URL(), s.Require("dev-branch").Text()
	r.releaseURL, r.releaseTag = r.url, s.Require("release-tag").Text()
	r.distroURL, r.distroTag = r.url, s.Require("distro-tag").Text()
}
