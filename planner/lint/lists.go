package lint

import (
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/phrase"
)

// checkLists checks a target's whitelist, blacklist and ignore list.
func (c *checker) checkLists(s *planner.Selection) {
	for _, e := range c.knownEntries(s, s.On.Whitelist) {
		c.useful[e] = true
		c.checkConflict(s, e)
	}

	for _, e := range c.knownEntries(s, s.On.Blacklist) {
		if why := whyIdleOnBlacklist(s, e.Name); why != "" {
			c.idle[e] = why
		} else {
			c.useful[e] = true
		}
	}

	for _, e := range c.knownEntries(s, s.On.IgnoreList) {
		c.useful[e] = true
	}
}

// knownEntries returns the entries that have a decision, each name once, and reports the others.
func (c *checker) knownEntries(s *planner.Selection, list []config.Entry) []config.Entry {
	var known []config.Entry
	first := map[string]config.Entry{}
	for _, e := range list {
		if earlier, repeated := first[e.Name]; repeated {
			c.idle[e] = "it is already listed at " + earlier.String()
			continue
		}
		first[e.Name] = e

		if s.Decision(e.Name) == nil {
			c.reportUnknown(s, e)
			continue
		}
		known = append(known, e)
	}
	return known
}

// reportUnknown says why an entry has no decision.
func (c *checker) reportUnknown(s *planner.Selection, e config.Entry) {
	distro := s.Distribution.Name
	namesPackages := s.Build.Release != nil
	repository := s.Distribution.Contents.Repository(e.Name)

	switch {
	case namesPackages && repository != nil && repository.Release != nil:
		c.Warnf("unknown-entry", e.Pos, "%s is a repository, not a package; it releases %s",
			e.Name, phrase.List(repository.Release.Packages, 3))
	case namesPackages:
		c.Warnf("unknown-entry", e.Pos, "%s has no released package %s%s", distro, e.Name, suggest(s, e.Name))
	case repository != nil:
		c.idle[e] = "it has no " + string(s.Build.Kind) + " entry"
	default:
		c.Warnf("unknown-entry", e.Pos, "%s has no repository %s%s", distro, e.Name, suggest(s, e.Name))
	}
}

// checkConflict warns if another list removes a whitelisted name.
func (c *checker) checkConflict(s *planner.Selection, e config.Entry) {
	d := s.Decision(e.Name)
	removed := d.Cause == planner.Blacklisted || d.Cause == planner.Ignored
	if removed && !sparesAnotherTarget(s, *d.Entry) {
		c.Warnf("whitelist-conflict", e.Pos, "%s is whitelisted but not built: it %s (%s)",
			e.Name, d.Reason, d.Entry.Pos)
	}
}

// sparesAnotherTarget reports whether the file has a target with the same whitelist to
// which an excluding entry does not apply. Such a conflict is the very purpose of a _config.
func sparesAnotherTarget(s *planner.Selection, excluding config.Entry) bool {
	for _, t := range s.Build.Targets {
		applies := slices.Contains(t.Blacklist, excluding) || slices.Contains(t.IgnoreList, excluding)
		if !applies && slices.Equal(t.Whitelist, s.On.Whitelist) {
			return true
		}
	}
	return false
}

// whyIdleOnBlacklist says why blacklisting a name changes nothing, or returns "".
func whyIdleOnBlacklist(s *planner.Selection, name string) string {
	d := s.Decision(name)
	if d.Cause == planner.Ignored {
		return "it is on the ignore list too, which wins"
	}

	costsNothing := func(cost planner.Cost) bool { return cost.Name == name && cost.Packages == 0 }
	if len(s.On.Whitelist) > 0 && d.State == planner.Excluded && slices.ContainsFunc(s.Costs, costsNothing) {
		return "the whitelist does not select it"
	}
	return ""
}

// reportIdleEntries warns of the entries that matter on no target.
func (c *checker) reportIdleEntries() {
	for e, why := range c.idle {
		if !c.useful[e] {
			c.Warnf("no-effect", e.Pos, "%s has no effect here: %s", e.Name, why)
		}
	}
}
