// Package lint finds settings that are valid but unlikely to be meant.
//
// The checks read a plan's decisions and apply no rule of their own. Planning
// does not run them, since none changes a job.
package lint

import (
	"maps"
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/phrase"
)

// A package_count is outgrown when more than this many packages, and more than
// half of those built, could go missing without holding up a sync.
const outgrownMargin = 20

// Check returns the plan's warnings together with its own.
func Check(p *planner.Plan) []diag.Diagnostic {
	c := checker{farm: p.Farm, idle: map[config.Entry]string{}, useful: map[config.Entry]bool{}}
	c.Add(p.Warnings...)
	for _, s := range p.Selections {
		c.lists(s)
		c.tags(s)
		if s.Build.Release != nil {
			c.weights(s)
			c.sync(s)
			c.Add(SyncRounding(s)...)
		}
	}
	for entry, why := range c.idle {
		if !c.useful[entry] {
			c.Warnf("no-effect", entry.Pos, "%s has no effect here: %s", entry.Name, why)
		}
	}
	return c.Warnings()
}

type checker struct {
	diag.List
	farm *config.Farm
	// An entry may apply to several targets, and need matter on only one.
	idle   map[config.Entry]string
	useful map[config.Entry]bool
}

func names(s *planner.Selection) []string {
	all := make([]string, len(s.Decisions))
	for i, d := range s.Decisions {
		all[i] = d.Name
	}
	return all
}

// known returns an entry's decision, or reports that there is none.
func (c *checker) known(s *planner.Selection, e config.Entry) *planner.Decision {
	d, contents := s.Decision(e.Name), s.Distribution.Contents
	switch repository := contents.Repository(e.Name); {
	case d != nil:
	case s.Build.Release != nil && repository != nil && repository.Release != nil:
		c.Warnf("unknown-entry", e.Pos, "%s is a repository, not a package; it releases %s", e.Name, phrase.List(repository.Release.Packages, 3))
	case s.Build.Release != nil:
		c.Warnf("unknown-entry", e.Pos, "%s has no released package %s%s", s.Distribution.Name, e.Name, diag.Suggest(e.Name, names(s)))
	case repository != nil:
		c.idle[e] = "it has no " + string(s.Build.Kind) + " entry"
	default:
		c.Warnf("unknown-entry", e.Pos, "%s has no repository %s%s", s.Distribution.Name, e.Name, diag.Suggest(e.Name, names(s)))
	}
	return d
}

func (c *checker) lists(s *planner.Selection) {
	costs := map[string]int{}
	for _, cost := range s.Costs {
		costs[cost.Name] = cost.Packages
	}
	c.each(s, s.On.Whitelist, func(e config.Entry, d *planner.Decision) string {
		if d.State == planner.Excluded && (d.Cause == planner.Blacklisted || d.Cause == planner.Ignored) && !narrower(s, d) {
			c.Warnf("whitelist-conflict", e.Pos, "%s is whitelisted but not built: it %s (%s)", e.Name, d.Reason, d.Entry.Pos)
		}
		return ""
	})
	c.each(s, s.On.Blacklist, func(e config.Entry, d *planner.Decision) string {
		switch cost, counted := costs[e.Name]; {
		case d.Cause == planner.Ignored:
			return "it is on the ignore list too, which wins"
		case counted && cost == 0 && len(s.On.Whitelist) > 0 && d.State == planner.Excluded:
			return "the whitelist does not select it"
		}
		return ""
	})
	c.each(s, s.On.IgnoreList, func(config.Entry, *planner.Decision) string { return "" })
}

// narrower reports whether the entry behind a decision spares another target of
// the file. Such a conflict with a whitelist is the very purpose of a _config.
func narrower(s *planner.Selection, d *planner.Decision) bool {
	return slices.ContainsFunc(s.Build.Targets, func(t *config.BuildTarget) bool {
		return !slices.Contains(t.Blacklist, *d.Entry) && !slices.Contains(t.IgnoreList, *d.Entry) && slices.Equal(t.Whitelist, s.On.Whitelist)
	})
}

// each asks idle why each known entry of a list has no effect, if it has none.
func (c *checker) each(s *planner.Selection, list []config.Entry, idle func(config.Entry, *planner.Decision) string) {
	first := map[string]config.Entry{}
	for _, e := range list {
		if earlier, ok := first[e.Name]; ok {
			c.idle[e] = "it is already listed at " + earlier.String()
			continue
		}
		first[e.Name] = e
		if d := c.known(s, e); d != nil {
			c.idle[e] = idle(e, d)
			c.useful[e] = c.useful[e] || c.idle[e] == ""
		}
	}
}

func (c *checker) tags(s *planner.Selection) {
	var tags []string
	for _, f := range s.Distribution.Files {
		tags = append(tags, f.Tags...)
	}
	for _, e := range slices.Concat(s.Build.TagWhitelist, s.Build.TagBlacklist) {
		if !slices.Contains(tags, e.Name) {
			c.Warnf("unknown-entry", e.Pos, "no distribution file of %s has the tag %s%s", s.Distribution.Name, e.Name, diag.Suggest(e.Name, tags))
		}
	}
}

func (c *checker) weights(s *planner.Selection) {
	for _, name := range slices.Sorted(maps.Keys(s.Build.Release.Weights)) {
		c.known(s, config.Entry{Name: name, Pos: s.Build.Release.Weights[name].Pos})
	}
}

func (c *checker) sync(s *planner.Selection) {
	criteria, target := s.Build.Release.Sync, s.On.Target
	for _, e := range criteria.Packages {
		if d := s.Decision(e.Name); d == nil {
			c.Warnf("sync-never-met", e.Pos, "the sync criteria can never be met: there is no released package %s%s", e.Name, diag.Suggest(e.Name, names(s)))
		} else if d.State == planner.Excluded {
			c.Warnf("sync-never-met", e.Pos, "the sync criteria can never be met on %s: they require %s, which %s", target, e.Name, d.Reason)
		}
	}
	switch count, built := criteria.PackageCount, len(s.Decisions)-s.Count(planner.Excluded); {
	case count > built:
		c.Warnf("sync-never-met", criteria.Pos, "the sync criteria can never be met on %s: package_count is %d, but the plan builds %d", target, count, built)
	case count > 0 && criteria.Percent() == 0 && built-count > max(built/2, outgrownMargin):
		c.Warnf("sync-outgrown", criteria.Pos, "package_count is %d, which %s has far outgrown with %d packages; raise it, or use package_percent", count, target, built)
	}
	if criteria.MaxRegressions != nil && len(c.farm.Stages(s.On.TargetRepository, "")) < 2 {
		c.Warnf("sync-never-met", criteria.Pos, "max_regressions cannot be checked: no list in status_page_repositories has a repository after %s", s.On.TargetRepository)
	}
}
