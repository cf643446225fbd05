package cache

// This file keeps the new cache within the limits of its readers.

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/rosfarm/rosfarm/config/internal/doc"
)

var errTooLarge = errors.New("with this repository's manifests, the cache would be too large to be read")

// burden is what one repository adds to the cache.
type burden struct {
	repository string
	// fullness is its share of a file's limits.
	fullness float64
	leaveOut func()
}

// fit leaves out the largest repositories until the cache can be read. Source
// manifests never push a release out, and a release never one that was cached before.
func (u *update) fit() error {
	excess, err := u.excess()
	if err != nil || excess <= 0 {
		return err
	}

	checkouts := u.checkouts
	u.checkouts = nil
	err = u.shed(u.releaseBurdens())
	u.checkouts = checkouts
	if err != nil {
		return err
	}
	return u.shed(u.checkoutBurdens())
}

// excess returns by what share of the limits the cache is too large.
func (u *update) excess() (float64, error) {
	text, err := u.assemble().Text()
	return doc.Fullness(text) - 1, err
}

// shed leaves out as few of some burdens as it takes.
func (u *update) shed(burdens []burden) error {
	slices.SortFunc(burdens, func(a, b burden) int {
		return cmp.Or(cmp.Compare(b.fullness, a.fullness), cmp.Compare(a.repository, b.repository))
	})

	for {
		excess, err := u.excess()
		if err != nil || excess <= 0 {
			return err
		}
		if len(burdens) == 0 {
			return fmt.Errorf("the cache of %s is not written, since it would be too large to be read", u.distribution.Name)
		}

		for excess > 0 && len(burdens) > 0 {
			burdens[0].leaveOut()
			excess -= burdens[0].fullness
			burdens = burdens[1:]
		}
	}
}

// releaseBurdens returns the releases that this update has fetched.
func (u *update) releaseBurdens() []burden {
	var burdens []burden
	for repository, packages := range u.fetched {
		b := burden{repository: repository}
		for _, pkg := range packages {
			b.fullness += doc.Fullness([]byte(u.manifests[pkg]))
		}
		b.leaveOut = func() {
			for _, pkg := range packages {
				delete(u.manifests, pkg)
				u.fail(repository, pkg, errTooLarge)
			}
		}
		burdens = append(burdens, b)
	}
	return burdens
}

func (u *update) checkoutBurdens() []burden {
	var burdens []burden
	for repository, packages := range u.checkouts {
		text, _ := doc.Encode(packages) // it has been encoded as a part of the cache
		leaveOut := func() {
			delete(u.checkouts, repository)
			u.recordSourceFailure(repository, errTooLarge)
		}
		burdens = append(burdens, burden{repository: repository, fullness: doc.Fullness(text), leaveOut: leaveOut})
	}
	return burdens
}
