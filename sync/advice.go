package sync

import (
	"cmp"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner/phrase"
)

// failure is a package that is a root cause on some of a distribution's targets.
type failure struct {
	*Package
	on []*Target
	// blocks is the most packages that it blocks on one target.
	blocks int
}

// remedies sorts a distribution's root causes by what would let the sync go ahead without them.
type remedies struct {
	// rollBack is absent from every target that plans it.
	rollBack []*failure
	// blacklist builds on other targets.
	blacklist []*failure
	// underWay is absent from testing, but building has it.
	underWay []*failure
	// stopped has no job that may build it, so nothing says that it would fail.
	stopped []*failure
}

func (d distribution) remedies() remedies {
	r := remedies{underWay: d.failures(true)}
	for _, f := range d.failures(false) {
		switch {
		case f.whyStopped() != "":
			r.stopped = append(r.stopped, f)
		case slices.ContainsFunc(d, func(t *Target) bool { return t.hasBuilt(f.Name) }):
			r.blacklist = append(r.blacklist, f)
		default:
			r.rollBack = append(r.rollBack, f)
		}
	}
	return r
}

// failures returns the root causes that have been built since, or those that have not, the most blocking first.
func (d distribution) failures(builtSince bool) []*failure {
	byName := map[string]*failure{}
	for _, t := range d {
		for _, cause := range t.RootCauses {
			if t.hasBuilt(cause.Name) != builtSince {
				continue
			}
			if byName[cause.Name] == nil {
				byName[cause.Name] = &failure{Package: t.byName[cause.Name]}
			}
			f := byName[cause.Name]
			f.on = append(f.on, t)
			f.blocks = max(f.blocks, cause.Blocks)
		}
	}
	return slices.SortedFunc(maps.Values(byName), func(a, b *failure) int {
		return cmp.Or(cmp.Compare(b.blocks, a.blocks), cmp.Compare(a.Name, b.Name))
	})
}

// whyStopped says what keeps the package from being built wherever it is missing, or returns "".
func (f *failure) whyStopped() string {
	reason := ""
	for _, t := range f.on {
		d := t.byName[f.Name].decision
		switch {
		case d.Paused != "":
			reason = "end the pause: " + d.Paused
		case !d.Enabled:
			reason = "it is held: " + d.Reason
		default:
			return ""
		}
	}
	return reason
}

// hasBuilt reports whether a package is planned, and is in the first stage or on its way there.
func (t *Target) hasBuilt(name string) bool {
	p := t.byName[name]
	if p == nil || !p.planned() {
		return false
	}
	return !p.absent() || t.inBuilding(p, t.building.binaries).present()
}

// rollBackAdvice names the release that is known to have built: the one that the sync would replace.
func (d distribution) rollBackAdvice(f *failure) string {
	for _, t := range slices.Concat(f.on, d) {
		p := t.byName[f.Name]
		if p == nil || !t.hasNext() || p.binaries[nextStage].offer.Version == "" {
			continue
		}
		next := t.stages[nextStage].name
		if p.binaries[nextStage].isRelease {
			return next + " has this very release, " + t.upstreamAdvice(p)
		}
		return fmt.Sprintf("roll %s back to %s, which %s has", f.Repository, p.binaries[nextStage].release(), next)
	}
	return "withdraw the release, or roll " + f.Repository + " back to one that built"
}

// upstreamAdvice names the packages upstream of one that differ between the two stages.
// New releases come before rebuilds, and of each the nearest first.
func (t *Target) upstreamAdvice(p *Package) string {
	var releases, builds []string
	seen := map[*Package]bool{p: true}
	for queue := []*Package{p}; len(queue) > 0; queue = queue[1:] {
		for _, edge := range t.upstreamOf(queue[0]) {
			above := t.packageAt(edge.To)
			if seen[above] {
				continue
			}
			seen[above] = true
			queue = append(queue, above)

			before := above.binaries[nextStage]
			after := above.binaries[firstStage]
			switch {
			case before.release() != after.release():
				releases = append(releases,
					fmt.Sprintf("%s (%s → %s)", above.Name, cmp.Or(before.release(), "absent"), cmp.Or(after.release(), "absent")))
			case before.offer.Version != after.offer.Version:
				builds = append(builds, above.Name+" (rebuilt)")
			}
		}
	}

	if len(releases)+len(builds) == 0 {
		return "and no package upstream of it differs, so look at its job's log and at the OS's packages"
	}
	return "so look for what changed upstream of it: " + phrase.List(append(releases, builds...), namesShown)
}

// blacklistAdvice names the build files to edit. It warns of the targets in them that would lose a good package.
func (d distribution) blacklistAdvice(f *failure) string {
	var builds []*config.Build
	var files []string
	for _, t := range f.on {
		if b := t.selection.Build; !slices.Contains(builds, b) {
			builds = append(builds, b)
			files = append(files, path.Base(b.Pos.File))
		}
	}

	var collateral []string
	for _, t := range d {
		if slices.Contains(builds, t.selection.Build) && t.hasBuilt(f.Name) {
			collateral = append(collateral, t.platform())
		}
	}

	advice := "blacklist it in " + strings.Join(files, " and ")
	if len(collateral) > 0 {
		advice += ", though it builds on " + strings.Join(collateral, ", ")
	}
	return advice
}

// unchecked counts the distribution's release targets that a filter left out.
func (d distribution) unchecked() int {
	all := 0
	for _, b := range d[0].selection.Distribution.Builds {
		if b.Kind == config.Release && !b.Unmatched {
			all += len(b.Targets)
		}
	}
	return all - len(d)
}
