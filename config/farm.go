// Package config turns a farm's files into one typed, validated [Farm].
//
// A farm is described in two halves. Distribution files say what exists: the
// repositories, their packages and versions, with the packages' manifests in a
// cache beside them. Build files say what to do with it: for which targets, with
// which lists, timeouts and recipients. An index ties them together.
//
// [Load] follows the references from an index, concurrently, and reports every
// problem at once. Differences between generations of the formats end here: a
// REP 141 farm's rules, for instance, come out as ordinary [Build] settings. Every
// list entry keeps its position and comment, so that a decision can be traced to
// its line. The model holds no secrets, and nothing changes it after Load.
package config

import (
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/config/internal/doc"
	"github.com/rosfarm/rosfarm/config/internal/rosdep"
)

// Farm is everything that an index leads to.
type Farm struct {
	// Index is the entry point as the user named it, or the index.yaml of the folder that was named.
	Index string
	// Bare says that it is a rosdistro index without build files.
	Bare bool
	// JenkinsURL is the controller of the jobs that belong to no build file.
	JenkinsURL      string
	GitCredentialID string
	// GitCredentials are in the index's order; see [Farm.CheckoutCredentialID].
	GitCredentials []GitCredential
	Emails         []string
	// Prerequisites are the repositories of containers that belong to no target.
	Prerequisites []PackageRepository
	StatusPages   []NamedList
	Settings      Settings
	// Templates are the files that the setting templates names.
	Templates []Template
	// Distributions are sorted by name.
	Distributions []*Distribution
	// Builds are the build files that belong to no distribution.
	Builds   []*Build
	Inputs   []fetch.Input
	Warnings []diag.Diagnostic
	// Rosdep is nil unless rules were read; see [Options.Rosdep].
	Rosdep *rosdep.Rules
	// Source is the parsed entry point; see [Options.KeepSources].
	Source *doc.Node
}

// NamedList is a key with its list of values.
type NamedList struct {
	Name   string   `json:"name"`
	Values []string `json:"values"`
}

// Stages returns the repositories that packages pass through, from a target
// repository on: the rest of the first list in status_page_repositories that
// holds it, or of the named list. It is empty if no such list holds it.
func (f *Farm) Stages(targetRepository, list string) []string {
	isTarget := func(url string) bool {
		return strings.TrimRight(url, "/") == strings.TrimRight(targetRepository, "/")
	}

	for _, page := range f.StatusPages {
		if list != "" && page.Name != list {
			continue
		}
		if i := slices.IndexFunc(page.Values, isTarget); i >= 0 {
			return slices.Clone(page.Values[i:])
		}
	}
	return nil
}

// Entry is a name in a list, with the place and comment that explain it.
type Entry struct {
	Name string `json:"name"`
	diag.Pos
	Comment string `json:"comment,omitempty"`
}

// PackageRepository is an apt or rpm repository that containers install from.
type PackageRepository struct {
	URL string `json:"url"`
	// Key is the signing key; empty means unsigned and trusted.
	Key string `json:"-"`
}

// Distribution is one ROS distribution and the build files that apply to it.
type Distribution struct {
	Name string
	Pos  diag.Pos
	// Type is ros1 or ros2, and PythonVersion 2 or 3. Older indexes give neither.
	Type          string
	PythonVersion string
	Emails        []string
	// EndOfLife says that this is its distribution_status.
	EndOfLife bool
	// Previous is the distribution of the same type whose name comes before this one's
	// in the rosdistro index, if there is any. The farm need not build it.
	Previous string
	// PreviousIsCached says that the rosdistro index names a cache for that one.
	PreviousIsCached bool
	// Builds are sorted by kind, then name.
	Builds []*Build
	// Files are in overlay order. They are absent, with Contents and Cache,
	// from a distribution that [Options.Distros] left out.
	Files []*DistributionFile
	// Contents merges all the files.
	Contents *Contents
	// CacheLocation is where the index says that the cache is, if it does.
	CacheLocation *fetch.Location
	// Cache is nil when it could not be had, and NoCache then says why.
	Cache   *Cache
	NoCache string
	// Inspected is by repository; see [Farm.WithInspections].
	Inspected map[string]*Inspection
}

// ROSVersion returns 1 or 2.
func (d *Distribution) ROSVersion() int {
	if d.Type == "ros2" {
		return 2
	}
	return 1
}

// ConditionVariables returns what the conditions in manifests can refer to.
func (d *Distribution) ConditionVariables() map[string]string {
	vars := map[string]string{
		"ROS_DISTRO":         d.Name,
		"ROS_PYTHON_VERSION": d.PythonVersion,
	}
	switch d.Type {
	case "ros1":
		vars["ROS_VERSION"] = "1"
	case "ros2":
		vars["ROS_VERSION"] = "2"
	}
	return vars
}

// AllBuilds returns every build file of the farm.
func (f *Farm) AllBuilds() []*Build {
	var all []*Build
	for _, d := range f.Distributions {
		all = append(all, d.Builds...)
	}
	return append(all, f.Builds...)
}

// CheckDistros reports the names that are not among the farm's distributions.
func (f *Farm) CheckDistros(names []string) error {
	var known []string
	for _, d := range f.Distributions {
		known = append(known, d.Name)
	}
	return diag.Unknown("distribution", names, known)
}
