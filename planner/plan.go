// Package planner decides which jobs a farm has, and records why.
//
// [Make] turns a farm into a [Plan] without reading a file or a clock. The plan
// has two levels. A [Selection] is one build file on one target, with a
// [Decision] for each package or repository: built, excluded or held, with the
// list entry or the dependency that caused it. A [Job] is what Jenkins gets; it
// adds a few values of its own to a [Recipe] that it shares with the other jobs
// of its target.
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
	"slices"
	"strings"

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
	// held is by distribution and package.
	held map[[2]string]bool
}

// SchemaVersion is in every JSON result. Fields may be added under one version,
// but are never removed or given another meaning.
const SchemaVersion = 1

// Job returns a job by name, also one outside the filter, or nil.
func (p *Plan) Job(name string) *Job { return p.allJobs[strings.ToLower(name)] }

// ReleaseSelections returns the selections of packages. It is an error if there are none.
func (p *Plan) ReleaseSelections() ([]*Selection, error) {
	found := slices.DeleteFunc(slices.Clone(p.Selections), func(s *Selection) bool { return s.Build.Kind != config.Release })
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
	diags  diag.List
	graphs map[graphKey]*packageGraph
}

// Make plans a farm. Its error holds every problem found, for [diag.Errors].
// Beside an error it returns a Plan of which only Warnings is meaningful.
func Make(farm *config.Farm, filter Filter) (*Plan, error) {
	p := &planner{
		Plan:   &Plan{Farm: farm, Filter: filter, held: map[[2]string]bool{}},
		graphs: map[graphKey]*packageGraph{},
	}
	p.diags.Add(farm.Warnings...)
	for _, d := range farm.Distributions {
		builds := map[config.Kind][]*config.Build{}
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
	p.ci(nil, farm.Builds)
	p.manageFarm()
	p.checkNames()
	p.narrow()
	p.checkLocalPaths()
	p.Warnings = p.diags.Warnings()
	return p.Plan, p.diags.Err()
}

// checkCache reports a missing cache, if what was asked for needs one.
func (p *planner) checkCache(d *config.Distribution, builds map[config.Kind][]*config.Build) {
	wanted := func(kind config.Kind) bool {
		for _, b := range builds[kind] {
			if p.Filter.wantsBuild(d.Name, b) {
				return true
			}
		}
		return false
	}
	switch {
	case d.NoCache == "":
	case wanted(config.Release):
		p.diags.Errorf(d.Pos, "the release jobs of %s need its cache: %s; build one with \"rosfarm cache update\", or leave them out with --kind source --kind doc", d.Name, d.NoCache)
	case wanted(config.Source) || wanted(config.Doc):
		p.diags.Warnf("no-cache", d.Pos, "%s has no cache, so no maintainer is mailed: %s", d.Name, d.NoCache)
	}
}
