package lint

import (
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/phrase"
)

// SyncRounding warns if package_percent rounds down to no package on a release
// target, and no other criterion asks for one.
func SyncRounding(s *planner.Selection) []diag.Diagnostic {
	criteria := s.Build.Release.Sync
	planned := len(s.Decisions) - s.Count(planner.Excluded)
	roundsToNone := criteria.Percent() > 0 && planned > 0 && criteria.NeededForPercent(planned) == 0
	othersAskForOne := criteria.PackageCount > 0 || len(criteria.Packages) > 0
	if !roundsToNone || othersAskForOne {
		return nil
	}

	var list diag.List
	list.Warnf("sync-always-met", criteria.Pos,
		"package_percent passes on %s with nothing built, since %v%% of %s rounds down to none; add package_count: 1",
		s.On.Target, criteria.Percent(), phrase.Count(planned, "package"))
	return list.Warnings()
}
