package sync

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/phrase"
	"github.com/rosfarm/rosfarm/sync/internal/index"
)

// objections gathers what breaks one criterion.
type objections struct {
	subjects []string
	// advice has each different thing to do once.
	advice []string
}

func (o *objections) add(subject, advice string) {
	o.subjects = append(o.subjects, subject)
	if !slices.Contains(o.advice, advice) {
		o.advice = append(o.advice, advice)
	}
}

func (o *objections) criterion(name string) Criterion {
	if len(o.subjects) == 0 {
		return Criterion{Name: name, Met: true, Detail: "none"}
	}
	return Criterion{
		Name:   name,
		Have:   len(o.subjects),
		Detail: phrase.List(o.subjects, namesShown),
		Advice: strings.Join(o.advice, "; "),
	}
}

// safeguards returns the criteria by which a sync from testing to main moves only what the plan wants.
// They judge what the sync changes, so a fault that both stages share holds nothing back.
func (v *Verdict) safeguards() []Criterion {
	return []Criterion{
		v.harmed(lost).criterion("lost_from_main"),
		v.harmed(downgraded).criterion("downgraded_in_main"),
		v.unwantedGains().criterion("unwanted_in_testing"),
		v.partialReleases().criterion("partial_releases"),
		v.missingDependencies().criterion("missing_dependencies"),
		v.pendingRebuilds().criterion("pending_rebuilds"),
	}
}

func (v *Verdict) harmed(e effect) *objections {
	var o objections
	for _, m := range v.moves.told(e) {
		isIntended := wishOf(m.decision).excluded || !m.isReleased() || m.before.position == ahead
		if isIntended {
			o.add(m.label(), "start the sync to main by hand to publish a removal or a rollback")
		} else {
			o.add(m.label(), "get the planned release built and synced to testing; rosfarm why --stages names the job")
		}
	}
	return &o
}

// unwantedGains objects once to each family of which main would get something that the plan does not want.
func (v *Verdict) unwantedGains() *objections {
	var o objections
	providers := v.target.providers()
	objected := map[string]bool{}
	for _, m := range v.moves {
		// A provided name and its provider are judged once, by the name that the plan knows.
		isStandIn := !m.isReleased() && (providers[m.osName] || m.after.offer.Provider != "")
		if !m.effect.gains() || isStandIn || objected[m.family] {
			continue
		}
		if why, advice := v.target.whyUnwanted(m); why != "" {
			objected[m.family] = true
			o.add(fmt.Sprintf("%s %s (%s)", m.label(), m.after.release(), why), advice)
		}
	}
	return &o
}

// providers returns the names of the packages that provide a released one in the first stage.
func (t *Target) providers() map[string]bool {
	names := map[string]bool{}
	for _, p := range t.Packages {
		if provider := p.binaries[firstStage].offer.Provider; provider != "" {
			names[provider] = true
		}
	}
	return names
}

// whyUnwanted says why the plan does not want what a move brings, and what to do. Both are empty if it does.
func (t *Target) whyUnwanted(m move) (why, advice string) {
	const remove = "remove what is unwanted from building, and sync that to testing"
	d := m.decision
	switch m.after.position {
	case unwanted:
		if d == nil {
			return "is not released", remove
		}
		if d.Cause != planner.Ignored {
			return d.Reason, remove
		}
	case ahead:
		return "is higher than the release " + d.Version,
			"get the planned release built, remove a higher version that building keeps, and sync that to testing"
	case behind:
		if m.effect != rebuilt {
			return "is lower than the release " + d.Version,
				"get the planned release built and synced to testing, or roll it back"
		}
	case unknown:
		if wishOf(d).doubted {
			return "is held: " + d.Reason, "update the cache, or blacklist the package that has no manifest"
		}
		if !index.ParseVersion(t.Target, m.after.offer.Entry.Version).IsOf(d.Version) {
			return "is provided by " + m.after.offer.Provider, "get the planned release built and synced to testing"
		}
	}
	return "", ""
}

// partialReleases objects to each repository of whose release main would get some packages, and not the others.
func (v *Verdict) partialReleases() *objections {
	var arriving []string
	for _, m := range v.moves {
		isNew := m.effect == added || m.effect == updated
		if isNew && m.isMain() && m.owner != nil && m.owner.planned() && m.after.isRelease {
			arriving = append(arriving, m.owner.Repository)
		}
	}
	slices.Sort(arriving)

	lagging := map[string][]string{}
	for _, p := range v.target.Packages {
		s := p.binaries[firstStage]
		if p.planned() && !s.isRelease && !s.unversioned() {
			lagging[p.Repository] = append(lagging[p.Repository], p.Name)
		}
	}

	var o objections
	for _, repository := range slices.Compact(arriving) {
		if names := lagging[repository]; names != nil {
			o.add(fmt.Sprintf("%s (without %s)", repository, phrase.List(names, namesWithin)),
				"get the rest of the release built and synced to testing, blacklist what cannot be, or roll it back")
		}
	}
	return &o
}

// missingDependencies objects to what main would gain and could not install, and to what it could install until now.
func (v *Verdict) missingDependencies() *objections {
	t := v.target
	gained := v.gainedBinaries()
	after := t.installer(firstStage)
	before := t.installer(nextStage)

	var o objections
	for _, p := range t.Packages {
		if !p.planned() {
			continue
		}
		lack := after.lackOf(p.osName)
		if lack != "" && (gained[p] || before.lackOf(p.osName) == "") {
			o.add(fmt.Sprintf("%s (needs %s)", p.osName, lack),
				"get the dependency built and synced to testing, or remove what needs it from building")
		}
	}
	return &o
}

// pendingRebuilds objects to each package that dates from before a dependency, if main would gain either.
func (v *Verdict) pendingRebuilds() *objections {
	gained := v.gainedBinaries()

	var o objections
	for _, p := range v.target.Packages {
		later := v.target.builtAfter(p)
		i := slices.IndexFunc(later, func(dependency *Package) bool { return gained[p] || gained[dependency] })
		if i < 0 {
			continue
		}

		subject := fmt.Sprintf("%s (built before %s)", p.osName, later[i].osName)
		if p.planned() {
			o.add(subject, "get the dependants built again and synced to testing; rosfarm trigger --missing-only starts them")
		} else {
			o.add(subject, "remove the excluded dependants from building, sync that to testing, and to main by hand")
		}
	}
	return &o
}

// gainedBinaries returns the released packages whose binary package the next stage would gain.
func (v *Verdict) gainedBinaries() map[*Package]bool {
	gained := map[*Package]bool{}
	for _, m := range v.moves {
		if m.effect.gains() && m.isMain() && m.owner != nil {
			gained[m.owner] = true
		}
	}
	return gained
}
