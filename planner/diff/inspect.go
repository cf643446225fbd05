package diff

import (
	"maps"
	"reflect"
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/cache"
)

// inspections are by distribution and repository.
type inspections = map[string]map[string]*config.Inspection

// inspect reads the edited entries' repositories, and then what the cache lacks for judging them.
func (r *reviewer) inspect() error {
	if r.Inspect == nil {
		return nil
	}

	var oldRequests, newRequests []cache.Request
	for _, u := range r.updates {
		newRequests = append(newRequests, r.newRequests(u)...)
		oldRequests = append(oldRequests, r.oldRequests(u)...)
	}
	after, err := r.Inspect(r.after, newRequests)
	if err != nil {
		return err
	}
	old, err := r.facts(r.before, oldRequests)
	if err != nil {
		return err
	}
	r.adopt(r.before.WithInspections(old), after)
	return r.catchUp()
}

// adopt replaces the farms by copies that know more.
func (r *reviewer) adopt(before, after *config.Farm) {
	r.before = before
	r.after = after
	for _, u := range r.updates {
		u.old = distributionOf(before, u.now.Name)
		u.now = distributionOf(after, u.now.Name)
	}
}

// newRequests asks for the sections that the change has edited.
func (r *reviewer) newRequests(u *update) []cache.Request {
	var requests []cache.Request
	for _, e := range u.edits {
		request := cache.Request{
			Distro:     u.now.Name,
			Repository: e.now.Name,
			Source:     r.wants(config.Source) && e.movesSource(),
			Doc:        r.wants(config.Doc) && e.movesDoc(),
		}
		if r.wants(config.Release) {
			request.Packages = u.releasedBy(e)
		}
		if len(request.Packages) > 0 || request.Source || request.Doc {
			requests = append(requests, request)
		}
	}
	return requests
}

// movesSource reports whether the source entry is new, leads elsewhere, or changes which tests follow it.
func (e entryEdit) movesSource() bool {
	old := e.old.Source
	now := e.now.Source
	if old == nil || now == nil {
		return now != nil
	}
	sameTests := reflect.DeepEqual(old.TestCommits, now.TestCommits) &&
		reflect.DeepEqual(old.TestPullRequests, now.TestPullRequests)
	return old.Checkout != now.Checkout || !sameTests
}

func (e entryEdit) movesDoc() bool {
	return e.now.Doc != nil && (e.old.Doc == nil || e.old.Doc.Checkout != e.now.Doc.Checkout)
}

// oldRequests asks for the last release of each package that gets another, where
// the cache lacks its manifest, or its tags are in another repository.
func (r *reviewer) oldRequests(u *update) []cache.Request {
	var packages []string
	for pkg := range u.released {
		was := releaseOf(u.old, pkg)
		isKnown := currentManifest(u.old, pkg) != nil && was.url == releaseOf(u.now, pkg).url
		if was.version != "" && !isKnown && r.wants(config.Release) {
			packages = append(packages, pkg)
		}
	}
	return manifestRequests(u.old, packages)
}

func manifestRequests(d *config.Distribution, packages []string) []cache.Request {
	byRepository := map[string][]string{}
	for _, pkg := range packages {
		name := d.Contents.Packages[pkg].Name
		byRepository[name] = append(byRepository[name], pkg)
	}

	var requests []cache.Request
	for _, name := range slices.Sorted(maps.Keys(byRepository)) {
		request := cache.Request{Distro: d.Name, Repository: name, Packages: byRepository[name], ManifestsOnly: true}
		requests = append(requests, request)
	}
	return requests
}

// facts reads releases that are merged already. It keeps their manifests
// and refs, and none of their faults, since those are not the change's.
func (r *reviewer) facts(farm *config.Farm, requests []cache.Request) (inspections, error) {
	inspected, err := r.Inspect(farm, requests)
	if err != nil {
		return nil, err
	}

	facts := inspections{}
	for _, request := range requests {
		seen := distributionOf(inspected, request.Distro).Inspected[request.Repository].Release
		if seen == nil || seen.Failure != "" {
			continue
		}
		if facts[request.Distro] == nil {
			facts[request.Distro] = map[string]*config.Inspection{}
		}
		remote := &config.Remote{Manifests: seen.Manifests, Refs: seen.Refs}
		facts[request.Distro][request.Repository] = &config.Inspection{Release: remote}
	}
	return facts, nil
}
