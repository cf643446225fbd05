// Package planner decides which jobs a farm has, and records why.
//
// [Make] turns a farm into a [Plan] without reading a file or a clock. The plan
// has two levels. A [Selection] is one build file on one target, with a
// [Decision] for each package or repository: built, excluded or held, with the
// list entry or the dependency that caused it. A [Job] is what Jenkins gets; it
// adds a few values of its own to a [Recipe] that it shares with the other jobs
// of its target. What holds for all jobs of a [Type] is in that type's [Traits].
//
// Reasons are stored by the code that decides. Reports, explanations and sync
// checks only read them, so they cannot drift from the rules.
//
// All build files of a distribution are planned together, and a [Filter] narrows
// the result afterwards. So a job is the same under every filter, and a narrowed
// plan still knows which other jobs are wanted; see [Plan.JobStanding].
package planner

import (
	"errors"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
)

// Plan is what a farm should look like. Nothing changes it after [Make].
type Plan struct {
	Farm   *config.Farm
	Filter Filter
	// Selections are ordered by distribution, kind, build and target.
	Selections []*Selection
	// Jobs lists a release job after those that it waits for.
	Jobs  []*Job
	Views []*View
	// Warnings includes those of the farm.
	Warnings []diag.Diagnostic

	// allJobs and allViews are by lower-case name, from before the filter.
	allJobs  map[string]*Job
	allViews map[string]*View
	// held has the packages that are held on some target.
	held map[packageRef]bool
	// whole is the plan from before the filter, if there was one.
	whole *Plan
}

// packageRef names a package within a farm.
type packageRef struct{ distro, name string }

// SchemaVersion is in every JSON result. Fields may be added under one version,
// but are never removed or given another meaning.
const SchemaVersion = 1

// Job returns a job by name, also one outside the filter, or nil.
func (p *Plan) Job(name string) *Job { return p.allJobs[strings.ToLower(name)] }

// ReleaseSelections returns the selections of packages. It is an error if there are none.
func (p *Plan) ReleaseSelections() ([]*Selection, error) {
	var found []*Selection
	for _, s := range p.Selections {
		if s.Build.Kind == config.Release {
			found = append(found, s)
		}
	}
	if len(found) == 0 {
		return nil, errors.New("the farm has no release target within the filters")
	}
	return found, nil
}

// LocalPathWarning is the code of the warning that jobs would name a file on
// this machine. It matters only to commands whose jobs reach agents.
const LocalPathWarning = "local-path"

// planner is a plan in the making.
type planner struct {
	*Plan
	diags  *diag.List
	graphs map[graphKey]*packageGraph
}

func newPlanner(farm *config.Farm, filter Filter) *planner {
	return &planner{
		Plan:   &Plan{Farm: farm, Filter: filter, held: map[packageRef]bool{}},
		diags:  &diag.List{},
		graphs: map[graphKey]*packageGraph{},
	}
}

// Make plans a farm. Its error holds every problem found, for [diag.Errors].
// Beside an error it returns a Plan of which only Warnings is meaningful.
func Make(farm *config.Farm, filter Filter) (*Plan, error) {
	p := newPlanner(farm, filter)
	p.diags.Add(farm.Warnings...)

	p.distributions()
	p.ci(nil, ofKind(config.CI, farm.Builds))
	p.manageFarm()

	p.indexNames()
	p.pause()
	p.narrow()
	p.checkLocalPaths()

	p.Warnings = p.diags.Warnings()
	return p.Plan, p.diags.Err()
}

// distributions plans each distribution apart from the others, all at once, and adds the results in order.
func (p *planner) distributions() {
	var parts []*planner
	var planning sync.WaitGroup
	for _, d := range p.Farm.Distributions {
		part := newPlanner(p.Farm, p.Filter)
		part.diags = p.diags
		parts = append(parts, part)
		planning.Go(func() { part.distribution(d) })
	}
	planning.Wait()

	for _, part := range parts {
		p.Selections = append(p.Selections, part.Selections...)
		p.Jobs = append(p.Jobs, part.Jobs...)
		p.Views = append(p.Views, part.Views...)
		maps.Copy(p.held, part.held)
	}
}

// buildsByKind holds the build files of a distribution that can yield jobs.
type buildsByKind map[config.Kind][]*config.Build

// distribution plans all the jobs and views of a distribution.
func (p *planner) distribution(d *config.Distribution) {
	builds := buildsByKind{}
	for _, b := range d.Builds {
		if !b.Unmatched {
			builds[b.Kind] = append(builds[b.Kind], b)
		}
	}
	p.checkCache(d, builds)

	p.release(d, builds[config.Release])
	for _, b := range builds[config.Source] {
		p.source(d, b)
	}
	for _, b := range builds[config.Doc] {
		p.doc(d, b)
	}
	p.ci(d, builds[config.CI])
	p.manageDistribution(d, builds)
}

// ofKind returns those of the builds that have the given kind.
func ofKind(kind config.Kind, builds []*config.Build) []*config.Build {
	var found []*config.Build
	for _, b := range builds {
		if b.Kind == kind {
			found = append(found, b)
		}
	}
	return found
}

// checkCache reports a missing cache, if what was asked for needs one.
func (p *planner) checkCache(d *config.Distribution, builds buildsByKind) {
	if d.NoCache == "" {
		return
	}
	wanted := func(b *config.Build) bool { return p.Filter.wantsBuild(d.Name, b) }

	if slices.ContainsFunc(builds[config.Release], wanted) {
		advice := p.Farm.CacheAdvice(d)
		if !slices.Equal(p.Filter.Kinds, []config.Kind{config.Release}) {
			advice += ", or leave them out with --kind source --kind doc"
		}
		p.diags.Errorf(d.Pos, "the release jobs of %s need its cache: %s; %s", d.Name, d.NoCache, advice)
		return
	}
	if slices.ContainsFunc(builds[config.Source], wanted) || slices.ContainsFunc(builds[config.Doc], wanted) {
		p.diags.Warnf("no-cache", d.Pos, "%s has no cache, so no maintainer is mailed: %s", d.Name, d.NoCache)
	}
}

// checkLocalPaths warns once if jobs would send agents to a location that they cannot read.
func (p *planner) checkLocalPaths() {
	if len(p.Jobs) == 0 {
		return
	}
	settings := p.Farm.Settings
	pos := diag.Pos{File: p.Farm.Index}

	switch {
	case isLocal(settings.RosdistroIndexURL) || isLocal(settings.IndexURL):
		p.diags.Warnf(LocalPathWarning, pos, "jobs would embed a local path, which agents cannot read; "+
			"set index_url and rosdistro_index_url in the index's rosfarm section, "+
			"or pass --index-url and --rosdistro-index-url")
	case strings.HasPrefix(settings.RosdistroIndexURL, "git+"):
		p.diags.Warnf(LocalPathWarning, pos, "jobs would embed a git+ location, "+
			"which ros_buildfarm's agent scripts cannot read; set rosdistro_index_url in the index's rosfarm section")
	}
}

func isLocal(url string) bool {
	return strings.HasPrefix(url, "file:") || strings.HasPrefix(url, "git+file:") || strings.HasPrefix(url, "/")
}
