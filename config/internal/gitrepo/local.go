package gitrepo

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/go-git/go-git/v5"
	"github.com/go-git/go-git/v5/storage/filesystem"
)

// Root returns the top folder of the work tree that holds dir, an absolute path.
func Root(dir string) (string, error) {
	for root := dir; ; root = filepath.Dir(root) {
		if _, err := os.Stat(filepath.Join(root, git.GitDirName)); err == nil {
			return root, nil
		}
		if root == filepath.Dir(root) {
			return "", fmt.Errorf("%s is not in a git repository", dir)
		}
	}
}

// openLocal reads a repository in place: with go-git if that is sure to manage, else with git.
func openLocal(dir string, revs []string) (store, error) {
	repo, err := git.PlainOpenWithOptions(dir, &git.PlainOpenOptions{EnableDotGitCommonDir: true})
	if errors.Is(err, git.ErrRepositoryNotExists) {
		return nil, err
	}
	if err != nil {
		return openWithGit(dir, whyUnopened(err))
	}
	if slices.ContainsFunc(revs, needsReflog) {
		return openWithGit(dir, "a revision with @{...}")
	}

	kind := incompleteKind(repo)
	switch {
	case kind == "":
		return libraryStore{repo: repo}, nil
	case haveGit():
		return commandStore{dir: dir}, nil
	}
	// The objects that are wanted may well be there.
	return libraryStore{repo: repo, incomplete: needsGit{what: kind}}, nil
}

func openWithGit(dir, what string) (store, error) {
	if !haveGit() {
		return nil, needsGit{what: what}
	}
	return commandStore{dir: dir}, nil
}

// needsReflog matches revisions such as main@{1} and @{upstream}, which go-git misreads.
func needsReflog(rev string) bool {
	return strings.Contains(rev, "@{")
}

// whyUnopened names the kind of repository that go-git has refused with err.
func whyUnopened(err error) string {
	message := strings.ToLower(err.Error())
	switch {
	case strings.Contains(message, "objectformat"):
		return sha256Repository
	case strings.Contains(message, "partialclone"):
		return partialClone
	case strings.Contains(message, "worktreeconfig"):
		return "a sparse clone, or another with extensions.worktreeConfig,"
	}
	return fmt.Sprintf("this repository (%v)", err)
}

// incompleteKind names the kind of a clone that does not hold all its objects
// itself. It returns "" for an ordinary one.
func incompleteKind(repo *git.Repository) string {
	if storage, ok := repo.Storer.(*filesystem.Storage); ok {
		if _, err := storage.Filesystem().Stat("objects/info/alternates"); err == nil {
			return "a clone made with --shared or --reference"
		}
	}

	config, err := repo.Config()
	if err != nil {
		return ""
	}
	for _, remote := range config.Raw.Section("remote").Subsections {
		if remote.HasOption("promisor") {
			return partialClone
		}
	}
	return ""
}
