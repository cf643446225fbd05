package diff

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/cache"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/planner/lint"
	"github.com/rosfarm/rosfarm/planner/phrase"
)

// A published cache lags behind the base, so some packages that the change leaves alone
// have the manifest of an earlier release, or none. They matter only where a verdict rests on them.

const (
	// mostToCatchUp bounds the repositories that are read in place of a distribution's cache.
	mostToCatchUp = 100
	// laggingShown is how many of the packages that remain unknown a finding names.
	laggingShown = 5
)

// catchUp reads the manifests that the cache lacks and a verdict rests on. Those may lead to further ones.
func (r *reviewer) catchUp() error {
	asked := map[*update]map[string]bool{}
	for _, u := range r.updates {
		asked[u] = map[string]bool{}
	}

	for {
		var requests []cache.Request
		for _, u := range r.updates {
			requests = append(requests, r.lagRequests(u, asked[u])...)
		}
		if len(requests) == 0 {
			return nil
		}

		facts, err := r.facts(r.after, requests)
		if err != nil {
			return err
		}
		r.adopt(r.before.WithInspections(facts), r.after.WithInspections(facts))
	}
}

// lagRequests returns those that are still to make, and adds their repositories to the asked ones.
func (r *reviewer) lagRequests(u *update, asked map[string]bool) []cache.Request {
	lagging := slices.DeleteFunc(r.lagging(u), func(pkg string) bool {
		// What was seen of an edited entry must not be replaced.
		name := u.now.Contents.Packages[pkg].Name
		return asked[name] || u.now.Inspected[name] != nil
	})
	requests := manifestRequests(u.now, lagging)
	if len(asked)+len(requests) > mostToCatchUp {
		requests = manifestRequests(u.now, slices.DeleteFunc(lagging, u.isClearOfRemovals))
	}

	for i, request := range requests {
		asked[request.Repository] = true
		// A repository is read once, and a later round may need another of its packages.
		requests[i].Packages = u.now.Contents.Repository(request.Repository).Release.Packages
	}
	return requests
}

// isClearOfRemovals reports whether a package's cached manifest names none that the change removes.
func (u *update) isClearOfRemovals(pkg string) bool {
	names := dependenciesOf(u.now, cachedManifest(u.now, pkg))
	return len(missingFrom(u.removed, names)) == len(names)
}

// takesAway reports whether the change takes something that any package may have depended on:
// a package, a rule for a platform, or, by adding a platform, the certainty that all have rules.
func (r *reviewer) takesAway(u *update) bool {
	switch {
	case len(u.removed) > 0:
		return true
	case r.after.Rosdep == nil:
		return false
	}

	for _, platform := range u.now.Platforms() {
		if !slices.Contains(u.old.Platforms(), platform) || (r.rulesDiffer && r.losesRule(platform)) {
			return true
		}
	}
	return false
}

func (r *reviewer) losesRule(platform config.Target) bool {
	resolves := func(farm *config.Farm, key string) bool {
		return farm.Rosdep.Resolve(key, platform.OS, platform.Code).Fault == ""
	}
	return slices.ContainsFunc(r.before.Rosdep.Keys(), func(key string) bool {
		return resolves(r.before, key) && !resolves(r.after, key)
	})
}

// cannotReadCache reports whether the index names a cache in vain. One that it does not name lags like an empty one.
func (u *update) cannotReadCache() bool {
	return u.now.NoCache != "" && u.now.CacheLocation != nil
}

// lagging returns the sorted packages that the change leaves alone, that
// the cache does not have as they are released, and that a verdict rests on.
func (r *reviewer) lagging(u *update) []string {
	if u.cannotReadCache() || u.now.Cache == nil || !r.wants(config.Release) {
		return nil
	}

	candidates := u.behindNewDependencies()
	if r.takesAway(u) {
		candidates = slices.Collect(maps.Keys(u.now.Contents.Packages))
	}
	slices.Sort(candidates)
	return slices.DeleteFunc(candidates, func(pkg string) bool {
		return u.released[pkg] || releaseOf(u.now, pkg).version == "" || currentManifest(u.now, pkg) != nil
	})
}

// behindNewDependencies returns the packages through which a new cycle would have to lead.
func (u *update) behindNewDependencies() []string {
	var queue []string
	for pkg := range u.released {
		gained := u.gained(pkg)
		queue = append(queue, gained...)
		if slices.ContainsFunc(gained, func(name string) bool { return strings.HasPrefix(name, memberPrefix) }) {
			queue = append(queue, pkg)
		}
	}
	if len(queue) == 0 {
		return nil
	}

	leadsTo := map[string][]string{}
	for pkg := range u.now.Contents.Packages {
		for _, name := range dependenciesOf(u.now, cachedManifest(u.now, pkg)) {
			if group, isMember := strings.CutPrefix(name, memberPrefix); isMember {
				leadsTo[groupPrefix+group] = append(leadsTo[groupPrefix+group], pkg)
			} else {
				leadsTo[pkg] = append(leadsTo[pkg], name)
			}
		}
	}

	reached := map[string]bool{}
	for i := 0; i < len(queue); i++ {
		if !reached[queue[i]] {
			reached[queue[i]] = true
			queue = append(queue, leadsTo[queue[i]]...)
		}
	}
	return slices.Collect(maps.Keys(reached))
}

// checkLag reports the manifests that a verdict rests on, and that are still unknown.
func (r *reviewer) checkLag(u *update) []Finding {
	lagging := r.lagging(u)
	if len(lagging) == 0 {
		return nil
	}

	// With an earlier manifest a check has run, if not on the latest facts.
	f := u.aboutChange(diag.Notice, lint.CouldNotCheck)
	isMissing := func(pkg string) bool { return cachedManifest(u.now, pkg) == nil }
	if slices.ContainsFunc(lagging, isMissing) || (r.Inspect != nil && r.takesAway(u)) {
		f.Severity = diag.Warning
	}
	why := "the cache of " + u.now.Name + " is behind, and an earlier manifest stood in where it has one; " +
		"review again once it is updated"
	if u.now.CacheLocation == nil {
		why = u.now.NoCache + "; " + r.after.CacheAdvice(u.now)
	}
	f.Message = fmt.Sprintf("could not check the change against the present release of %s (%s): %s",
		phrase.Count(len(lagging), "package"), phrase.List(lagging, laggingShown), why)
	return []Finding{f}
}
