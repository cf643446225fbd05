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
	"context"
	"errors"
	"iter"
	"maps"
	"time"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/fetch"
)

// ErrNoIndex means that a repository does not serve a target at all.
var ErrNoIndex = errors.New("the repository has no such index")

// errReplaced means that an index does not match the file that lists it.
var errReplaced = errors.New("the repository may be in the middle of an update")

// pauses are the waits before reading again an index that is being replaced.
var pauses = []time.Duration{250 * time.Millisecond, time.Second, 3 * time.Second}

// Index lists what a repository offers under each OS package name. A nil Index offers nothing.
type Index struct {
	offers map[string][]Offer
	// sources gives the source package that each package was built from.
	sources map[string]string
	// compare orders two versions by the rules of the package format.
	compare func(a, b string) int
}

// Offer is one way to install a name.
type Offer struct {
	// Version is empty if the name is provided without one.
	Version string
	// Provider is the package that provides the name. It is empty for a
	// package that has the name itself.
	Provider string
}

func newIndex(compare func(a, b string) int) *Index {
	return &Index{offers: map[string][]Offer{}, sources: map[string]string{}, compare: compare}
}

// addPackage records a package. An empty source stands for the package's own name.
func (i *Index) addPackage(name, version, source string) {
	i.offers[name] = append(i.offers[name], Offer{Version: version})
	i.sources[name] = cmp.Or(source, name)
}

// Packages yields the name of each package and that of its source package, in no order.
// Names that are only provided are not among them.
func (i *Index) Packages() iter.Seq2[string, string] {
	if i == nil {
		return maps.All(map[string]string{})
	}
	return maps.All(i.sources)
}

func (i *Index) addProvided(name, version, provider string) {
	if name == provider { // every rpm provides itself
		return
	}
	i.offers[name] = append(i.offers[name], Offer{Version: version, Provider: provider})
}

// Read reads a target's index, or that of its source packages if it has no architecture.
func Read(ctx context.Context, f *fetch.Fetcher, repository string, t config.Target) (*Index, error) {
	base, err := fetch.Parse(repository)
	if err != nil {
		return nil, err
	}
	read := readApt
	if t.Format() == "rpm" {
		read = readRPM
	}

	for attempt := 0; ; attempt++ {
		index, err := read(ctx, f, base, t)
		if !errors.Is(err, errReplaced) || attempt == len(pauses) {
			return index, err
		}
		select {
		case <-time.After(pauses[attempt]):
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}
