package diff

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
)

// recipePair is the recipe of a job in the old plan and in the new.
type recipePair struct {
	was, now *planner.Recipe
}

// recipeChanges is how the settings differ that all jobs of a recipe share.
type recipeChanges struct {
	// own are in the recipe itself, and so reach each of its jobs.
	own []edit
	// behind are in the settings that the jobs' steps are made from. Not each of them need matter.
	behind []edit
}

// carriedByJobs are the settings of a build file that a recipe or job repeats if they apply to it.
var carriedByJobs = []string{"label", "priority", "timeout", "weight", "emails"}

// changeCause names what differs between two forms of a job, with the old and new values.
func (d *differ) changeCause(was, job *planner.Job) string {
	shared := d.compareRecipes(recipePair{was: was.Recipe, now: job.Recipe})
	own := compareFields(jobSettingsOf(d.before, was), jobSettingsOf(d.after, job))

	// A setting that has been named is not named again for the build file that it came from.
	named := slices.Concat(shared.own, own)
	behind := slices.DeleteFunc(slices.Clone(shared.behind), func(e edit) bool {
		return slices.ContainsFunc(named, func(other edit) bool { return other.name() == e.name() })
	})

	what := join(slices.Concat(inFull(shared.own), inBrief(own), inBrief(behind)))
	return "a change of " + cmp.Or(what, "settings")
}

func (d *differ) compareRecipes(pair recipePair) recipeChanges {
	if known, ok := d.recipes[pair]; ok {
		return known
	}

	behind := compareFields(stepSettingsOf(pair.was), stepSettingsOf(pair.now))
	found := recipeChanges{
		own:    compareFields(pair.was, pair.now),
		behind: slices.DeleteFunc(behind, func(e edit) bool { return slices.Contains(carriedByJobs, e.name()) }),
	}
	d.recipes[pair] = found
	return found
}

// jobSettings is a job without its recipe.
type jobSettings struct {
	planner.Job
	// Beside replaces the job's list, so that a change is told under its checkout's name.
	Beside map[string]config.Checkout `json:"beside"`
	// Dependencies are the packages of the binary jobs that a binary job waits for.
	Dependencies []string `json:"upstream packages"`
}

func jobSettingsOf(plan *side, job *planner.Job) jobSettings {
	s := jobSettings{Job: *job, Beside: map[string]config.Checkout{}}
	s.Recipe = nil
	s.Unsure = "" // it is not in the job's XML
	s.Upstream = nil
	for _, name := range job.Upstream {
		// A package is the same on every target, and its job's name is not.
		if other := plan.Job(name); other != nil && other.Type == planner.BinaryJob && job.Type == planner.BinaryJob {
			s.Dependencies = append(s.Dependencies, other.Package)
		} else {
			s.Upstream = append(s.Upstream, name)
		}
	}
	for _, beside := range job.Beside {
		s.Beside[beside.Name] = beside.Checkout
	}
	return s
}

// stepSettings is what a job's steps are made from, less what only selects or syncs.
type stepSettings struct {
	Build  config.Build       `json:"build"`
	Target config.BuildTarget `json:"target"`
	// Env and Keys are compared, but their values are never shown; see edit.isWithheld.
	Env            map[string]string          `json:"build_environment_variables"`
	Keys           []string                   `json:"repository keys"`
	Settings       config.Settings            `json:"rosfarm"`
	GitCredential  string                     `json:"git_ssh_credential_id"`
	GitCredentials []config.GitCredential     `json:"git_credentials"`
	Prerequisites  []config.PackageRepository `json:"prerequisites"`
	Platforms      []string                   `json:"targets"`
}

func stepSettingsOf(r *planner.Recipe) stepSettings {
	s := stepSettings{
		Settings:       r.Farm.Settings,
		GitCredential:  r.Farm.GitCredentialID,
		GitCredentials: r.Farm.GitCredentials,
		Prerequisites:  r.Farm.Prerequisites,
		Env:            map[string]string{},
	}
	for _, platform := range r.Platforms {
		for _, arch := range platform.Arches {
			s.Platforms = append(s.Platforms, platform.OS+":"+platform.Code+":"+arch)
		}
	}

	if r.Config != nil {
		s.Build = withoutOverrides(withoutSelection(*r.Config))
		for _, setting := range r.Config.Env {
			name, _, _ := strings.Cut(setting, "=")
			s.Env["$"+name] = setting // the sign keeps a variable from being taken for a field such as "file"
		}
	}

	if r.On != nil {
		s.Target = config.BuildTarget{
			Repositories:     r.On.Repositories,
			TargetRepository: r.On.TargetRepository,
			RosdepURLs:       r.On.RosdepURLs,
		}
		for _, repository := range r.On.Repositories {
			s.Keys = append(s.Keys, repository.Key)
		}
	}
	return s
}

// withoutSelection clears the parts of a build file that only choose what is built or synced.
func withoutSelection(build config.Build) config.Build {
	build.Targets = nil
	build.TagWhitelist = nil
	build.TagBlacklist = nil
	if build.Release != nil {
		release := *build.Release
		release.Sync = config.SyncCriteria{}
		build.Release = &release
	}
	return build
}

// withoutOverrides clears what a build file sets for single packages or repositories.
// The jobs concerned carry it, and it is no cause of any other job's change.
func withoutOverrides(build config.Build) config.Build {
	switch build.Kind {
	case config.Release:
		build.Release = new(*build.Release)
		build.Release.Weights = nil
		build.Release.SourceTimeouts = nil
		build.Release.BinaryTimeouts = nil
	case config.Source:
		build.Source = new(*build.Source)
		build.Source.Timeouts = nil
	case config.Doc:
		build.Doc = new(*build.Doc)
		build.Doc.Timeouts = nil
	}
	return build
}

// syncSettings is the sync criteria with package_percent as one number.
type syncSettings struct {
	config.SyncCriteria
	Percent float64 `json:"package_percent,omitempty"`
}

func syncSettingsOf(s *planner.Selection) syncSettings {
	criteria := s.Build.Release.Sync
	settings := syncSettings{SyncCriteria: criteria, Percent: criteria.Percent()}
	settings.FractionalPercent = 0
	return settings
}
