package release

import (
	"context"
	"fmt"
	"os"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/rosfarm/rosfarm/config"
)

func (r *run) write(ctx context.Context) error {
	s, err := newStage(r.dir)
	if err != nil {
		return err
	}
	defer s.discard()

	var writers errgroup.Group
	writers.SetLimit(parallel)
	for _, p := range r.packages {
		if p.reason != "" {
			writers.Go(func() error { return p.stageRelease(ctx, s, r.Distro) })
		}
	}
	if err := writers.Wait(); err != nil {
		return err
	}
	if err := r.stageDistribution(ctx, s); err != nil {
		return err
	}
	return s.commit(ctx)
}

func (r *run) stageDistribution(ctx context.Context, s *stage) error {
	if err := os.CopyFS(s.path(rosdistroFolder), os.DirFS(r.path(rosdistroFolder))); err != nil {
		return err
	}
	if len(r.edits) > 0 {
		text, err := os.ReadFile(r.path(r.ownFile()))
		if err != nil {
			return err
		}
		text, err = config.EditReleases(text, r.edits)
		if err != nil {
			return fmt.Errorf("%s: %w", r.path(r.ownFile()), err)
		}
		if err := s.write(r.ownFile(), text); err != nil {
			return err
		}
	}

	if r.fresh != nil {
		if err := r.fresh.copyTo(s, r.overlay); err != nil {
			return err
		}
		for pkg, xml := range r.fresh.manifests {
			isOwn := r.workspace.packages[pkg] != nil || (entryOf(r.own, pkg) != nil && !slices.Contains(r.request.Remove, pkg))
			if !isOwn {
				r.manifests[pkg] = xml
			}
		}
	}
	return s.updateCache(ctx, r.Distro, r.manifests)
}
