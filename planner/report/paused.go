package report

import (
	"fmt"
	"strings"

	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/phrase"
)

// pauses returns a sentence for each entry of the setting paused that matches jobs within the filter.
func pauses(p *planner.Plan) []string {
	var sentences []string
	for _, pause := range p.Farm.Settings.Paused {
		jobs := p.PausedBy(pause)
		if len(jobs) == 0 {
			continue
		}
		reason := strings.TrimSuffix(pause.Reason, ".")
		sentence := fmt.Sprintf("Paused: %s (%s): %s.", pause.Glob, phrase.Count(len(jobs), "job"), reason)
		sentences = append(sentences, sentence)
	}
	return sentences
}

// subtitle returns the totals, and then the pauses.
func subtitle(p *planner.Plan) string {
	sentences := pauses(p)
	if len(sentences) == 0 {
		return totals(p)
	}
	return totals(p) + ". " + strings.Join(sentences, " ")
}

// withPause adds to a text about a decision why its jobs are paused, if they are.
func withPause(text string, d *planner.Decision) string {
	switch {
	case d.Paused == "":
		return text
	case text == "":
		return "paused: " + d.Paused
	}
	return text + "; paused: " + d.Paused
}
