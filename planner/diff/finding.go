package diff

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/planner/lint"
	"github.com/rosfarm/rosfarm/planner/phrase"
)

// The codes of the findings that take two versions to see. [lint.Codes] has the others.
const (
	removedDependency = "removed-dependency"
	newCycle          = "cycle"
	downgrade         = "downgrade"
	endOfLife         = "end-of-life"
	changedURL        = "release-url"
	doubtfulEdit      = "doubtful-edit"
)

// Finding is something that a change newly breaks, or that a reviewer should look
// at. It stands at the line that the change touched, and its message has the remedy.
type Finding struct {
	diag.Diagnostic
	Distro    string          `json:"distro,omitempty"`
	Platforms []config.Target `json:"platforms,omitempty"`
	// Key is the dependency that does not resolve, or the name on which packages collide.
	Key string `json:"key,omitempty"`
	// NeededBy lists the packages that depend on a removed one, and Stops all that can no longer be built.
	NeededBy []string `json:"needed_by,omitempty"`
	Stops    []string `json:"stops,omitempty"`
	Accepted bool     `json:"accepted,omitempty"`

	// packages are those that a finding on a repository concerns.
	packages []string
}

// Blocks reports whether the finding is an error or a warning that is not accepted.
func (f Finding) Blocks() bool {
	return f.Severity != diag.Notice && !f.Accepted
}

// Blocked reports whether any finding blocks the change.
func (d *Diff) Blocked() bool {
	return slices.ContainsFunc(d.Findings, Finding.Blocks)
}

// Acceptance lets the findings of one code pass.
type Acceptance struct {
	Code string
	// Name, if not empty, narrows it to a package, a repository or a rosdep key.
	Name string
}

// Codes returns every code that a finding can have, sorted.
func Codes() []string {
	codes := append(lint.Codes(), removedDependency, newCycle, downgrade, endOfLife, changedURL, doubtfulEdit)
	slices.Sort(codes)
	return codes
}

// ParseAcceptance reads CODE or CODE:NAME.
func ParseAcceptance(text string) (Acceptance, error) {
	code, name, hasName := strings.Cut(text, ":")
	if !slices.Contains(Codes(), code) {
		hint := cmp.Or(diag.Suggest(code, Codes()), "; the codes are "+strings.Join(Codes(), ", "))
		return Acceptance{}, fmt.Errorf("no finding has the code %q%s", code, hint)
	}
	if hasName && name == "" {
		return Acceptance{}, fmt.Errorf("a name must follow the colon; %s alone accepts all", code)
	}
	return Acceptance{Code: code, Name: name}, nil
}

func (a Acceptance) covers(f Finding) bool {
	names := append([]string{"", f.Package, f.Repository, f.Key}, f.packages...)
	return a.Code == f.Code && slices.Contains(names, a.Name)
}

// severities gives the order in which they are reported.
var severities = []diag.Severity{diag.Error, diag.Warning, diag.Notice}

// findings runs every check, and orders the results: the gravest first, and accepted ones last.
func (r *reviewer) findings() []Finding {
	all := r.checkRulesRemain()
	for _, u := range r.updates {
		all = append(all, u.checkEndOfLife()...)
		if r.wants(config.Release) {
			all = slices.Concat(all,
				r.checkRemovals(u), u.checkCycles(), u.checkWithdrawn(), r.checkReleases(u), r.checkLag(u))
		}
	}
	all = append(all, r.newFaults(all)...)
	all = append(all, r.newWarnings(all)...)

	for i := range all {
		f := &all[i]
		f.Message = phrase.Line(fetch.RedactMessage(f.Message))
		f.Accepted = slices.ContainsFunc(r.Accept, func(a Acceptance) bool { return a.covers(*f) })
	}
	slices.SortStableFunc(all, func(a, b Finding) int {
		return cmp.Or(cmp.Compare(a.rank(), b.rank()), cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line))
	})
	return all
}

func (f Finding) rank() int {
	if f.Accepted {
		return len(severities)
	}
	return slices.Index(severities, f.Severity)
}

// about starts a finding on a repository.
func (u *update) about(repository string, pos diag.Pos, severity diag.Severity, code string) Finding {
	return Finding{
		Diagnostic: diag.Diagnostic{Severity: severity, Code: code, Pos: pos, Repository: repository},
		Distro:     u.now.Name,
	}
}

// aboutChange starts a finding on the update as a whole, which stands at the first release that it touches.
func (u *update) aboutChange(severity diag.Severity, code string) Finding {
	switch {
	case len(u.removed) > 0:
		repository := u.old.Contents.Packages[u.removed[0]].Name
		return u.about(repository, u.place(repository, "release"), severity, code)
	case len(u.released) > 0:
		pkg := slices.Min(slices.Collect(maps.Keys(u.released)))
		return u.about(u.now.Contents.Packages[pkg].Name, u.placeOfPackage(pkg), severity, code)
	}
	return u.about("", u.now.Pos, severity, code)
}
