// Package release turns a workspace into the releases of a farm.
//
// [Init] writes an overlay: a farm with a copy of a base distribution and of rosdep's
// rules, and a second distribution file for one's own packages, which alone it builds.
// [Run] gives each package of a workspace an entry in that file, and a release repository
// in the farm's folder, with the tags that bloom would make. bloom writes the debian
// folders; the keys are resolved here, so it needs no rosdep set-up.
//
// A release's commit holds a fingerprint of what it was made from, and nothing else is
// remembered. All is checked in memory first. The new files are then written to a stage,
// and renamed into place.
package release

import (
	"context"
	"fmt"
	"os"

	"github.com/gofrs/flock"
	"github.com/hashicorp/go-multierror"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/manifest"
)

// Request says what [Run] is to do.
type Request struct {
	// Farm is the folder that [Init] wrote, or its index.
	Farm string
	// Paths are folders of packages, and .repos files.
	Paths []string
	// Remove names the packages to take out of the distribution.
	Remove []string
	// Refresh copies the base and the rules again, even if the copies suffice.
	Refresh bool
	DryRun  bool
}

// run is one call of [Run].
type run struct {
	*overlay
	request   Request
	problems  *diag.List
	workspace *workspace
	result    *Result

	distribution *config.Distribution
	platforms    []config.Target
	own          *config.DistributionFile
	// base, cached and rules are the farm's copies, or else those of fresh.
	base   *config.DistributionFile
	cached map[string]*manifest.Manifest
	rules  *config.Farm
	// fresh is nil unless the originals were read again.
	fresh *original
	// unresolved says that a dependency was reported.
	unresolved bool

	packages []*pending
	// edits are the release sections that change, by entry, and manifests those for the cache, by package.
	edits     map[string]*config.ReleaseEntry
	manifests map[string][]byte
}

// Run releases the packages whose content has changed. Beside an error, which holds
// all the problems found, only the result's warnings count, and the farm is as it was.
func Run(ctx context.Context, request Request) (*Result, error) {
	r := &run{request: request, problems: &diag.List{}, result: newResult(request.DryRun)}
	err := r.carryOut(ctx)
	r.result.Warnings = append(r.result.Warnings, r.problems.Warnings()...)
	if err != nil && ctx.Err() != nil {
		return r.result, ctx.Err()
	}
	return r.result, err
}

func (r *run) carryOut(ctx context.Context) error {
	var err error
	r.overlay, err = openOverlay(r.request.Farm)
	if err != nil {
		return err
	}
	lock := flock.New(r.path(settingsFile), flock.SetFlag(os.O_RDONLY))
	defer lock.Close()
	locked, err := lock.TryLock()
	if err != nil {
		// Some network file systems have no locks.
		r.problems.Warnf("lock", diag.Pos{}, "cannot lock the farm, so start no other release meanwhile: %v", err)
	} else if !locked {
		return fmt.Errorf("another release is running in %s; try again when it has finished", r.dir)
	}

	scratch, err := os.MkdirTemp("", "rosfarm-release-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)

	if err := r.loadFarm(ctx); err != nil {
		return err
	}
	if err := r.readWorkspace(ctx, scratch); err != nil {
		return err
	}
	err = r.plan(ctx)
	if err := joinErrors(r.problems.Err(), r.hint(), err); err != nil {
		return err
	}
	if r.request.DryRun || (len(r.edits) == 0 && r.fresh == nil && r.cacheIsCurrent()) {
		return nil
	}
	return r.write(ctx)
}

// joinErrors returns one error that [diag.Errors] takes apart again, or nil.
func joinErrors(errs ...error) error {
	return multierror.Append(nil, errs...).ErrorOrNil()
}

func (r *run) hint() error {
	if !r.unresolved {
		return nil
	}
	return fmt.Errorf("nothing was released; your own rosdep rules belong in %s", r.path(ownRulesFile))
}

func (r *run) readWorkspace(ctx context.Context, scratch string) error {
	r.workspace = &workspace{
		problems: r.problems,
		farm:     r.realDir,
		scratch:  scratch,
		packages: map[string]*source{},
		visited:  map[string]bool{},
	}
	return r.workspace.read(ctx, r.request.Paths)
}
