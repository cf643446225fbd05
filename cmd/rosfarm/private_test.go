package main

import (
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// bind gives the next job the passwords that its XML asks for, as Jenkins would.
func (f *runningFarm) bind(t *testing.T, job string) {
	xml := []byte(f.config(job))
	users := ft.Texts(t, xml, "usernameVariable")
	passwords := ft.Texts(t, xml, "passwordVariable")
	bindings := regexp.MustCompile(`<credentialsId>(.*)</credentialsId>\s*<usernameVariable>`).FindAllSubmatch(xml, -1)
	for i, binding := range bindings {
		if id := string(binding[1]); id != "rosfarm" {
			t.Setenv(users[i], id)
			t.Setenv(passwords[i], ft.Password(id))
		}
	}
}

// The farm's files, its packages and its releases are on one host, with a password each.
func TestManagementJobsOfAPrivateFarm(t *testing.T) {
	f := newRunningFarm(t)
	index := string(ft.Must(os.ReadFile(f.index))(t))
	repositories := regexp.MustCompile(`file://(\S+)/building`).FindStringSubmatch(index)[1]

	mux := http.NewServeMux()
	mux.Handle("/farm/", ft.Protect("files", http.FileServer(http.Dir(filepath.Dir(f.dir)))))
	mux.Handle("/apt/", ft.Protect("apt", http.StripPrefix("/apt", http.FileServer(http.Dir(repositories)))))
	server := httptest.NewServer(mux)
	defer server.Close()

	releases := t.TempDir()
	ft.Release(t, filepath.Join(releases, "new.git"), "1.0.0-1", "new")
	git := ft.ServeGit(t, releases, ft.Password("git")).URL

	f.edit("index.yaml", "file://"+f.dir, server.URL+"/farm")
	for _, file := range []string{"index.yaml", "kinglet/release-build.yaml"} {
		f.edit(file, "file://"+repositories, server.URL+"/apt")
	}
	for _, file := range []string{"rosdistro/kinglet/distribution.yaml", "rosdistro/kinglet-cache.yaml"} {
		f.edit(file, "https://git.example.org", git)
	}
	f.set("credentials: {'" + server.URL + "/farm': files, '" + server.URL + "/apt': apt, '" + git + "': git}")
	f.apply()
	f.edit("rosdistro/kinglet/distribution.yaml", "\nrepositories:\n", "\nrepositories:\n  new: {release: {url: '"+git+
		"/new.git', version: 1.0.0-1, tags: {release: 'release/test/{package}/{version}'}}}\n")

	for _, job := range []struct {
		name string
		code int
		want string
	}{
		{name: "kinglet_rosdistro-cache", want: "new"},
		{name: "Krel_release-status-page"},
		{name: releaseTrigger, want: msgsSource},
		{name: "Krel_sync-packages-to-testing_noble_amd64", code: 2, want: "noble"},
		{name: releaseReconfigure, want: "no changes"},
	} {
		t.Run(job.name, func(t *testing.T) {
			f.bind(t, job.name)

			out := f.runJob(job.code, f.production, job.name)

			ft.Contains(t, out, job.want)
			ft.NoSecret(t, "the log", out)
			if strings.Contains(out, "access refused") {
				t.Error(out)
			}
		})
	}
}
