package gitrepo_test

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/rosfarm/rosfarm/config/internal/gitrepo"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

const indexPath = "farm/index.yaml"

// makeRepository commits indexPath twice: as "old text", tagged v1, and as "new text".
func makeRepository(t *testing.T, dir string, initOptions ...string) {
	ft.OK(t, os.MkdirAll(dir+"/farm", 0o755))
	ft.Git(t, dir, append([]string{"init", "--quiet", "--initial-branch=main"}, initOptions...)...)
	ft.OK(t, os.Symlink("index.yaml", dir+"/farm/link.yaml"))
	ft.Files{indexPath: "old text"}.Commit(t, dir)
	ft.Git(t, dir, "tag", "--annotate", "--message=one", "v1")
	ft.Files{indexPath: "new text"}.Commit(t, dir)
}

// isolate keeps the machine's git configuration and credentials from a test. It returns the new home.
func isolate(t *testing.T) string {
	home := t.TempDir()
	t.Setenv("HOME", home)
	t.Setenv("XDG_CONFIG_HOME", "")
	t.Setenv("GIT_CONFIG_NOSYSTEM", "1")
	return home
}

func removeGit(t *testing.T) {
	t.Setenv("PATH", "")
}

// read returns a file's content at a revision, or the text of the error.
func read(t *testing.T, url, rev, name string) string {
	repo, err := gitrepo.Open(t.Context(), url, []string{rev})
	if err != nil {
		return err.Error()
	}
	commit, err := repo.Commit(t.Context(), rev)
	if err != nil {
		return err.Error()
	}
	content, err := repo.ReadFile(t.Context(), commit, name, 100)
	if err != nil {
		return err.Error()
	}
	return string(content)
}

// checkReadable tries all that a Repo can do on a repository that makeRepository made.
func checkReadable(t *testing.T, url string) {
	t.Helper()
	ft.Contains(t, read(t, url, "HEAD~1", indexPath), "old text")
	ft.Contains(t, read(t, url, "v1", "farm/link.yaml"), "old text")
	ft.Contains(t, read(t, url, "v2", indexPath), `no tag, branch or commit "v2"`)
	ft.Contains(t, read(t, url, "v1", "absent/index.yaml"), "file does not exist")

	repo := ft.Must(gitrepo.Open(t.Context(), url, []string{"HEAD"}))(t)
	commit := ft.Must(repo.Commit(t.Context(), "HEAD"))(t)
	for dir, want := range map[string][]string{".": {"farm"}, "farm": {"index.yaml", "link.yaml"}} {
		if got := ft.Must(repo.ReadDir(t.Context(), commit, dir))(t); !slices.Equal(got, want) {
			t.Errorf("%s holds %v, want %v", dir, got, want)
		}
	}
}

func TestKindsOfClone(t *testing.T) {
	isolate(t)
	origin := t.TempDir()
	makeRepository(t, origin)
	ft.Git(t, origin, "config", "uploadpack.allowFilter", "true")

	// withoutGit is what reading gives when git is not installed.
	tests := []struct{ option, withoutGit string }{
		{option: "--no-tags", withoutGit: "old text"},
		{option: "--sparse", withoutGit: "a sparse clone"},
		{option: "--filter=blob:none", withoutGit: "partial (blobless or treeless) clone"},
		{option: "--filter=tree:0", withoutGit: "partial (blobless or treeless) clone"},
		{option: "--reference=" + origin, withoutGit: "--shared or --reference"},
		{option: "--shared", withoutGit: "--shared or --reference"},
	}
	for _, test := range tests {
		t.Run(filepath.Base(test.option), func(t *testing.T) {
			source := "file://" + origin
			if test.option == "--shared" {
				source = origin
			}
			clone := t.TempDir()
			worktree := t.TempDir()
			ft.Git(t, clone, "clone", "--quiet", test.option, source, ".")
			ft.Git(t, clone, "worktree", "add", "--quiet", "--detach", worktree)

			t.Run("without git", func(t *testing.T) {
				removeGit(t)
				ft.Contains(t, read(t, clone, "HEAD~1", indexPath), test.withoutGit)
			})

			ft.Git(t, clone, "fetch", "--quiet", "--tags")
			t.Setenv("GIT_DIR", t.TempDir()) // as in another repository's hook
			checkReadable(t, clone)
			checkReadable(t, ft.Must(gitrepo.Root(worktree+"/farm"))(t))
		})
	}
}

func TestLocalSHA256(t *testing.T) {
	isolate(t)
	dir := t.TempDir()
	makeRepository(t, dir, "--object-format=sha256")
	checkReadable(t, dir)

	removeGit(t)
	ft.Contains(t, read(t, dir, "v1", indexPath), "a SHA-256 repository can only be read with the git program")
}

func TestReflog(t *testing.T) {
	isolate(t)
	dir := t.TempDir()
	makeRepository(t, dir)
	ft.Contains(t, read(t, dir, "main@{1}", indexPath), "old text")
}
