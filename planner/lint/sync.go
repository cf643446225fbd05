package lint

import (
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
)

// A package_count is outgrown when more than this many packages, and more than
// half of those built, could go missing without holding up a sync.
const outgrownMargin = 20

// checkSync warns of sync criteria that are always or never met.
func (c *checker) checkSync(s *planner.Selection) {
	c.checkRequiredPackages(s)
	c.checkPackageCount(s)
	c.Add(SyncRounding(s)...)

	criteria := s.Build.Release.Sync
	stages := c.farm.Stages(s.On.TargetRepository, "")
	if criteria.MaxRegressions != nil && len(stages) < 2 {
		c.Warnf("sync-never-met", criteria.Pos,
			"max_regressions cannot be checked: no list in status_page_repositories has a repository after %s",
			s.On.TargetRepository)
	}
	if err := s.CheckAutoSyncStages(c.farm, ""); err != nil && autoSyncs(s.Distribution) {
		c.Warnf("sync-never-met", s.Build.Pos, "%v", err)
	}
}

// autoSyncs reports whether any build file sets auto_trigger_main, which has all targets checked.
func autoSyncs(d *config.Distribution) bool {
	return slices.ContainsFunc(d.Builds, func(b *config.Build) bool {
		return b.Release != nil && b.Release.Sync.AutoTriggerMain
	})
}

func (c *checker) checkRequiredPackages(s *planner.Selection) {
	for _, e := range s.Build.Release.Sync.Packages {
		d := s.Decision(e.Name)
		switch {
		case d == nil:
			c.Warnf("sync-never-met", e.Pos, "the sync criteria can never be met: there is no released package %s%s",
				e.Name, suggest(s, e.Name))
		case d.State == planner.Excluded:
			c.Warnf("sync-never-met", e.Pos, "the sync criteria can never be met on %s: they require %s, which %s",
				s.On.Target, e.Name, d.Reason)
		}
	}
}

func (c *checker) checkPackageCount(s *planner.Selection) {
	criteria := s.Build.Release.Sync
	required := criteria.PackageCount
	built := len(s.Decisions) - s.Count(planner.Excluded)
	if required > built {
		c.Warnf("sync-never-met", criteria.Pos,
			"the sync criteria can never be met on %s: package_count is %d, but the plan builds %d",
			s.On.Target, required, built)
		return
	}

	reliesOnCount := required > 0 && criteria.Percent() == 0
	mayBeMissing := built - required
	if reliesOnCount && mayBeMissing > max(built/2, outgrownMargin) {
		c.Warnf("sync-outgrown", criteria.Pos,
			"package_count is %d, which %s has far outgrown with %d packages; raise it, or use package_percent",
			required, s.On.Target, built)
	}
}
