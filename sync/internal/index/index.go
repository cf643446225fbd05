// Package index reads what apt and rpm repositories hold.
//
// A name is in an [Index] if a package has it, or if a binary package provides
// it. The latter is usual on newer rpm platforms, where ros-jazzy-rclcpp exists
// only as a name that ros-jazzy-rclcpp-devel provides.
//
// Indexes are streamed, and checked against the sums in Release or repomd.xml.
// Whatever cannot be read whole is an error: a repository is only ever empty
// because its index says so.
package index

import (
	"cmp"
	"iter"
	"maps"
)

// Index lists what a repository offers under each OS package name. A nil Index offers nothing.
type Index struct {
	offers map[string][]Offer
	// sources gives the source package that each package was built from.
	sources map[string]string
	// compare orders two versions by the rules of the package format.
	compare func(a, b string) int
	// warnings are what a user should know of a repository that could be read.
	warnings []Warning
}

// Warning is a fault of a repository that does not keep it from being read.
type Warning struct {
	// Code is that of the diagnostic. Message names the file, without secrets.
	Code, Message string
}

// Warnings returns the faults of the repository. Indexes that share a Release file repeat its warnings.
func (i *Index) Warnings() []Warning {
	if i == nil {
		return nil
	}
	return i.warnings
}

// Offer is one way to install a name.
type Offer struct {
	// Version is empty if the name is provided without one.
	Version string
	// Provider is the package that provides the name. It is empty for a
	// package that has the name itself.
	Provider string
	// Entry is the package that would be installed.
	Entry *Entry
}

func newIndex(compare func(a, b string) int) *Index {
	return &Index{offers: map[string][]Offer{}, sources: map[string]string{}, compare: compare}
}

// addPackage records a package. An empty source stands for the package's own name.
func (i *Index) addPackage(e *Entry) {
	e.Source = cmp.Or(e.Source, e.Name)
	i.offers[e.Name] = append(i.offers[e.Name], Offer{Version: e.Version, Entry: e})
	i.sources[e.Name] = e.Source
}

// Packages yields the name of each package and that of its source package, in no order.
// Names that are only provided are not among them.
func (i *Index) Packages() iter.Seq2[string, string] {
	if i == nil {
		return maps.All(map[string]string{})
	}
	return maps.All(i.sources)
}

func (i *Index) addProvided(name, version string, provider *Entry) {
	if name == provider.Name { // every rpm provides itself
		return
	}
	i.offers[name] = append(i.offers[name], Offer{Version: version, Provider: provider.Name, Entry: provider})
}
