package diff

import (
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
)

// Side is a plan, with a fingerprint for each of its jobs.
type Side struct {
	*planner.Plan
	Fingerprints []string
}

// side is a Side with indexes.
type side struct {
	*planner.Plan
	fingerprints map[*planner.Job]string
	selections   map[planner.Ref]*planner.Selection
}

func newSide(s Side) *side {
	indexed := &side{
		Plan:         s.Plan,
		fingerprints: make(map[*planner.Job]string, len(s.Jobs)),
		selections:   map[planner.Ref]*planner.Selection{},
	}
	for i, fingerprint := range s.Fingerprints {
		indexed.fingerprints[s.Jobs[i]] = fingerprint
	}
	for _, selection := range s.Selections {
		indexed.selections[selection.Ref()] = selection
	}
	return indexed
}

type repositoryKey struct {
	distro     string
	repository string
}

// versions returns the release version of each repository.
func (s *side) versions() map[repositoryKey]string {
	versions := map[repositoryKey]string{}
	for _, selection := range s.Selections {
		if selection.Build.Release == nil {
			continue
		}
		for _, d := range selection.Decisions {
			key := repositoryKey{distro: selection.Distribution.Name, repository: d.Repository}
			versions[key] = d.Version
		}
	}
	return versions
}

// hasBuildOf reports whether the side has the build file that a job of the other side comes from.
func (s *side) hasBuildOf(job *planner.Job) bool {
	builds := s.Farm.Builds
	for _, d := range s.Farm.Distributions {
		if d.Name == job.Distro {
			builds = d.Builds
		}
	}
	return slices.ContainsFunc(builds, func(b *config.Build) bool {
		return b.Name == job.Config.Name && b.Kind == job.Config.Kind
	})
}

func (s *side) hasView(name string) bool {
	return slices.ContainsFunc(s.Views, func(v *planner.View) bool { return v.Name == name })
}
