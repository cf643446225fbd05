package impact

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/hashicorp/go-multierror"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/phrase"
)

// namesInNote is how many packages a note lists.
const namesInNote = 5

// releasesOf returns a release for each distribution that has any of the names.
func releasesOf(selections []*planner.Selection, names []string) ([]Release, error) {
	var releases []Release
	found := map[string]bool{}
	for _, d := range distributionsOf(selections) {
		var packages []string
		for _, name := range names {
			named := packagesNamed(d.Contents, name)
			packages = append(packages, named...)
			if len(named) > 0 {
				found[name] = true
			}
		}
		if len(packages) > 0 {
			slices.Sort(packages)
			releases = append(releases, Release{Distro: d.Name, Packages: slices.Compact(packages)})
		}
	}

	var problems *multierror.Error
	for i, name := range names {
		if !found[name] && !slices.Contains(names[:i], name) {
			problems = multierror.Append(problems, unknownName(selections, name))
		}
	}
	return releases, problems.ErrorOrNil()
}

func distributionsOf(selections []*planner.Selection) []*config.Distribution {
	var distributions []*config.Distribution
	for _, s := range selections {
		distributions = append(distributions, s.Distribution)
	}
	return slices.Compact(distributions)
}

// packagesNamed returns the package of that name, or else those of the repository.
// A name that ends in a slash is always a repository's.
func packagesNamed(contents *config.Contents, name string) []string {
	if contents.Packages[name] != nil {
		return []string{name}
	}
	repository := contents.Repository(strings.TrimSuffix(name, "/"))
	if repository == nil || repository.Release == nil {
		return nil
	}
	return repository.Release.Packages
}

func unknownName(selections []*planner.Selection, name string) error {
	var known []string
	for _, d := range distributionsOf(selections) {
		for pkg, repository := range d.Contents.Packages {
			known = append(known, pkg, repository.Name+"/")
		}
	}
	return diag.Unknown("released package or repository", []string{name}, known)
}

// strangeNames returns the sorted names that look like those of packages or of their jobs, but are neither.
func strangeNames(plan *planner.Plan, durations map[string]time.Duration) []string {
	var strange []string
	for name := range durations {
		releases := func(d *config.Distribution) bool { return d.Contents != nil && d.Contents.Packages[name] != nil }
		isKnown := plan.Job(name) != nil || slices.ContainsFunc(plan.Farm.Distributions, releases)
		isReleaseJob := strings.HasSuffix(name, "__source") || strings.HasSuffix(name, "__binary")
		if !isKnown && (isReleaseJob || !strings.Contains(name, "__")) {
			strange = append(strange, name)
		}
	}
	slices.Sort(strange)
	return strange
}

// siblingNotes tells of the packages that share a version with the release's, but were not named.
func (r Release) siblingNotes(contents *config.Contents) []string {
	isNamed := func(pkg string) bool {
		_, found := slices.BinarySearch(r.Packages, pkg)
		return found
	}

	var notes []string
	for _, repository := range contents.Repositories {
		if repository.Release == nil {
			continue
		}
		all := repository.Release.Packages
		unnamed := slices.DeleteFunc(slices.Clone(all), isNamed)
		if len(unnamed) > 0 && len(unnamed) < len(all) {
			notes = append(notes, fmt.Sprintf("A new version of %[1]s in %[2]s also releases %[3]s; %[1]s/ names them all.",
				repository.Name, r.Distro, phrase.List(unnamed, namesInNote)))
		}
	}
	return notes
}
