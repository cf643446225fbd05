package sync

import (
	"slices"

	"github.com/rosfarm/rosfarm/planner/report"
	"github.com/rosfarm/rosfarm/sync/internal/index"
)

// keywords are the words that links to ros_buildfarm's status pages search for, with the
// meanings that they have there. The colours are those of its squares. Source packages count too.
var keywords = []report.Keyword{
	{Word: "SYNC", Meaning: "the last sync would add, change or remove it"},
	{Word: "REGRESSION", Meaning: "an earlier stage lacks it, or has a lower version than the last"},
	{Word: "DIFF", Meaning: "its release differs between targets, or between source and binary"},
	{Word: "ORPHANED", Meaning: "it is unmaintained or at its end of life"},
	{Word: "RED", Meaning: "a stage lacks it"},
	{Word: "BLUE", Meaning: "a stage has a lower version"},
	{Word: "ORANGE", Meaning: "a stage has a higher version"},
	{Word: "YELLOW", Meaning: "a stage has it, though it is excluded"},
	{Word: "GRAY", Meaning: "a stage lacks it, as intended"},
	{Word: "RED1", Meaning: "the first stage lacks it", Unlisted: true},
	{Word: "RED2", Meaning: "a stage between the first and the last lacks it", Unlisted: true},
	{Word: "RED3", Meaning: "the last stage lacks it", Unlisted: true},
}

// keywordsOf returns the keywords that select a package on one of the distribution's targets.
func (d distribution) keywordsOf(t *Target, p *Package) []string {
	var words []string
	add := func(word string, holds bool) {
		if holds {
			words = append(words, word)
		}
	}
	add("SYNC", t.awaitsSync(p.Stages) || t.awaitsSync(p.Sources))
	add("REGRESSION", p.planned() && (t.regresses(p.Stages) || t.regresses(p.Sources)))
	add("DIFF", d.differs(p.Name))
	add("ORPHANED", p.planned() && (p.Status.Status == "unmaintained" || p.Status.Status == "end-of-life"))

	words = append(words, d.coloursOf(t, p)...)
	slices.Sort(words)
	return slices.Compact(words)
}

// awaitsSync reports whether the last two stages have different releases.
func (t *Target) awaitsSync(stages []Stage) bool {
	if len(t.stages) < stagesOfASync {
		return false
	}
	last := len(t.stages) - 1
	return stageNamed(stages, t.stages[last-1].name).release() != stageNamed(stages, t.stages[last].name).release()
}

// regresses reports whether the last stage has a version that some other stage does not reach.
func (t *Target) regresses(stages []Stage) bool {
	last := stageNamed(stages, t.stages[len(t.stages)-1].name)
	return last.Version != "" && slices.ContainsFunc(stages, func(s Stage) bool {
		return s.Version == "" || index.Compare(t.Target, s.Version, last.Version) < 0
	})
}

// differs reports whether stages of the same name have different releases of a package.
func (d distribution) differs(name string) bool {
	releases := map[string]string{}
	for _, t := range d {
		p := t.byName[name]
		if p == nil {
			continue
		}
		for _, stage := range slices.Concat(p.Stages, p.Sources) {
			earlier, seen := releases[stage.Name]
			if seen && earlier != stage.release() {
				return true
			}
			releases[stage.Name] = stage.release()
		}
	}
	return false
}

// coloursOf compares each stage with the package's release. A page of all packages
// compares with the highest release in the repositories instead.
func (d distribution) coloursOf(t *Target, p *Package) []string {
	if t.sourceOf == nil {
		wanted := p.Version
		if !p.planned() {
			wanted = ""
		}
		return t.colours(slices.Concat(p.Stages, p.Sources), wanted)
	}

	highest := d.highestRelease(p.osName)
	if highest == "" {
		return nil
	}
	source := t.sourceOf[p.osName]
	if source != "" && source != p.osName { // no source package of its own name is expected
		return append(t.colours(p.Stages, highest), t.colours(p.Sources, "")...)
	}
	return t.colours(slices.Concat(p.Stages, p.Sources), highest)
}

// colours returns those of the stages that lack the wanted release. None is wanted if that is empty.
func (t *Target) colours(stages []Stage, wanted string) []string {
	var words []string
	for _, stage := range stages {
		switch {
		case wanted == "" && stage.Version == "":
			words = append(words, "GRAY")
		case wanted == "":
			words = append(words, "YELLOW")
		case stage.Version == "":
			words = append(words, "RED", t.numberedRed(stage))
		case index.Offer{Version: stage.Version}.IsOf(wanted):
		case index.Compare(t.Target, stage.release(), wanted) > 0:
			words = append(words, "ORANGE")
		default:
			words = append(words, "BLUE")
		}
	}
	return words
}

func (t *Target) numberedRed(stage Stage) string {
	switch stage.Name {
	case t.stages[0].name:
		return "RED1"
	case t.stages[len(t.stages)-1].name:
		return "RED3"
	default:
		return "RED2"
	}
}
