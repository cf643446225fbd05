package sync

import (
	"cmp"
	"context"

	"github.com/rosfarm/rosfarm/planner"
)

// Unbuilt returns the names of the enabled source jobs, and unless sourceOnly of
// the binary jobs, whose package is absent from the building repository or is
// there in another version.
func Unbuilt(ctx context.Context, plan *planner.Plan, opts Options, sourceOnly bool) (map[string]bool, error) {
	selections, err := plan.ReleaseSelections()
	if err != nil {
		return nil, err
	}

	var places []place
	for _, s := range selections {
		places = append(places, uploadPlaces(s, opts, sourceOnly)...)
	}
	read := readAll(ctx, places)
	if err := read.failures(places); err != nil {
		return nil, err
	}

	unbuilt := map[string]bool{}
	for _, s := range selections {
		for job, p := range uploadPlaces(s, opts, sourceOnly) {
			for _, d := range s.Decisions {
				stage := lookUp(read[p].index, planner.OSPackageName(s.Distribution.Name, d.Name), d.Version)
				if d.Enabled && stage.State != Current {
					unbuilt[d.Jobs[job]] = true
				}
			}
		}
	}
	return unbuilt, nil
}

// uploadPlaces returns where a package's jobs leave their results, in the order
// of a decision's jobs: the source package first, then the binary one.
func uploadPlaces(s *planner.Selection, opts Options, sourceOnly bool) []place {
	binaries := place{url: cmp.Or(opts.RepositoryURL, s.On.TargetRepository), target: s.On.Target}
	if sourceOnly {
		return []place{binaries.sources()}
	}
	return []place{binaries.sources(), binaries}
}
