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
	out := jsonPlan{
		SchemaVersion: planner.SchemaVersion, Index: p.Farm.Index, Settings: p.Farm.Settings, Inputs: p.Farm.Inputs, Filter: p.Filter,
		Builds: []jsonBuild{}, Targets: []jsonTarget{}, Jobs: orEmpty(p.Jobs), Views: orEmpty(p.Views), Warnings: p.Warnings,
	}
	listed := map[*config.Build]bool{nil: true}
	list := func(distro string, b *config.Build) {
		if !listed[b] {
			listed[b], out.Builds = true, append(out.Builds, jsonBuild{distro, b})
		}
	}
	for _, s := range p.Selections {
		t := jsonTarget{
			Ref: s.Ref(), Built: s.Count(planner.Built), Excluded: s.Count(planner.Excluded), Held: s.Count(planner.Held),
			LongestChain: s.LongestChain, Costs: s.Costs, Decisions: orEmpty(s.Decisions),
		}
		if s.Build.Release != nil {
			t.Sync = &s.Build.Release.Sync
		}
		out.Targets = append(out.Targets, t)
		list(t.Distro, s.Build)
	}
	for _, j := range p.Jobs {
		if j.Type == planner.CIJob || j.Type == planner.ManifestDocJob || j.Type == planner.IndependentDocJob {
			list(j.Distro, j.Config)
		}
	}
	return WriteJSON(w, out)
}

// WriteJSON writes a value as all commands do: indented, with <, > and & left alone.
func WriteJSON(w io.Writer, value any) error {
	enc := json.NewEncoder(w)
	enc.SetIndent("", "  ")
	enc.SetEscapeHTML(false)
	return enc.Encode(value)
}

func orEmpty[T any](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}
