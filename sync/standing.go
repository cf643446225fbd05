package sync

import (
	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/sync/internal/index"
)

// position is how what a stage has of a package relates to what the plan wants.
type position int

const (
	// unknown is a stage without an index, a name without a version, or
	// the release of a package that a missing manifest may hide a reason to exclude.
	unknown position = iota
	absent
	wanted
	// behind and ahead are other releases than the wanted one. An epoch puts any of them ahead.
	behind
	ahead
	// unwanted is any version of a package that is excluded, or is not released.
	unwanted
)

// wish is what the plan wants of a package.
type wish struct {
	release           string
	excluded, doubted bool
}

// wishOf returns the wish behind a decision. A package without one is not released.
func wishOf(d *planner.Decision) wish {
	if d == nil {
		return wish{excluded: true}
	}
	return wish{
		release:  d.Version,
		excluded: d.State == planner.Excluded,
		doubted:  d.Cause == planner.MissingManifest,
	}
}

// standing is where a binary or a source package stands in one stage.
type standing struct {
	position position
	// offer is what an installer would take, if anything.
	offer   index.Offer
	version index.Version
	// isRelease says that the offer is of the wish's release, even if that is excluded or doubted.
	isRelease bool
}

// stand is the one place where a repository is held against the plan.
func stand(t config.Target, in *index.Index, osName string, w wish) standing {
	offer, found := in.Find(osName)
	s := standing{offer: offer, version: index.ParseVersion(t, offer.Version)}
	s.isRelease = s.version.IsOf(w.release)

	switch {
	case in == nil:
		s.position = unknown
	case !found:
		s.position = absent
	case w.excluded:
		s.position = unwanted
	case offer.Version == "", s.isRelease && w.doubted:
		s.position = unknown
	case s.isRelease:
		s.position = wanted
	case index.Compare(t, s.release(), w.release) > 0:
		s.position = ahead
	default:
		s.position = behind
	}
	return s
}

func (s standing) present() bool { return s.offer.Entry != nil }

// isRead reports whether the stage has an index to ask.
func (s standing) isRead() bool { return s.present() || s.position == absent }

// unversioned reports whether the stage has the name only as one that is provided without a version.
func (s standing) unversioned() bool { return s.present() && s.offer.Version == "" }

// release returns the version in short, or "" if the package is absent.
// It keeps an epoch where that may explain why another release is taken.
func (s standing) release() string {
	switch {
	case s.unversioned():
		return "unversioned"
	case s.isRelease:
		return s.version.Release
	default:
		return s.version.Epoch + s.version.Release
	}
}

// builtBefore reports whether both versions tell the time of their build, and s has the earlier.
func (s standing) builtBefore(other standing) bool {
	return s.version.Built != "" && s.version.Built < other.version.Built
}

// stage returns the standing as callers see it.
func (s standing) stage(name string) Stage {
	stage := Stage{Name: name, Version: s.offer.Version, State: Outdated, ProvidedBy: s.offer.Provider}
	switch {
	case !s.present():
		stage.State = Missing
	case s.isRelease:
		stage.State = Current
	}
	return stage
}

// effect is what a sync does to a package in the stage that it replaces.
type effect int

const (
	unchanged effect = iota
	added
	updated
	// rebuilt is a later build of the same release. An earlier one is downgraded, since no installer goes back to it.
	rebuilt
	downgraded
	lost
)

// effectOf says what it does to put one standing in the place of another.
func effectOf(t config.Target, before, after standing) effect {
	switch {
	case before.present() && !after.present():
		return lost
	case after.present() && !before.present():
		return added
	case before.unversioned() != after.unversioned():
		return updated
	}

	order := index.Compare(t, after.offer.Version, before.offer.Version)
	switch {
	case order == 0:
		return unchanged
	case order < 0:
		return downgraded
	case after.version.Release == before.version.Release:
		return rebuilt
	default:
		return updated
	}
}

// gains reports whether the stage gets something that its users will install.
func (e effect) gains() bool { return e == added || e == updated || e == rebuilt }

// harms reports whether the stage's users are left with a package that it no longer has.
func (e effect) harms() bool { return e == lost || e == downgraded }
