package sync

import (
	"cmp"
	"slices"
)

// loss is a package that a later sync would remove, though building may have it.
type loss struct {
	move
	// text is for [Package.Loss].
	text string
}

// findLosses looks at each sync after the one from building. The state [Regression] tells of that one.
func (t *Target) findLosses() {
	if !t.isServed() {
		return
	}
	others := map[string]*Package{}
	for _, p := range t.Others {
		others[p.osName] = p
	}

	for i := nextStage; i+1 < len(t.stages); i++ {
		if t.stages[i].binaries == nil {
			continue
		}
		for _, m := range t.movesFrom(i).told(lost) {
			what := "it"
			if m.isSource {
				what = "its source package"
			}
			text := t.stages[i+1].name + " has " + what + ", and " + t.stages[i].name + " does not"
			t.losses = append(t.losses, loss{move: m, text: text})
			if p := cmp.Or(t.byOSName[m.osName], others[m.osName]); p != nil {
				p.Loss = text
			}
		}
	}
}

// OnlyProblems returns the targets with just the packages that are outdated, missing, blocked or
// regressions, or have a [Package.Loss], released or not. Their summaries still count every package.
func OnlyProblems(targets []*Target) []*Target {
	var narrowed []*Target
	for _, t := range targets {
		view := *t
		view.whole = t.unnarrowed()
		view.Packages = slices.DeleteFunc(slices.Clone(t.Packages), func(p *Package) bool {
			return !slices.Contains(problemStates, p.State) && p.Loss == ""
		})
		view.Others = t.lostOthers()
		narrowed = append(narrowed, &view)
	}
	return narrowed
}

// lostOthers returns the losses that are no packages of the distribution.
func (t *Target) lostOthers() []*Package {
	var others []*Package
	for _, l := range t.losses {
		if !l.isReleased() {
			p := t.newOther(l.osName, l.before.release())
			p.Loss = l.text
			others = append(others, p)
		}
	}
	return others
}
