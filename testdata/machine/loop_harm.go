package machine

// harm is a way in which a sync would make main worse. Its text takes the package and the target.
type harm string

const (
	lost            harm = "main loses %s on %s"
	downgraded      harm = "main gets an older %s on %s"
	withdrawn       harm = "main gains %s on %s, which is withdrawn"
	excluded        harm = "main gains %s on %s, which the build file excludes"
	rolledBack      harm = "main gains a release of %s on %s that was rolled back"
	superseded      harm = "main gains a release of %s on %s that another has replaced"
	halfRelease     harm = "main gains a new release of its repository without %s on %s"
	lacksDependency harm = "main gains a package without its dependency %s on %s"
	notRebuilt      harm = "main gains a rebuilt package, and %s on %s dates from before it"
)

var harms = []harm{
	lost, downgraded, withdrawn, excluded, rolledBack, superseded, halfRelease, lacksDependency, notRebuilt,
}

// objection is a harm that concerns one package.
type objection struct {
	harm   harm
	pkg    string
	target target
}

// gains returns what apt would take from after, and would not have taken from before.
func gains(before, after index) []deb {
	var gained []deb
	for _, pkg := range after.packages() {
		had, _ := before.installs(pkg)
		has, _ := after.installs(pkg)
		if has != had {
			gained = append(gained, has)
		}
	}
	return gained
}

// objections lists all that speaks against replacing one state of main with another.
func (f *loopFarm) objections(before, after stage) []objection {
	var all []objection
	for _, t := range withSources(allTargets) {
		object := func(h harm, pkg string) { all = append(all, objection{harm: h, pkg: pkg, target: t}) }

		for _, pkg := range before[t].packages() {
			if !after[t].has(pkg) {
				object(lost, pkg)
			}
		}
		for _, gained := range gains(before[t], after[t]) {
			had, wasThere := before[t].installs(gained.pkg)
			if wasThere && gained.compare(had) < 0 {
				object(downgraded, gained.pkg)
			}
			if f.ignores(gained.pkg) && len(f.servedBy(t)) > 0 {
				continue // it comes from elsewhere
			}

			if h := f.whyUnwanted(gained, had, t); h != "" {
				object(h, gained.pkg)
			} else if !t.isSource() {
				f.checkCompany(gained, had, t, after[t], object)
			}
		}
	}
	return all
}

// whyUnwanted says why the files do not ask for a package, or returns "". Another build
// of the release that main had may move, or a broken release would hold back its dependencies.
func (f *loopFarm) whyUnwanted(d, had deb, t target) harm {
	wanted, released := f.released.releaseOf(d.pkg)
	switch {
	case !released:
		return withdrawn
	case !f.mayWant(d.pkg, t):
		return excluded
	case d.number > wanted.number:
		return rolledBack
	case d.number < wanted.number && d.release != had.release:
		return superseded
	}
	return ""
}

// checkCompany objects if a wanted binary package comes without what belongs with it.
func (f *loopFarm) checkCompany(gained, had deb, t target, after index, object func(harm, string)) {
	if dependency := after.lackOf(gained); dependency != "" {
		object(lacksDependency, dependency)
	}

	for _, pkg := range gained.packages() {
		sibling, _ := after.installs(pkg)
		if gained.release != had.release && sibling.release != gained.release && f.surelyWants(pkg, t) {
			object(halfRelease, pkg)
		}
	}

	// What only needed the package in order to build does not break, and matters only if it can be built again.
	for _, pkg := range after.packages() {
		other, _ := after.installs(pkg)
		breaks := other.runDependency(pkg) == gained.pkg
		isRebuildable := f.surelyWants(pkg, t) && other.release == f.released[other.repository]
		if other.dependency(pkg) == gained.pkg && other.stamp < gained.stamp && (breaks || isRebuildable) {
			object(notRebuilt, pkg)
		}
	}
}

// mainAfterSync returns main as an automatic sync would leave it.
func (w *loop) mainAfterSync() stage {
	after := cloneStages(w.stages)[mainStage]
	for _, t := range withSources(w.farm.targets) {
		after[t] = w.stages[testingStage][t]
	}
	return after
}

// meetsCriteria reports whether a stage meets the build file's sync criteria on a target.
func (w *loop) meetsCriteria(name stageName, t target) bool {
	present, absent := 0, 0
	for _, pkg := range w.farm.released.packages() {
		switch {
		case w.stages[name][t].has(pkg) && w.farm.wants(pkg, t):
			present++
		case !w.stages[name][t].has(pkg) && w.farm.mayWant(pkg, t):
			absent++
		}
	}
	return present > 0 && (absent == 0 || !w.setting.needsAll)
}
