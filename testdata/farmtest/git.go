package farmtest

import (
	"net/http"
	"net/http/cgi"
	"net/http/httptest"
	"os/exec"
	"strings"
	"sync/atomic"
	"testing"
)

// Git runs git in dir, as a user without a configuration.
func Git(t testing.TB, dir string, args ...string) string {
	t.Helper()
	Need(t, "git")
	git := []string{
		"env", "GIT_CONFIG_GLOBAL=/dev/null",
		"git", "-c", "user.name=test", "-c", "user.email=test@example.org",
	}
	return Run(t, dir, append(git, args...)...)
}

// Commit commits the files to the branch main of dir, which is made a repository if need be.
func (f Files) Commit(t testing.TB, dir string) {
	t.Helper()
	OK(t, f.WriteTo(dir))
	Git(t, dir, "init", "--quiet", "--initial-branch=main")
	Git(t, dir, "add", "--all")
	Git(t, dir, "commit", "--quiet", "--allow-empty", "--message=commit")
}

// GitServer serves repositories over HTTP on loopback, with git's own server.
type GitServer struct {
	URL string
	// Requests counts all requests, and Fetches those for objects.
	Requests, Fetches atomic.Int64
}

// ServeGit serves the repositories below root. A password, if given, is required.
func ServeGit(t testing.TB, root, password string) *GitServer {
	Need(t, "git")
	backend := &cgi.Handler{
		Path: Must(exec.LookPath("git"))(t),
		Args: []string{"http-backend"},
		Env:  []string{"GIT_PROJECT_ROOT=" + root, "GIT_HTTP_EXPORT_ALL=1"},
	}

	s := &GitServer{}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		s.Requests.Add(1)
		if r.Method == http.MethodPost {
			s.Fetches.Add(1)
		}

		_, given, _ := r.BasicAuth()
		if given != password {
			w.Header().Set("WWW-Authenticate", `Basic realm="git"`)
			w.WriteHeader(http.StatusUnauthorized)
			return
		}
		backend.ServeHTTP(w, r)
	}))
	t.Cleanup(server.Close)
	s.URL = server.URL
	return s
}

// Release tags a commit for each package as bloom does, in a repository that is
// made if need be. Every second tag is annotated.
func Release(t testing.TB, dir, version string, packages ...string) {
	t.Helper()
	for i, line := range packages {
		name, dependencies, _ := strings.Cut(line, ":")
		upstream, _, _ := strings.Cut(version, "-")
		manifest := Manifest(name, upstream, strings.Fields(dependencies)...)
		indented := strings.ReplaceAll(manifest, "><", ">\n  <")
		Files{"package.xml": "<?xml version=\"1.0\"?>\n<!-- größe -->\n" + indented}.Commit(t, dir)

		tag := "release/test/" + name + "/" + version
		if i%2 == 0 {
			Git(t, dir, "tag", tag)
		} else {
			Git(t, dir, "tag", tag, "--annotate", "--message=release")
		}
	}
}
