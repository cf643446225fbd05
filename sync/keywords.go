package sync

import (
	"cmp"
	"slices"

	"github.com/rosfarm/rosfarm/planner/report"
)

// keywords are the words that links to ros_buildfarm's status pages search for, with the
// meanings that they have there. The colours are those of its squares, and of our versions.
// Source packages count too.
var keywords = []report.Keyword{
	{Word: "SYNC", Meaning: "the last sync would add, change or remove it"},
	{Word: "REGRESSION", Meaning: "an earlier stage lacks it, or has a lower version than the last"},
	{Word: "DIFF", Meaning: "its release differs between targets, or between source and binary"},
	{Word: "ORPHANED", Meaning: "it is unmaintained or at its end of life"},
	{Word: "RED", Meaning: "absent from a stage"},
	{Word: "BLUE", Meaning: "lower than the release"},
	{Word: "ORANGE", Meaning: "higher than the release"},
	{Word: "YELLOW", Meaning: "present, though excluded"},
	{Word: "GRAY", Meaning: "absent, as intended"},
	{Word: "RED1", Meaning: "the first stage lacks it", Unlisted: true},
	{Word: "RED2", Meaning: "a stage between the first and the last lacks it", Unlisted: true},
	{Word: "RED3", Meaning: "the last stage lacks it", Unlisted: true},
}

// keywordsOf returns the keywords that select a package on one of the distribution's targets, with its colours.
func (d distribution) keywordsOf(t *Target, p *Package, colours []string) []string {
	words := slices.Clone(colours)
	add := func(word string, holds bool) {
		if holds {
			words = append(words, word)
		}
	}
	add("SYNC", awaitsSync(p.binaries) || awaitsSync(p.sources))
	add("REGRESSION", p.planned() && (t.regresses(p.binaries) || t.regresses(p.sources)))
	add("DIFF", d.differs(p.Name))
	add("ORPHANED", p.planned() && (p.Status.Status == "unmaintained" || p.Status.Status == "end-of-life"))

	slices.Sort(words)
	return slices.Compact(words)
}

// awaitsSync reports whether the last two stages have different releases.
func awaitsSync(stages []standing) bool {
	last := len(stages) - 1
	return last > firstStage && stages[last-1].release() != stages[last].release()
}

// regresses reports whether the last stage would be harmed by a sync from any other that has an index.
func (t *Target) regresses(stages []standing) bool {
	last := stages[len(stages)-1]
	return slices.ContainsFunc(stages, func(s standing) bool { return s.isRead() && effectOf(t.Target, last, s).harms() })
}

// differs reports whether stages of the same name have different releases of a package.
func (d distribution) differs(name string) bool {
	releases := map[string]string{}
	for _, t := range d {
		p := t.byName[name]
		if p == nil {
			continue
		}
		for i, stage := range t.stages {
			for _, s := range []standing{p.binaries[i], p.sources[i]} {
				if !s.isRead() {
					continue
				}
				earlier, seen := releases[stage.name]
				if seen && earlier != s.release() {
					return true
				}
				releases[stage.name] = s.release()
			}
		}
	}
	return false
}

// colourWishes returns what the colours compare a package with, if anything. A page of all
// packages takes the highest release in the repositories, instead of the planned one.
func (d distribution) colourWishes(t *Target, p *Package) (ofBinary, ofSource wish, found bool) {
	if t.sourceOf == nil {
		return wishOf(p.decision), wishOf(p.decision), true
	}
	ofBinary = wish{release: d.highestRelease(p.osName)}
	ofSource = ofBinary
	ofSource.excluded = cmp.Or(t.sourceOf[p.osName], p.osName) != p.osName // it is built from another
	return ofBinary, ofSource, ofBinary.release != ""
}

// coloursOf names the package's standings, and also returns the colour of its binary in each stage, or "".
func (d distribution) coloursOf(t *Target, p *Package) (words, ofBinaries []string) {
	ofBinaries = make([]string, len(t.stages))
	ofBinary, ofSource, found := d.colourWishes(t, p)
	if !found {
		return nil, ofBinaries
	}

	for i, stage := range t.stages {
		binary := t.colourOf(i, stand(t.Target, stage.binaries, p.osName, ofBinary), ofBinary)
		if len(binary) > 0 {
			ofBinaries[i] = binary[0]
		}
		words = append(words, binary...)
		words = append(words, t.colourOf(i, stand(t.Target, stage.sources, p.osName, ofSource), ofSource)...)
	}
	return words, ofBinaries
}

// colourOf returns a standing's keywords, of which the first is its colour.
func (t *Target) colourOf(stage int, s standing, w wish) []string {
	switch {
	case s.position == unwanted:
		return []string{"YELLOW"}
	case s.position == ahead:
		return []string{"ORANGE"}
	case s.position == behind:
		return []string{"BLUE"}
	case s.position != absent && !s.unversioned():
		return nil
	case w.excluded:
		return []string{"GRAY"}
	case stage == firstStage:
		return []string{"RED", "RED1"}
	case stage == len(t.stages)-1:
		return []string{"RED", "RED3"}
	default:
		return []string{"RED", "RED2"}
	}
}
