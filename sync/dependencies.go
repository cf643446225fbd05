package sync

import (
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/manifest"
	"github.com/rosfarm/rosfarm/graph"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/sync/internal/index"
)

// upstreamOf returns the edges to a package's dependencies.
func (t *Target) upstreamOf(p *Package) []graph.Edge {
	id, isNode := t.selection.Graph.ID(p.Name)
	if !isNode {
		return nil
	}
	return t.selection.Graph.Edges(id, graph.Upstream)
}

// runtimeElements are those of a manifest that become dependencies of the deb or rpm.
var runtimeElements = []string{"depend", "exec_depend", "run_depend", "build_export_depend", "buildtool_export_depend"}

// isInstalledWith reports whether a package needs the far end of an edge to be used, and not just to be built.
func (t *Target) isInstalledWith(p *Package, edge graph.Edge) bool {
	m := t.selection.Distribution.Cache.Manifests[p.Name]
	if m == nil {
		return false
	}
	if edge.Kind == graph.Implicit {
		return true
	}
	name := t.selection.Graph.Name(edge.To)
	return slices.ContainsFunc(m.Dependencies, func(d manifest.Dependency) bool {
		return d.Name == name && slices.Contains(runtimeElements, d.Element) && d.Applies(t.conditions)
	})
}

// isInstalledToBuild reports whether a package's own build installs the far end of one of its edges.
// That of an rpm installs all, since it ends by installing the result.
func (t *Target) isInstalledToBuild(edge graph.Edge) bool {
	onlyForUsers := []graph.Kind{graph.Exec, graph.BuildExport, graph.BuildToolExport}
	return t.Target.Format() == "rpm" || !slices.Contains(onlyForUsers, edge.Kind)
}

// builtAfter returns the dependencies that the first stage has in a later build than the package.
// There are none unless the build file says that such a package must be built again.
func (t *Target) builtAfter(p *Package) []*Package {
	if !t.selection.Build.Release.RebuildDependants || p.decision.Cause == planner.Ignored {
		return nil
	}

	var later []*Package
	for _, dependency := range t.mustPrecede(p) {
		if dependency.planned() && p.binaries[firstStage].builtBefore(dependency.binaries[firstStage]) {
			later = append(later, dependency)
		}
	}
	return later
}

// mustPrecede returns the dependencies that may not be later than the first stage's build of a package.
// The farm can build only the planned release again. Any other matters only where it would break.
func (t *Target) mustPrecede(p *Package) []*Package {
	own := p.binaries[firstStage]

	// The manifest is that of another release, which may have other dependencies. A deb names its own.
	if own.offer.Entry != nil && !own.version.IsOf(t.cachedRelease(p)) && t.Target.Format() == "deb" {
		if listed := own.offer.Entry.Dependencies(); len(listed) > 0 {
			return t.packagesAmong(listed)
		}
	}

	isRebuildable := p.decision.Enabled && own.isRelease
	var dependencies []*Package
	for _, edge := range t.upstreamOf(p) {
		if isRebuildable || t.isInstalledWith(p, edge) {
			dependencies = append(dependencies, t.packageAt(edge.To))
		}
	}
	return dependencies
}

// packagesAmong returns the released packages that an index names as dependencies.
func (t *Target) packagesAmong(dependencies []index.Dependency) []*Package {
	var found []*Package
	for _, relation := range slices.Concat(dependencies...) {
		if p := t.byOSName[relation.Name]; p != nil {
			found = append(found, p)
		}
	}
	return found
}

// buildElements are those of a manifest that every build installs.
var buildElements = []string{"depend", "build_depend", "buildtool_depend"}

// lackingFormerPackage returns a package that building lacks and a build of p would install, although
// only the cache still has it and the plan does not. It returns "" if there is none.
func (t *Target) lackingFormerPackage(p *Package) string {
	d := t.selection.Distribution
	m := d.Cache.Manifests[p.Name]
	if m == nil || t.hasOtherRepositories() {
		return ""
	}

	for _, dependency := range m.Dependencies {
		name := dependency.Name
		isFormer := d.Cache.BuiltFrom.Packages[name] != nil && d.Contents.Packages[name] == nil
		if !isFormer || !slices.Contains(buildElements, dependency.Element) || !dependency.Applies(t.conditions) {
			continue
		}
		if _, found := t.building.binaries.Find(planner.OSPackageName(t.Distro, name)); !found {
			return name
		}
	}
	return ""
}

// hasOtherRepositories reports whether the target's builds also install from repositories that the farm does not fill.
func (t *Target) hasOtherRepositories() bool {
	own := strings.TrimRight(t.selection.On.TargetRepository, "/")
	return slices.ContainsFunc(t.selection.On.Repositories, func(r config.PackageRepository) bool {
		return strings.TrimRight(r.URL, "/") != own
	})
}

// installer finds out what a stage lacks for installing its packages.
type installer struct {
	target *Target
	stage  int
	prefix string
	// lacks remembers the answers of lackOf.
	lacks map[string]string
}

func (t *Target) installer(stage int) *installer {
	return &installer{target: t, stage: stage, prefix: planner.OSPackageName(t.Distro, ""), lacks: map[string]string{}}
}

// lackOf describes a dependency of a package, however far upstream, that the stage cannot meet. It returns "" for none.
func (in *installer) lackOf(osName string) string {
	if lack, isKnown := in.lacks[osName]; isKnown {
		return lack
	}
	in.lacks[osName] = "" // this ends the walk around a cycle

	for _, dependency := range in.dependenciesOf(osName) {
		if lack := in.lackAmong(dependency); lack != "" {
			in.lacks[osName] = lack
			return lack
		}
	}
	return ""
}

// lackAmong returns what the first of some alternatives lacks, or "" if any of them can be installed.
func (in *installer) lackAmong(alternatives index.Dependency) string {
	first := ""
	for _, r := range alternatives {
		lack := ""
		switch {
		case !in.isExpected(r.Name):
		case in.target.stages[in.stage].binaries.Satisfies(in.target.Target, r):
			lack = in.lackOf(r.Name)
		default:
			lack = strings.TrimSpace(r.Name + " " + string(r.Operator) + " " + r.Version)
		}

		if lack == "" {
			return ""
		}
		if first == "" {
			first = lack
		}
	}
	return first
}

// dependenciesOf returns what the index says that a package needs and, for the
// release that the cache describes, what its manifest says.
func (in *installer) dependenciesOf(osName string) []index.Dependency {
	t := in.target
	offer, found := t.stages[in.stage].binaries.Find(osName)
	if !found {
		return nil
	}
	dependencies := offer.Entry.Dependencies()

	p := t.byOSName[osName]
	if p == nil || !p.planned() || !p.binaries[in.stage].version.IsOf(t.cachedRelease(p)) {
		return dependencies
	}
	for _, edge := range t.upstreamOf(p) {
		if t.isInstalledWith(p, edge) {
			dependencies = append(dependencies, index.Dependency{{Name: t.packageAt(edge.To).osName}})
		}
	}
	return dependencies
}

// isExpected reports whether it is up to the farm's repositories to have a name.
// The OS, or the distribution that the farm builds upon, has the others.
func (in *installer) isExpected(osName string) bool {
	t := in.target
	if !strings.HasPrefix(osName, in.prefix) {
		return false
	}
	if p := t.byOSName[osName]; p != nil {
		return p.decision.Cause != planner.Ignored && p.decision.Cause != planner.TagFiltered
	}

	isInAStage := slices.ContainsFunc(t.stages, func(r repository) bool {
		_, found := r.binaries.Find(osName)
		return found
	})
	return isInAStage || !t.hasOtherRepositories()
}

// cachedRelease returns the release that the package's jobs build, since they read the cache. It may be empty.
func (t *Target) cachedRelease(p *Package) string {
	cache := t.selection.Distribution.Cache
	if cache.Stale[p.Name] == "" {
		return p.Version
	}
	if repository := cache.BuiltFrom.Packages[p.Name]; repository != nil {
		return repository.Release.Version
	}
	return ""
}
