package diff

import (
	"fmt"
	"maps"
	"slices"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/graph"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/lint"
	"github.com/rosfarm/rosfarm/planner/phrase"
)

// namesInMessage is how many packages a finding's message lists. The reports give longer lists below it.
const namesInMessage = 20

// checkRemovals reports each package that goes while others need it.
func (r *reviewer) checkRemovals(u *update) []Finding {
	if len(u.removed) == 0 {
		return nil
	}

	dependants := u.dependants()
	var findings []Finding
	for _, gone := range u.removed {
		needers := dependants[gone]
		if r.isRosdepKey(gone) {
			// bloom has resolved a new release's dependency by that rule.
			needers = slices.DeleteFunc(needers, func(pkg string) bool { return u.released[pkg] })
		}
		if neededBy, stops := u.stranded(gone, needers); len(neededBy) > 0 {
			findings = append(findings, r.removal(u, gone, neededBy, stops))
		}
	}
	return findings
}

func (r *reviewer) isRosdepKey(name string) bool {
	if r.after.Rosdep == nil {
		return false
	}
	_, isKey := r.after.Rosdep.Find(name)
	return isKey
}

// dependants returns the packages that name each dependency. A new release counts only with its own manifest.
func (u *update) dependants() map[string][]string {
	dependants := map[string][]string{}
	for pkg := range u.now.Contents.Packages {
		if u.released[pkg] && currentManifest(u.now, pkg) == nil {
			continue
		}
		for _, name := range dependenciesOf(u.now, cachedManifest(u.now, pkg)) {
			dependants[name] = append(dependants[name], pkg)
		}
	}
	return dependants
}

// stranded returns those of a removed package's dependants that some target
// would otherwise build, and all that it cannot build without them. Both are sorted.
func (u *update) stranded(gone string, needers []string) (neededBy, stops []string) {
	direct := map[string]bool{}
	all := map[string]bool{}
	for _, s := range u.selections {
		was := u.oldSelection(s)
		wouldBuild := func(pkg string) bool {
			// A package that only loses its version takes its dependants out of the plan.
			wasPlanned := u.released[pkg] || isPlanned(was, pkg)
			return isPlanned(s, pkg) || (lacksRelease(s, pkg) && wasPlanned)
		}
		if d := was.Decision(gone); d != nil && d.Cause == planner.Ignored {
			continue // the target has done without it
		}

		var roots []graph.ID
		for _, pkg := range slices.Concat(needers, implicitDependants(was, gone)) {
			if id, isInGraph := s.Graph.ID(pkg); isInGraph && wouldBuild(pkg) {
				direct[pkg] = true
				roots = append(roots, id)
			}
		}
		downstream := s.Graph.Closure(roots, graph.Downstream, -1)
		for id := range graph.ID(s.Graph.Len()) {
			if pkg := s.Graph.Name(id); downstream.Has(id) && wouldBuild(pkg) {
				all[pkg] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(direct)), slices.Sorted(maps.Keys(all))
}

// oldSelection returns what a selection was before the change, which is empty if it is new.
func (u *update) oldSelection(s *planner.Selection) *planner.Selection {
	for _, was := range u.oldSelections {
		if was.Ref() == s.Ref() {
			return was
		}
	}
	return &planner.Selection{Graph: graph.New(nil)}
}

// implicitDependants returns the packages that bloom has made depend on one, as it does on ros_workspace.
func implicitDependants(s *planner.Selection, pkg string) []string {
	id, isInGraph := s.Graph.ID(pkg)
	if !isInGraph {
		return nil
	}
	var names []string
	for _, e := range s.Graph.Edges(id, graph.Downstream) {
		if e.Kind == graph.Implicit {
			names = append(names, s.Graph.Name(e.From))
		}
	}
	return names
}

func (r *reviewer) removal(u *update, gone string, neededBy, stops []string) Finding {
	repository := u.old.Contents.Packages[gone].Name
	key := "packages"
	if u.now.Contents.Packages[gone] != nil {
		key = "version"
	}
	f := u.about(repository, u.place(repository, "release", key), diag.Error, removedDependency)
	f.Package = gone
	f.NeededBy = neededBy
	f.Stops = stops

	f.Message = fmt.Sprintf("%s leaves %s, but is still needed by %s; that stops the builds of %s: %s. "+
		"Keep it, or first release its dependants without it, or remove them too",
		gone, u.now.Name, phrase.List(neededBy, namesInMessage),
		phrase.Count(len(stops), "package"), phrase.List(stops, namesInMessage))
	if r.isRosdepKey(gone) {
		f.Message += ". It is a rosdep key too, but a release takes that rule only when bloom runs again"
	}
	if !slices.ContainsFunc(neededBy, func(pkg string) bool { return currentManifest(u.now, pkg) != nil }) {
		f.Severity = diag.Warning
		f.Message += ". This goes by the cached manifests of earlier releases"
	}
	return f
}

// checkWithdrawn reports each new dependency on a package that has had no version
// before the change either. bloom resolves it all the same, but nothing builds it.
func (u *update) checkWithdrawn() []Finding {
	var findings []Finding
	for _, pkg := range slices.Sorted(maps.Keys(u.released)) {
		if !slices.ContainsFunc(u.selections, func(s *planner.Selection) bool { return lacksRelease(s, pkg) }) {
			continue
		}
		for _, name := range u.gained(pkg) {
			entry := u.now.Contents.Packages[name]
			if entry == nil || entry.Release.Version != "" || slices.Contains(u.removed, name) {
				continue
			}
			f := u.about(u.now.Contents.Packages[pkg].Name, u.placeOfPackage(pkg), diag.Error, lint.UnresolvedDependency)
			f.Package = pkg
			f.Key = name
			f.Message = fmt.Sprintf("%s depends on %s, whose entry %s has no version in %s, so it is built on no platform; "+
				"release that first, or release without that dependency", pkg, name, entry.Name, u.now.Name)
			findings = append(findings, f)
		}
	}
	return findings
}

// lacksRelease reports whether a selection leaves a package out because something that it needs has no version.
func lacksRelease(s *planner.Selection, pkg string) bool {
	d := s.Decision(pkg)
	return d != nil && d.Cause == planner.NoVersion && d.Root != ""
}
