// Package explain answers questions about a plan: why a name is built or not,
// and what depends on what. It only reads the reasons that the planner recorded.
package explain

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/planner"
)

// Subject is a package or a repository of one distribution.
type Subject struct {
	Distro string `json:"distro"`
	// Type is "package" or "repository".
	Type       string `json:"type"`
	Name       string `json:"name"`
	Repository string `json:"repository"`
	// From is the repository's entry, in the base file or an overlay.
	From diag.Pos `json:"from"`
	config.Status
	Version    string `json:"version,omitempty"`
	ReleaseTag string `json:"release_tag,omitempty"`
	// Moves tell of the subject's packages that two distribution files release from different repositories.
	Moves []Move `json:"moves,omitempty"`
	// Lacks lists the sections that a repository does not have.
	Lacks    []config.Kind `json:"lacks,omitempty"`
	Outcomes []*Outcome    `json:"targets"`
}

// Outcome is the decision on a subject for one target.
type Outcome struct {
	planner.Ref
	*planner.Decision
	Chain []planner.Link `json:"chain,omitempty"`
	// Stages may be filled in by the caller, from the package repositories.
	Stages string `json:"stages,omitempty"`
}

// Why explains a package, or a repository and each of its packages, in every
// distribution that has the name.
func Why(p *planner.Plan, name string) ([]*Subject, error) {
	var subjects []*Subject
	var known []string
	for _, d := range p.Farm.Distributions {
		if d.Contents == nil {
			continue
		}
		repository, owner := d.Contents.Repository(name), d.Contents.Packages[name]
		if owner != nil {
			subjects = append(subjects, explainPackage(p, d, owner, name))
		}
		if repository != nil {
			subjects = append(subjects, explainRepository(p, d, repository))
		}
		if repository != nil && repository.Release != nil && owner == nil {
			for _, pkg := range repository.Release.Packages {
				subjects = append(subjects, explainPackage(p, d, repository, pkg))
			}
		}
		for _, r := range d.Contents.Repositories {
			if known = append(known, r.Name); r.Release != nil {
				known = append(known, r.Release.Packages...)
			}
		}
	}
	if len(subjects) == 0 {
		return nil, diag.Unknown("package or repository", []string{name}, known)
	}
	return subjects, nil
}

func explainPackage(p *planner.Plan, d *config.Distribution, r *config.Repository, name string) *Subject {
	return &Subject{
		Distro: d.Name, Type: "package", Name: name, Repository: r.Name, From: r.Pos, Status: r.StatusOf(name),
		Version: r.Release.Version, ReleaseTag: r.Release.Tag(name), Outcomes: outcomes(p, d, name, true),
		Moves: movesOf(d.Contents, name),
	}
}

func explainRepository(p *planner.Plan, d *config.Distribution, r *config.Repository) *Subject {
	s := &Subject{Distro: d.Name, Type: "repository", Name: r.Name, Repository: r.Name, From: r.Pos, Status: r.Status, Outcomes: outcomes(p, d, r.Name, false)}
	s.Moves = movesFrom(d.Contents, r)
	for i, absent := range []bool{r.Release == nil, r.Source == nil, r.Doc == nil} {
		if absent {
			s.Lacks = append(s.Lacks, []config.Kind{config.Release, config.Source, config.Doc}[i])
		}
	}
	return s
}

func outcomes(p *planner.Plan, d *config.Distribution, name string, release bool) []*Outcome {
	found := []*Outcome{}
	for _, s := range p.Selections {
		if decision := s.Decision(name); decision != nil && s.Distribution == d && (s.Build.Kind == config.Release) == release {
			found = append(found, &Outcome{Ref: s.Ref(), Decision: decision, Chain: s.Chain(name)})
		}
	}
	return found
}

// WriteText prints what Why returned.
func WriteText(w io.Writer, p *planner.Plan, subjects []*Subject) error {
	out := bufio.NewWriter(w)
	line := func(indent, label, text string) {
		if text != "" {
			fmt.Fprintf(out, "%s%-7s %s\n", indent, label, text)
		}
	}
	for i, s := range subjects {
		if i > 0 {
			fmt.Fprintln(out)
		}
		fmt.Fprintf(out, "%s %s in %s\n", s.Type, s.Name, s.Distro)
		line("  ", "from", fmt.Sprintf("%s (repository %s)", s.From, s.Repository))
		for _, move := range s.Moves {
			line("  ", "moved", move.String())
		}
		line("  ", "version", s.Version)
		line("  ", "tag", s.ReleaseTag)
		line("  ", "status", strings.Trim(s.Status.Status+": "+s.Description, ": "))
		for _, kind := range s.Lacks {
			fmt.Fprintf(out, "  no %s jobs: it has no %[1]s entry\n", kind)
		}
		for _, o := range s.Outcomes {
			verdict := map[planner.State]string{planner.Built: "built", planner.Excluded: "not built", planner.Held: "held"}[o.State]
			fmt.Fprintf(out, "  %s %s on %s: %s: %s\n", o.Kind, o.Build, o.Target, verdict, o.Reason)
			line("    ", "chain", chainText(o.Chain))
			if e := o.Entry; e != nil {
				line("    ", "entry", strings.TrimSuffix(fmt.Sprintf("%s: %s  # %s", e.Pos, e.Name, e.Comment), "  # "))
			}
			for _, name := range o.Jobs {
				line("    ", "job", name+map[bool]string{true: " (disabled)"}[p.Job(name).Disabled])
			}
			line("    ", "stages", o.Stages)
		}
	}
	return out.Flush()
}

func chainText(chain []planner.Link) string {
	var s strings.Builder
	for i, link := range chain {
		if i == 0 {
			s.WriteString(link.From)
		}
		fmt.Fprintf(&s, " -(%s)-> %s", link.Edge, link.To)
	}
	return s.String()
}
