package diff

import (
	"cmp"
	"reflect"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
)

// side is a Side with indexes.
type side struct {
	*planner.Plan
	fingerprints map[*planner.Job]string
	selections   map[planner.Ref]*planner.Selection
}

func index(s Side) *side {
	out := &side{s.Plan, make(map[*planner.Job]string, len(s.Jobs)), map[planner.Ref]*planner.Selection{}}
	for i, job := range s.Jobs {
		out.fingerprints[job] = s.Fingerprints[i]
	}
	for _, selection := range s.Selections {
		out.selections[selection.Ref()] = selection
	}
	return out
}

func (s *side) versions() map[[2]string]string {
	versions := map[[2]string]string{}
	for _, selection := range s.Selections {
		for _, d := range selection.Decisions {
			if selection.Build.Release != nil {
				versions[[2]string{selection.Distribution.Name, d.Repository}] = d.Version
			}
		}
	}
	return versions
}

func (s *side) hasBuild(job *planner.Job) bool {
	builds := s.Farm.Builds
	for _, d := range s.Farm.Distributions {
		if d.Name == job.Distro {
			builds = d.Builds
		}
	}
	return slices.ContainsFunc(builds, func(b *config.Build) bool { return b.Name == job.Config.Name && b.Kind == job.Config.Kind })
}

// add records a job that appears, disappears or flips. The cause is in the
// decision of the side on which it is not built.
func (d *differ) add(change Change, job *planner.Job) {
	gains := change == Added || change == Enabled
	with, without := d.before, d.after
	if gains {
		with, without = d.after, d.before
	}
	verb := map[bool]string{true: "adding ", false: "dropping "}[gains]
	name, cause, target := cmp.Or(job.Package, job.Repository), "a change of the farm's settings", job.Target
	for _, s := range with.Selections {
		own := s.Decision(name)
		if own == nil || !slices.Contains(own.Jobs, job.Name) {
			continue
		}
		// Of the selections that share a source job, prefer one in which it is built.
		if target = s.On.Target; without.selections[s.Ref()] == nil {
			cause = verb + "the target"
		} else if other := without.selections[s.Ref()].Decision(name); other == nil {
			cause = verb + map[bool]string{true: "releases", false: string(job.Kind) + " entries"}[job.Package != ""]
		} else if !other.Enabled {
			cause = decisionCause(other, gains)
		} else {
			cause = "a change of " + map[bool]string{true: "test_pull_requests", false: "test_commits"}[job.Type == planner.PullRequestJob]
		}
		if own.Enabled {
			break
		}
	}
	if job.Config != nil && !without.hasBuild(job) {
		cause = verb + "the " + string(job.Config.Kind) + " build " + job.Config.Name
	} else if name == "" && job.Target != (config.Target{}) {
		cause = verb + "the target " + job.Target.String()
	}
	d.record(change, cause, target.String(), job)
}

// decisionCause names the edit that made a decision come about, or go away.
func decisionCause(d *planner.Decision, lifted bool) string {
	root := cmp.Or(d.Root, d.Name)
	phrases := map[planner.Cause][2]string{
		planner.Blacklisted:     {"blacklisting " + root, "taking " + root + " off the blacklist"},
		planner.Ignored:         {"ignoring " + root, "no longer ignoring " + root},
		planner.NotWhitelisted:  {"narrowing the whitelist", "widening the whitelist"},
		planner.NoVersion:       {"removing the version of " + root, "giving " + root + " a version"},
		planner.TagFiltered:     {"a change of tags", "a change of tags"},
		planner.TestsOff:        {"turning tests off", "turning tests on"},
		planner.MissingManifest: {"a gap in the cache", "filling a gap in the cache"},
		planner.OnCycle:         {"the dependency cycle at " + root, "breaking the cycle at " + root},
	}[d.Cause]
	if lifted {
		return phrases[1]
	}
	return phrases[0]
}

// changeCause names what differs between two forms of a job.
func (d *differ) changeCause(was, job *planner.Job) string {
	pair := [2]*planner.Recipe{was.Recipe, job.Recipe}
	shared, known := d.settings[pair]
	if !known {
		shared = describe(was.Recipe, job.Recipe, true)
		d.settings[pair] = shared
	}
	a, b := *was, *job
	a.Recipe, b.Recipe = nil, nil
	own := ""
	if !reflect.DeepEqual(a, b) {
		own = describe(a, b, false)
	}
	what := strings.Trim(shared+", "+own, ", ")
	if what == "" {
		what = d.deeperCause(was.Recipe, job.Recipe)
	}
	return "a change of " + what
}

// deeperCause names the settings behind a job's steps that differ. Not each of them need matter.
func (d *differ) deeperCause(was, now *planner.Recipe) string {
	pair := [2]*planner.Recipe{was, now}
	if _, known := d.deeper[pair]; !known {
		d.deeper[pair] = cmp.Or(describe(stepSettings(was), stepSettings(now), false), "settings")
	}
	return d.deeper[pair]
}

// steps is what a job's steps are made from, less what only selects or syncs.
type steps struct {
	Build         config.Build               `json:"build"`
	Target        config.BuildTarget         `json:"target"`
	Env           []string                   `json:"build_environment_variables"`
	Keys          []string                   `json:"repository keys"`
	Settings      config.Settings            `json:"rosfarm"`
	GitCredential string                     `json:"git_ssh_credential_id"`
	Prerequisites []config.PackageRepository `json:"prerequisites"`
	Platforms     []planner.Platform         `json:"targets"`
}

func stepSettings(r *planner.Recipe) steps {
	s := steps{Settings: r.Farm.Settings, GitCredential: r.Farm.GitCredentialID, Prerequisites: r.Farm.Prerequisites, Platforms: r.Platforms}
	if r.Config != nil {
		s.Build, s.Env = *r.Config, r.Config.Env
		s.Build.Targets, s.Build.TagWhitelist, s.Build.TagBlacklist = nil, nil, nil
	}
	if s.Build.Release != nil {
		release := *s.Build.Release
		release.Sync, s.Build.Release = config.SyncCriteria{}, &release
	}
	if r.On != nil {
		s.Target = config.BuildTarget{Repositories: r.On.Repositories, TargetRepository: r.On.TargetRepository, RosdepURLs: r.On.RosdepURLs}
		for _, repository := range r.On.Repositories {
			s.Keys = append(s.Keys, repository.Key)
		}
	}
	return s
}
