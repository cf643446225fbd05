package config_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestGitSources(t *testing.T) {
	root := t.TempDir()
	dir := root + "/farm"
	ft.Small("a", "jenkins_binary_job_timeout: 1").Commit(t, dir)
	ft.Git(t, dir, "tag", "--annotate", "--message=one", "v1")
	first := strings.TrimSpace(ft.Git(t, dir, "rev-parse", "HEAD"))
	ft.Small("a", "jenkins_binary_job_timeout: 2").Commit(t, dir)
	ft.Small("a", "sync: !include "+dir+"/source.yaml").Commit(t, root+"/reaching")
	server := ft.ServeGit(t, root, "hunter2")
	t.Setenv("HOME", t.TempDir())
	t.Setenv("PATH", "") // no git binary

	_, err := config.Load(t.Context(), "git+"+strings.Replace(server.URL, "//", "//me:wrong-secret@", 1)+"/farm//index.yaml", config.Options{})
	if ft.Contains(t, err, "access refused", "ROSFARM_AUTH_127_0_0_1"); strings.Contains(fmt.Sprint(err), "wrong-secret") {
		t.Errorf("the secret is in %v", err)
	}
	t.Setenv("ROSFARM_AUTH_127_0_0_1", "hunter2")
	for _, repository := range []string{dir, "file://" + dir, server.URL + "/farm"} {
		for ref, want := range map[string]int{"": 2, "?ref=main": 2, "?ref=v1": 1, "?ref=" + first: 1, "?ref=main~1": 1} {
			before := server.Fetches.Load()
			farm := ft.Must(config.Load(t.Context(), "git+"+repository+"//index.yaml"+ref, config.Options{}))(t)
			if got := farm.Distributions[0].Builds[0].Release.BinaryJob.Timeout; got != want || (farm.Inputs[0].Commit == first) != (want == 1) || server.Fetches.Load() > before+1 {
				t.Errorf("%s%s: timeout %d from %v", repository, ref, got, farm.Inputs)
			}
		}
	}
	_, err = config.Load(t.Context(), "git+"+server.URL+"/reaching//index.yaml", config.Options{})
	ft.Contains(t, err, "a remote file may not refer to the local file")
}
