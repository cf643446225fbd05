// Package lint finds what is valid, but unlikely to be meant or to build.
//
// [Check] looks at the build files' settings, through the plan's decisions.
// [Findings] looks at the distributions' entries: whether their dependencies
// resolve, their names can be used, and their tags and branches exist. Both only
// judge the facts that the farm holds, and read no file. Planning runs neither,
// since neither changes a job.
package lint

import (
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/planner"
)

// Check returns the plan's warnings together with its own.
func Check(p *planner.Plan) []diag.Diagnostic {
	c := checker{
		farm:   p.Farm,
		idle:   map[config.Entry]string{},
		useful: map[config.Entry]bool{},
	}
	c.Add(p.Warnings...)

	for _, d := range p.Farm.Distributions {
		c.checkPlatforms(d)
	}
	for _, s := range p.Selections {
		c.checkLists(s)
		c.checkTags(s)
		c.checkOverrides(s)
		if s.Build.Release != nil {
			c.checkSync(s)
		}
	}
	c.checkPullRequests(p)
	c.reportIdleEntries()
	return c.Warnings()
}

// checker collects the warnings of one plan.
type checker struct {
	diag.List
	farm *config.Farm

	// An entry may apply to several targets, and need matter on only one. idle
	// says why it has no effect on some target, and useful that it has on another.
	idle   map[config.Entry]string
	useful map[config.Entry]bool
}

// checkTags warns of the tags in a build file's lists that no distribution file has.
func (c *checker) checkTags(s *planner.Selection) {
	var tags []string
	for _, f := range s.Distribution.Files {
		tags = append(tags, f.Tags...)
	}

	for _, e := range slices.Concat(s.Build.TagWhitelist, s.Build.TagBlacklist) {
		if !slices.Contains(tags, e.Name) {
			c.Warnf("unknown-entry", e.Pos, "no distribution file of %s has the tag %s%s",
				s.Distribution.Name, e.Name, diag.Suggest(e.Name, tags))
		}
	}
}

// checkOverrides warns of the weights and timeouts of packages or repositories that do not exist.
func (c *checker) checkOverrides(s *planner.Selection) {
	for _, e := range overriddenNames(s.Build) {
		if s.Decision(e.Name) == nil {
			c.reportUnknown(s, e)
		}
	}
}

// overriddenNames returns the keys of all the overrides in a build file.
func overriddenNames(b *config.Build) []config.Entry {
	var entries []config.Entry
	addTimeouts := func(timeouts map[string]config.Timeout) {
		for name, timeout := range timeouts {
			entries = append(entries, config.Entry{Name: name, Pos: timeout.Pos})
		}
	}

	switch b.Kind {
	case config.Release:
		for name, weight := range b.Release.Weights {
			entries = append(entries, config.Entry{Name: name, Pos: weight.Pos})
		}
		addTimeouts(b.Release.SourceTimeouts)
		addTimeouts(b.Release.BinaryTimeouts)
	case config.Source:
		addTimeouts(b.Source.Timeouts)
	case config.Doc:
		addTimeouts(b.Doc.Timeouts)
	}
	return entries
}

// suggest returns a hint at the selection's nearest name, or "".
func suggest(s *planner.Selection, name string) string {
	known := make([]string, len(s.Decisions))
	for i, d := range s.Decisions {
		known[i] = d.Name
	}
	return diag.Suggest(name, known)
}
