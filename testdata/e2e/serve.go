package e2e

import (
	"fmt"
	"net"
	"net/http"
	"net/http/cgi"
	"net/http/httptest"
	"os/exec"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/testdata/farmtest"
)

// The repository's URL is written into an early layer of every image. A farm
// therefore takes the first free one of these ports, and finds the layers warm.
const (
	firstPort = 18400
	lastPort  = 18419
)

func listen(t testing.TB) net.Listener {
	t.Helper()
	for port := firstPort; port <= lastPort; port++ {
		if listener, err := net.Listen("tcp", fmt.Sprintf("127.0.0.1:%d", port)); err == nil {
			return listener
		}
	}

	t.Fatalf("no port from %d to %d is free", firstPort, lastPort)
	return nil
}

// serve serves the farm's files and git repositories until the test ends.
func (f *Farm) serve(t testing.TB) {
	t.Helper()
	f.Mux = http.NewServeMux()
	f.Mux.Handle("/", alwaysFresh(http.FileServer(http.Dir(f.Path("www")))))
	f.Mux.Handle("/git/", &cgi.Handler{
		Path: farmtest.Must(exec.LookPath("git"))(t),
		Args: []string{"-c", "safe.directory=*", "http-backend"},
		Root: "/git",
		Env:  []string{"GIT_PROJECT_ROOT=" + f.Path("git"), "GIT_HTTP_EXPORT_ALL=1"},
	})

	server := &httptest.Server{
		Listener: listen(t),
		Config:   &http.Server{Handler: http.HandlerFunc(f.answer)},
	}
	server.Start()
	t.Cleanup(server.Close)
	f.URL = server.URL
}

// Protect makes the server ask for a [farmtest.Password]: that of "git" below /git, and else that of "web".
func (f *Farm) Protect() { f.protected.Store(true) }

func (f *Farm) answer(w http.ResponseWriter, r *http.Request) {
	switch {
	case !f.protected.Load():
		f.Mux.ServeHTTP(w, r)
	case strings.HasPrefix(r.URL.Path, "/git/"):
		farmtest.Protect("git", f.Mux).ServeHTTP(w, r)
	default:
		farmtest.Protect("web", f.Mux).ServeHTTP(w, r)
	}
}

// alwaysFresh ignores conditions and ranges. A warm layer holds the lists of an
// earlier farm at this address, and a file can change twice in one second.
func alwaysFresh(files http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		r.Header.Del("If-Modified-Since")
		r.Header.Del("Range")
		files.ServeHTTP(w, r)
	})
}

// GitURL returns the address of the repository git/NAME.git.
func (f *Farm) GitURL(name string) string {
	return f.URL + "/git/" + name + ".git"
}

// GitDir returns the path of the repository git/NAME.git.
func (f *Farm) GitDir(name string) string {
	return f.Path("git", name+".git")
}

// ImportRepository serves the files of a folder as the branch master of git/NAME.git.
func (f *Farm) ImportRepository(t testing.TB, name, dir string) {
	t.Helper()
	f.Run(t, f.Home, "git", "init", "--quiet", "--bare", "--initial-branch=master", f.GitDir(name))

	// The user may be unable to read the folder.
	repository := "--git-dir=" + f.GitDir(name)
	farmtest.Git(t, dir, repository, "--work-tree=.", "add", "--all")
	farmtest.Git(t, dir, repository, "--work-tree=.", "commit", "--quiet", "--message=import")
	f.Own(t, f.GitDir(name))
}
