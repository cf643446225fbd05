package config_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"path"
	"strings"
	"sync"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// privateServer serves a farm to those who know the password hunter2.
type privateServer struct {
	files ft.Files
	// flaky makes the first request for two of the files fail.
	flaky bool

	mu       sync.Mutex
	requests map[string]int
}

func (s *privateServer) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	s.mu.Lock()
	defer s.mu.Unlock()

	name := path.Base(r.URL.Path)
	s.requests[name]++
	fails := s.flaky && s.requests[name] == 1
	_, password, _ := r.BasicAuth()

	switch {
	case password != "hunter2":
		w.WriteHeader(http.StatusUnauthorized)
	case fails && name == "source.yaml":
		w.WriteHeader(http.StatusServiceUnavailable)
	case fails && name == "cache.yaml":
		w.Header().Set("Content-Length", "9999") // the reply breaks off
	default:
		w.Header().Set("Content-Encoding", "gzip")
		fmt.Fprint(w, ft.Gzip(s.files[name]))
	}
}

// start returns the URL of the farm's folder, and gives the test an empty home.
func (s *privateServer) start(t *testing.T) string {
	t.Helper()
	t.Setenv("HOME", t.TempDir())
	s.requests = map[string]int{}

	server := httptest.NewServer(s)
	t.Cleanup(server.Close)
	return server.URL + "/farm"
}

func TestEachFileIsFetchedOnceUnlessItFails(t *testing.T) {
	files := edited("index.yaml", "{default: release.yaml}", "{default: release.yaml, again: ./release.yaml}")
	server := &privateServer{files: files, flaky: true}
	folder := server.start(t)
	t.Setenv("ROSFARM_AUTH_127_0_0_1", "me:hunter2")

	ft.Must(config.Load(t.Context(), folder+"/index.yaml", config.Options{}))(t)

	equal(t, "the requests", server.requests, map[string]int{
		"index.yaml":        1,
		"rosdistro.yaml":    1,
		"distribution.yaml": 1,
		"release.yaml":      1,
		"source.yaml":       2,
		"cache.yaml":        2,
	})
}

func TestPasswordInTheIndexURL(t *testing.T) {
	server := &privateServer{files: edited("index.yaml", "rosfarm:", "#")}
	folder := server.start(t)
	withPassword := strings.Replace(folder, "//", "//me:hunter2@", 1)

	farm := ft.Must(config.Load(t.Context(), withPassword+"/index.yaml", config.Options{}))(t)

	equal(t, "the rosdistro index for agents", farm.Settings.RosdistroIndexURL, folder+"/rosdistro.yaml")
	lacks(t, []any{farm.Index, farm.Settings, farm.Inputs}, "hunter2")
}

func TestPasswordFromNetrc(t *testing.T) {
	server := &privateServer{files: withRelease("")}
	index := server.start(t) + "/index.yaml"
	loadWithNetrc := func(netrc string) error {
		home := t.TempDir()
		t.Setenv("HOME", home)
		ft.OK(t, ft.Files{".netrc": netrc}.WriteTo(home))
		_, err := config.Load(t.Context(), index, config.Options{})
		return err
	}

	ft.Contains(t, loadWithNetrc(""), "401", "ROSFARM_AUTH_127_0_0_1")
	ft.Contains(t, loadWithNetrc("default login me password hunter2\n"), "401")
	ft.OK(t, loadWithNetrc("machine 127.0.0.1 login me password hunter2\n"))
}

func TestRemoteFileCannotIncludeALocalOne(t *testing.T) {
	local := withRelease("").Write(t)
	server := &privateServer{files: withRelease("sync: !include file://" + local)}
	folder := server.start(t)
	t.Setenv("ROSFARM_AUTH_127_0_0_1", "me:hunter2")

	_, err := config.Load(t.Context(), folder+"/index.yaml", config.Options{})
	ft.Contains(t, err, "a remote file may not refer to the local file")
}
