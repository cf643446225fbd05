package sync

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/sync/internal/index"
)

// Changes is what a sync would do to the stage that it replaces. Each list is sorted by name.
type Changes struct {
	Added   []Change `json:"added"`
	Updated []Change `json:"updated"`
	// Downgraded includes earlier builds of the same release.
	Downgraded []Change `json:"downgraded"`
	// Lost has the verdict's Regressions, and also what is excluded or no longer released.
	Lost []Change `json:"lost"`
	// Rebuilt counts the packages that would get a later build of the same release.
	Rebuilt int `json:"rebuilt"`
}

// Change is a package's release before and after a sync. Either is empty where the
// package is absent. Where the release is the same, both are whole versions.
type Change struct {
	// Name is that of the deb or rpm if the State is [Unreleased].
	Name  string `json:"name"`
	From  string `json:"from,omitempty"`
	To    string `json:"to,omitempty"`
	State State  `json:"state"`
	// Source says that the source package is lost or downgraded, and the binary package is not.
	Source bool `json:"source,omitempty"`
}

// move is what a sync does to one binary or source package. A sync goes
// by the distribution's prefix, so that need not be a package of the plan.
type move struct {
	osName   string
	isSource bool
	// family names the source package, and owner is the released package of that name, or nil.
	family string
	owner  *Package
	// decision is the one on the owner that speaks for all the build files that share the repository.
	decision      *planner.Decision
	before, after standing
	effect        effect
}

// isMain reports whether the move is of the binary package after which its family is named.
func (m move) isMain() bool { return !m.isSource && m.osName == m.family }

// isReleased reports whether the move is of the owner itself, and not of a further package that its build makes.
func (m move) isReleased() bool { return m.owner != nil && m.osName == m.family }

// label names the deb or rpm.
func (m move) label() string {
	if m.isSource {
		return m.osName + " (source)"
	}
	return m.osName
}

func (m move) change() Change {
	c := Change{Name: m.osName, From: m.before.release(), To: m.after.release(), State: Unreleased, Source: m.isSource}
	if m.isReleased() {
		c.Name = m.owner.Name
		c.State = m.owner.State
	}
	if m.before.version.Release == m.after.version.Release {
		c.From = m.before.offer.Version
		c.To = m.after.offer.Version
	}
	return c
}

// moves are all that one sync changes, by family. In each the binary packages come first.
type moves []move

// debugSuffixes end the names of packages of debug symbols, which only follow their package.
var debugSuffixes = []string{"-dbgsym", "-dbg", "-debuginfo", "-debugsource"}

// movesFrom returns what a sync of the given stage would do to the next.
func (t *Target) movesFrom(stage int) moves {
	from := t.stages[stage]
	to := t.stages[stage+1]

	all := t.movesBetween(from.binaries, to.binaries, false)
	if from.knowsSources && to.knowsSources {
		all = append(all, t.movesBetween(from.sources, to.sources, true)...)
	}
	slices.SortStableFunc(all, func(a, b move) int { return strings.Compare(a.family, b.family) })
	return all
}

func (t *Target) movesBetween(from, to *index.Index, ofSources bool) moves {
	sharers := t.sharers(ofSources)

	var all moves
	for _, name := range changedNames(from, to, planner.OSPackageName(t.Distro, "")) {
		isDebug := slices.ContainsFunc(debugSuffixes, func(suffix string) bool { return strings.HasSuffix(name, suffix) })
		if isDebug && t.byOSName[name] == nil {
			continue
		}

		m := move{osName: name, isSource: ofSources, family: t.familyOf(name, from, to)}
		m.owner = t.byOSName[m.family]
		if m.owner != nil {
			m.decision = mostWanting(m.owner.decision, sharers)
		}
		m.before = stand(t.Target, to, name, wishOf(m.decision))
		m.after = stand(t.Target, from, name, wishOf(m.decision))
		m.effect = effectOf(t.Target, m.before, m.after)
		if m.effect != unchanged {
			all = append(all, m)
		}
	}
	return all
}

// changedNames returns the sorted names with a prefix that two indexes do not offer in the very same version.
func changedNames(a, b *index.Index, prefix string) []string {
	var names []string
	for name := range a.Names(prefix) {
		inA, _ := a.Find(name)
		inB, isInB := b.Find(name)
		if !isInB || inA.Version != inB.Version {
			names = append(names, name)
		}
	}
	for name := range b.Names(prefix) {
		if _, isInA := a.Find(name); !isInA {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

// familyOf returns the name of the source package behind a name.
func (t *Target) familyOf(osName string, indexes ...*index.Index) string {
	if t.byOSName[osName] != nil {
		return osName
	}
	for _, in := range indexes {
		if offer, found := in.Find(osName); found {
			return offer.Entry.Source
		}
	}
	return osName
}

// sharers returns the selections, within the filter or not, that fill the same index as the
// target. Source packages serve all architectures.
func (t *Target) sharers(ofSources bool) []*planner.Selection {
	var found []*planner.Selection
	for _, s := range t.plan.Selections {
		other := s.On.Target
		if ofSources {
			other.Arch = t.Target.Arch
		}
		if s.Distribution.Name == t.Distro && s.Build.Release != nil && other == t.Target {
			found = append(found, s)
		}
	}
	return found
}

// mostWanting returns the first decision on a package that plans it, or else one that ignores it, or else own.
func mostWanting(own *planner.Decision, sharers []*planner.Selection) *planner.Decision {
	best := own
	for _, s := range sharers {
		d := s.Decision(own.Name)
		if best.State == planner.Excluded && d != nil && (d.State != planner.Excluded || d.Cause == planner.Ignored) {
			best = d
		}
	}
	return best
}

// told returns the moves with an effect that people are told of, sorted by the names that they see. The main
// package speaks for its family. Another member is told only of harm that the main one does not share.
func (all moves) told(e effect) moves {
	hasMain := map[string]bool{}
	for _, m := range all {
		if m.effect == e && m.isMain() {
			hasMain[m.family] = true
		}
	}

	var found moves
	for _, m := range all {
		if m.effect == e && (m.isMain() || (e.harms() && !hasMain[m.family])) {
			found = append(found, m)
		}
	}
	slices.SortStableFunc(found, func(a, b move) int { return cmp.Compare(a.change().Name, b.change().Name) })
	return found
}

func (all moves) changes() *Changes {
	list := func(e effect) []Change {
		changes := []Change{}
		for _, m := range all.told(e) {
			changes = append(changes, m.change())
		}
		return changes
	}
	return &Changes{
		Added:      list(added),
		Updated:    list(updated),
		Downgraded: list(downgraded),
		Lost:       list(lost),
		Rebuilt:    len(all.told(rebuilt)),
	}
}

func (all moves) labels() []string {
	var labels []string
	for _, m := range all {
		labels = append(labels, m.label())
	}
	return labels
}

// gainAnything reports whether the sync has something new for the next stage.
func (all moves) gainAnything() bool {
	return slices.ContainsFunc(all, func(m move) bool { return m.effect.gains() })
}
