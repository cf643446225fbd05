package legacy

import (
	"cmp"
	"maps"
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

var (
	// fileVersion matches nothing, a number, or svn's $Revision$ keyword.
	fileVersion = regexp.MustCompile(`^(\d+|\$Revision(: *\d* *)?\$)?$`)
	// ruleKeys are the two spellings of the key for rules.
	ruleKeys = []string{"_rules", "_uri_rules"}
)

func isStacks(root *doc.Node) bool {
	if root.Get("type") != nil {
		return false
	}
	return root.Get("stacks") != nil || root.Get("_rules") != nil
}

// stackFile is a .rosdistro file while it is being read.
type stackFile struct {
	release    string
	namedRules map[string]*rule
	stacks     map[string]Stack
	// out receives a source entry for each stack.
	out *distribution
}

// readStacks returns the name of the release, and what out has no place for.
func readStacks(r doc.Reader, root *doc.Node, out *distribution) (string, *Stacks) {
	s := r.Value(root).Section()
	defer s.Done()

	f := &stackFile{
		release:    s.Require("release").Text(),
		namedRules: map[string]*rule{},
		stacks:     map[string]Stack{},
		out:        out,
	}
	checkFileVersion(r, s.Get("version"))
	fileRule := f.readTopRules(s.First(ruleKeys...))

	stacks := s.Require("stacks")
	inherited := f.ruleIn(stacks.Section(), fileRule)
	for name, body := range stacks.Pairs {
		if !slices.Contains(ruleKeys, name.Text()) {
			f.addStack(name, body.Section(), inherited)
		}
	}

	variants := readVariants(s.Get("variants"), f.stacks)
	return f.release, &Stacks{Stacks: f.stacks, Variants: variants}
}

func checkFileVersion(r doc.Reader, version doc.Value) {
	if !fileVersion.MatchString(version.Text()) {
		version.Errorf("version must be a whole number or $Revision: N $, not %q", version.Text())
		return
	}
	if version.Set() && r.Rewriting {
		version.Warnf(notCarried, "the file's own version, %s, is dropped", version.Text())
	}
}

// readTopRules reads either one rule for the whole file, which it returns, or named rules.
func (f *stackFile) readTopRules(rules doc.Value) *rule {
	if isRule(rules.Node()) {
		return readRule(rules)
	}

	for name, body := range rules.Pairs {
		f.namedRules[name.Text()] = readRule(body)
	}
	return nil
}

// ruleIn returns the rule that holds in a mapping: its own, inline or by name, else the inherited one.
func (f *stackFile) ruleIn(s *doc.Section, inherited *rule) *rule {
	own := s.First(ruleKeys...)
	if !own.Set() {
		return inherited
	}
	if !own.Node().Is(doc.Scalar) {
		return readRule(own)
	}

	name := own.Text()
	named := f.namedRules[name]
	if named == nil {
		known := slices.Collect(maps.Keys(f.namedRules))
		own.Errorf("unknown rule %q%s", name, diag.Suggest(name, known))
		return &rule{}
	}
	return named
}

func (f *stackFile) addStack(name doc.Value, s *doc.Section, inherited *rule) {
	template := f.ruleIn(s, inherited)
	version := s.Get("version").Text()
	repo := s.Get("repo").Text()
	s.Done()
	if template == nil {
		name.Errorf("stack %s has no _rules, and inherits none", name.Text())
		return
	}

	variables := strings.NewReplacer(
		"$STACK_NAME", name.Text(),
		"$STACK_VERSION", version,
		"$RELEASE_NAME", f.release,
		"$DISTRO_NAME", f.release,
	)
	stack := Stack{
		Version:   version,
		Repo:      cmp.Or(repo, template.repo),
		DistroURL: variables.Replace(template.distroURL),
		DistroTag: variables.Replace(template.distroTag),
	}
	if version != "" {
		stack.ReleaseURL = variables.Replace(template.releaseURL)
		stack.ReleaseTag = variables.Replace(template.releaseTag)
	}
	if template.writableURL != template.url {
		stack.WritableURL = variables.Replace(template.writableURL)
	}
	f.stacks[name.Text()] = stack

	if template.url != "" {
		source := name.Node().New(doc.Mapping)
		source.AddText("type", template.vcs)
		source.AddText("url", variables.Replace(template.url))
		source.AddText("version", variables.Replace(template.branch))
		f.out.repository(name.Node()).Add("source", source)
	}
}
