package release

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
)

// readRepos checks out the repositories of a .repos file, and searches them.
func (w *workspace) readRepos(ctx context.Context, location string) {
	repositories, err := config.ReadRepos(ctx, location)
	w.problems.Add(diag.Errors(err)...)
	root, tempErr := os.MkdirTemp(w.scratch, "repos")
	if tempErr != nil {
		w.problems.Add(diag.Errors(tempErr)...)
		return
	}

	// One repository may lie in the folder of another, so the outer ones come first.
	byDepth := map[int][]*config.Repository{}
	deepest := 0
	for _, r := range repositories {
		depth := strings.Count(filepath.Clean(r.Name), "/")
		byDepth[depth] = append(byDepth[depth], r)
		deepest = max(deepest, depth)
	}
	for depth := range deepest + 1 {
		var clones errgroup.Group
		clones.SetLimit(parallel)
		for _, r := range byDepth[depth] {
			clones.Go(func() error { return w.checkOut(ctx, r, root) })
		}
		err = cmp.Or(err, clones.Wait())
	}

	if err == nil {
		w.searchFor(root, fetch.RedactMessage(location))
	} else {
		w.incomplete = true
	}
}

// checkOut reports its error too.
func (w *workspace) checkOut(ctx context.Context, r *config.Repository, root string) error {
	err := clone(ctx, r.Source.Checkout, root, r.Name)
	if err != nil {
		w.problems.Errorf(r.Pos, "%s cannot be checked out: %v", r.Name, err)
	}
	return err
}

// clone uses the user's git, and so their credentials and mirrors.
func clone(ctx context.Context, from config.Checkout, root, name string) error {
	// The folder must not be reached through a link that an outer repository has brought.
	confined, err := os.OpenRoot(root)
	if err != nil {
		return err
	}
	defer confined.Close()
	if err := confined.MkdirAll(name, 0o777); err != nil {
		return err
	}

	address := from.URL
	isLocal := strings.HasPrefix(address, "file://") || exists(address)
	if exists(address) {
		address, err = filepath.Abs(address)
		if err != nil {
			return err
		}
	}
	git := func(commands ...[]string) error {
		for _, args := range commands {
			if isLocal {
				args = slices.Concat([]string{"-c", "protocol.file.allow=always"}, args)
			}
			if _, err := runGit(ctx, filepath.Join(root, name), "", args...); err != nil {
				return err
			}
		}
		return nil
	}

	if err := git([]string{"init", "--quiet"}, []string{"remote", "add", "--", "origin", address}); err != nil {
		return err
	}
	revision := "FETCH_HEAD"
	err = git([]string{"fetch", "--quiet", "--depth=1", "--", "origin", cmp.Or(from.Version, "HEAD")})
	if err != nil && ctx.Err() == nil {
		// Not every server gives a single commit, and none knows a shortened hash.
		revision = cmp.Or(from.Version, "HEAD")
		fetchAll := []string{"fetch", "--quiet", "--tags", "origin"}
		if git(fetchAll, []string{"rev-parse", "--verify", revision + "^{commit}"}) == nil {
			err = nil
		}
	}
	if err != nil {
		return err
	}
	return git(
		[]string{"checkout", "--quiet", "--detach", revision},
		[]string{"submodule", "update", "--quiet", "--init", "--recursive"},
	)
}
