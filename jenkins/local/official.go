package local

// This file follows the official packages: those of the distribution that a
// build takes from the repositories of its build file.

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/graph"
	"github.com/rosfarm/rosfarm/jenkins/local/internal/aptrepo"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/sync"
)

// versions maps the names of binary packages to their versions.
type versions map[string]string

// officialDependencies returns the binary packages that a task needs, and that
// neither the run nor the repository has.
func (r *Run) officialDependencies(t *task, repository *aptrepo.Repository) []string {
	if t.typ != planner.BinaryJob {
		return nil
	}
	var names []string
	for _, name := range related(r.dependenciesOf(t.selection).whole, t.job.Package, graph.Upstream) {
		d := t.selection.Decision(name)
		inRun := d != nil && d.Enabled && r.byName[d.Jobs[1]] != nil
		osPackage := planner.OSPackageName(t.job.Distro, name)
		if !inRun && repository.Build(t.binaries(), osPackage) == "" {
			names = append(names, osPackage)
		}
	}
	return names
}

// readOfficial reads the repositories from which some tasks take official packages.
// It returns a warning for those that it cannot read.
func (r *Run) readOfficial(ctx context.Context, tasks []*task, repository *aptrepo.Repository) []string {
	var warnings []string
	for _, t := range tasks {
		_, tried := r.official[t.selection]
		if tried || len(r.officialDependencies(t, repository)) == 0 {
			continue
		}
		var urls []string
		for _, from := range t.job.On.Repositories {
			urls = append(urls, from.URL)
		}
		offered, err := sync.Versions(ctx, urls, t.job.Target)
		r.official[t.selection] = offered
		if err != nil && ctx.Err() == nil {
			const format = "changes of the official packages for %s cannot be seen: %s"
			warnings = append(warnings, fmt.Sprintf(format, t.job.Target, fetch.RedactMessage(err.Error())))
		}
	}
	return warnings
}

// officialVersions returns what is known of the official packages that a task would be built with now.
func (r *Run) officialVersions(t *task, repository *aptrepo.Repository) versions {
	offered := r.official[t.selection]
	if offered == nil {
		return nil
	}
	now := versions{}
	for _, name := range r.officialDependencies(t, repository) {
		if version := offered[name]; version != "" {
			now[name] = version
		}
	}
	return now
}

// changeSince describes the first difference from earlier versions, or returns "".
func (v versions) changeSince(before versions) string {
	for _, name := range slices.Sorted(maps.Keys(v)) {
		switch before[name] {
		case v[name]:
		case "":
			return "it is not known with which " + name + " it was built"
		default:
			return fmt.Sprintf("%s changed from %s to %s", name, before[name], v[name])
		}
	}
	return ""
}

func (v versions) hash() string {
	var texts []string
	for _, name := range slices.Sorted(maps.Keys(v)) {
		texts = append(texts, name, v[name])
	}
	return hash(texts...)
}
