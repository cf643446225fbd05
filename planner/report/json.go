package report

import (
	"encoding/json"
	"io"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/planner"
)

type jsonPlan struct {
	SchemaVersion int               `json:"schema_version"`
	Index         string            `json:"index"`
	Settings      config.Settings   `json:"settings"`
	Inputs        []fetch.Input     `json:"inputs"`
	Filter        planner.Filter    `json:"filter"`
	Builds        []jsonBuild       `json:"builds"`
	Targets       []jsonTarget      `json:"targets"`
	Jobs          []*planner.Job    `json:"jobs"`
	Views         []*planner.View   `json:"views"`
	Warnings      []diag.Diagnostic `json:"warnings"`
}

type jsonBuild struct {
	Distro string `json:"distro,omitempty"`
	*config.Build
}

type jsonTarget struct {
	planner.Ref
	Built        int                  `json:"built"`
	Excluded     int                  `json:"excluded"`
	Held         int                  `json:"held"`
	Sync         *config.SyncCriteria `json:"sync,omitempty"`
	LongestChain []string             `json:"longest_chain,omitempty"`
	Costs        []planner.Cost       `json:"blacklist_costs,omitempty"`
	Decisions    []*planner.Decision  `json:"decisions"`
}

// JSON writes the whole plan.
func JSON(w io.Writer, p *planner.Plan) error {
	return WriteJSON(w, jsonPlan{
		SchemaVersion: planner.SchemaVersion,
		Index:         p.Farm.Index,
		Settings:      p.Farm.Settings,
		Inputs:        p.Farm.Inputs,
		Filter:        p.Filter,
		Builds:        jsonBuilds(p),
		Targets:       jsonTargets(p),
		Jobs:          orEmpty(p.Jobs),
		Views:         orEmpty(p.Views),
		Warnings:      p.Warnings,
	})
}

// jsonBuilds returns each build file that the plan uses, once.
func jsonBuilds(p *planner.Plan) []jsonBuild {
	builds := []jsonBuild{}
	listed := map[*config.Build]bool{}
	add := func(distro string, build *config.Build) {
		if build == nil || listed[build] {
			return
		}
		listed[build] = true
		builds = append(builds, jsonBuild{Distro: distro, Build: build})
	}

	for _, s := range p.Selections {
		add(s.Distribution.Name, s.Build)
	}
	for _, job := range p.Jobs {
		// The build file of a ci job, for one, selects no packages or repositories.
		selectsNothing := job.Package == "" && job.Repository == ""
		if selectsNothing && job.Type.Traits().Role == planner.BuildRole {
			add(job.Distro, job.Config)
		}
	}
	return builds
}

func jsonTargets(p *planner.Plan) []jsonTarget {
	targets := []jsonTarget{}
	for _, s := range p.Selections {
		target := jsonTarget{
			Ref:          s.Ref(),
			Built:        s.Count(planner.Built),
			Excluded:     s.Count(planner.Excluded),
			Held:         s.Count(planner.Held),
			LongestChain: s.LongestChain,
			Costs:        s.Costs,
			Decisions:    orEmpty(s.Decisions),
		}
		if s.Build.Release != nil {
			target.Sync = &s.Build.Release.Sync
		}
		targets = append(targets, target)
	}
	return targets
}

// WriteJSON writes a value as all commands do: indented, with <, > and & left alone.
func WriteJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(redacting{w})
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// orEmpty makes a nil list appear as [] instead of null.
func orEmpty[T any](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}
