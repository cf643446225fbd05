package config_test

import (
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// servePrivately serves the repositories below root with the password hunter2,
// and leaves the test without credentials and without a git binary.
func servePrivately(t *testing.T, root string) *ft.GitServer {
	t.Helper()
	server := ft.ServeGit(t, root, "hunter2")
	t.Setenv("HOME", t.TempDir())
	t.Setenv("PATH", "")
	return server
}

func TestGitRevisions(t *testing.T) {
	root := t.TempDir()
	dir := root + "/farm"
	commit := func(timeout string) string {
		withRelease("jenkins_binary_job_timeout: "+timeout).Commit(t, dir)
		return strings.TrimSpace(ft.Git(t, dir, "rev-parse", "HEAD"))
	}
	first := commit("1")
	ft.Git(t, dir, "tag", "--annotate", "--message=one", "v1")
	second := commit("2")

	server := servePrivately(t, root)
	t.Setenv("ROSFARM_AUTH_127_0_0_1", "hunter2")

	tests := []struct {
		query   string
		commit  string
		timeout int
	}{
		{query: "", commit: second, timeout: 2},
		{query: "?ref=main", commit: second, timeout: 2},
		{query: "?ref=v1", commit: first, timeout: 1},
		{query: "?ref=" + first, commit: first, timeout: 1},
		{query: "?ref=main~1", commit: first, timeout: 1},
	}
	for _, repository := range []string{dir, "file://" + dir, server.URL + "/farm"} {
		for _, test := range tests {
			index := "git+" + repository + "//index.yaml" + test.query
			server.Fetches.Store(0)
			farm := ft.Must(config.Load(t.Context(), index, config.Options{}))(t)

			equal(t, "the commit of "+index, farm.Inputs[0].Commit, test.commit)
			equal(t, "the timeout in "+index, releaseBuild(farm).Release.BinaryJob.Timeout, test.timeout)
			if fetches := server.Fetches.Load(); fetches > 1 {
				t.Errorf("%s was fetched %d times", index, fetches)
			}
		}
	}
}

func TestGitWithAWrongPassword(t *testing.T) {
	root := t.TempDir()
	withRelease("").Commit(t, root+"/farm")
	server := servePrivately(t, root)
	withPassword := strings.Replace(server.URL, "//", "//me:wrong-secret@", 1)

	_, err := config.Load(t.Context(), "git+"+withPassword+"/farm//index.yaml", config.Options{})
	ft.Contains(t, err, "access refused", "ROSFARM_AUTH_127_0_0_1")
	lacks(t, err, "wrong-secret")
}

func TestRemoteCommitCannotIncludeALocalFile(t *testing.T) {
	root := t.TempDir()
	local := withRelease("").Write(t)
	withRelease("sync: !include "+local).Commit(t, root+"/farm")
	server := servePrivately(t, root)
	t.Setenv("ROSFARM_AUTH_127_0_0_1", "hunter2")

	_, err := config.Load(t.Context(), "git+"+server.URL+"/farm//index.yaml", config.Options{})
	ft.Contains(t, err, "a remote file may not refer to the local file")
}
