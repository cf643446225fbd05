package gitrepo_test

import (
	"bytes"
	"crypto/rand"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/rosfarm/rosfarm/config/internal/gitrepo"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func serve(t *testing.T, handler http.HandlerFunc) string {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server.URL
}

// gitBackend passes requests on to git's own server, which has the repository /farm.
func gitBackend(t *testing.T) http.Handler {
	isolate(t)
	root := t.TempDir()
	makeRepository(t, root+"/farm")
	backend := ft.Must(url.Parse(ft.ServeGit(t, root, "").URL))(t)
	return httputil.NewSingleHostReverseProxy(backend)
}

// serveDumb serves a repository's files, to those who know the password hunter2.
func serveDumb(t *testing.T, dir string) string {
	ft.Git(t, dir, "update-server-info")
	files := http.FileServer(http.Dir(dir + "/.git"))
	return serve(t, func(w http.ResponseWriter, r *http.Request) {
		if _, password, _ := r.BasicAuth(); password != "hunter2" {
			w.Header().Set("WWW-Authenticate", `Basic realm="git"`)
			w.WriteHeader(http.StatusUnauthorized)
			return
		}
		files.ServeHTTP(w, r)
	})
}

func TestSmartHTTPNeedsNoGit(t *testing.T) {
	server := serve(t, gitBackend(t).ServeHTTP)
	moved := serve(t, func(w http.ResponseWriter, r *http.Request) {
		http.Redirect(w, r, server+r.RequestURI, http.StatusMovedPermanently)
	})
	removeGit(t)

	checkReadable(t, server+"/farm")
	ft.Contains(t, read(t, moved+"/farm", "v1", indexPath), "old text")
}

func TestRetries(t *testing.T) {
	backend := gitBackend(t)
	var mu sync.Mutex
	var arrivals []time.Time
	server := serve(t, func(w http.ResponseWriter, r *http.Request) {
		mu.Lock()
		defer mu.Unlock()
		arrivals = append(arrivals, time.Now())

		// The third request gets the refs, and the fifth the objects.
		switch len(arrivals) {
		case 1:
			w.Header().Set("Retry-After", "1")
			w.WriteHeader(http.StatusTooManyRequests)
		case 2, 4:
			w.WriteHeader(http.StatusBadGateway)
		default:
			backend.ServeHTTP(w, r)
		}
	})

	ft.Contains(t, read(t, server+"/farm", "v1", indexPath), "old text")
	mu.Lock()
	defer mu.Unlock()
	if pause := arrivals[1].Sub(arrivals[0]); pause < time.Second {
		t.Errorf("the server asked for a second, and got %s", pause)
	}
}

// Azure DevOps answers 400 to a client that does not ask for multi_ack.
func TestMultiAck(t *testing.T) {
	backend := gitBackend(t)
	server := serve(t, func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		if r.Method == http.MethodPost && !bytes.Contains(body, []byte("multi_ack")) {
			w.WriteHeader(http.StatusBadRequest)
			return
		}
		r.Body = io.NopCloser(bytes.NewReader(body))
		backend.ServeHTTP(w, r)
	})
	removeGit(t)
	checkReadable(t, server+"/farm")
}

func TestDumbHTTP(t *testing.T) {
	isolate(t)
	dir := t.TempDir()
	makeRepository(t, dir)
	server := serveDumb(t, dir)
	scratch := t.TempDir()
	t.Setenv("TMPDIR", scratch)

	withPassword := strings.Replace(server, "//", "//me:hunter2@", 1)
	ft.Contains(t, read(t, withPassword, "v1", indexPath), "old text")
	t.Setenv("ROSFARM_AUTH_127_0_0_1", "me:hunter2")
	checkReadable(t, server)
	if left := ft.Must(os.ReadDir(scratch))(t); len(left) > 0 {
		t.Errorf("clones are left behind: %v", left)
	}

	removeGit(t)
	ft.Contains(t, read(t, server, "v1", indexPath), `("dumb" HTTP) can only be read with the git program`)
}

func TestRemoteSHA256(t *testing.T) {
	isolate(t)
	root := t.TempDir()
	makeRepository(t, root+"/farm", "--object-format=sha256")
	repository := ft.ServeGit(t, root, "").URL + "/farm"
	checkReadable(t, repository)

	removeGit(t)
	ft.Contains(t, read(t, repository, "v1", indexPath), "a SHA-256 repository can only be read with the git program")
}

func TestSizeLimit(t *testing.T) {
	isolate(t)
	gitrepo.LowerSizeLimit(t, 1<<20)
	noise := make([]byte, 2<<20)
	_, _ = rand.Read(noise)

	root := t.TempDir()
	ft.Files{"large": string(noise)}.Commit(t, root+"/noise")
	ft.Files{"large": strings.Repeat("0", 2<<20)}.Commit(t, root+"/zeros")
	smart := ft.ServeGit(t, root, "").URL
	dumb := strings.Replace(serveDumb(t, root+"/noise"), "//", "//me:hunter2@", 1)
	for _, repository := range []string{smart + "/noise", smart + "/zeros", dumb} {
		ft.Contains(t, read(t, repository, "main", "large"), "larger than the limit of 1 MiB")
	}

	// A history that does not fit into memory is left to git.
	ft.Files{"large": "now small"}.Commit(t, root+"/zeros")
	ft.Contains(t, read(t, smart+"/zeros", "main~0", "large"), "now small")
	removeGit(t)
	ft.Contains(t, read(t, smart+"/zeros", "main~0", "large"), "unpacks to more than the limit of 1 MiB")
}

func TestErrorsQuoteNothingOfAReply(t *testing.T) {
	const page = "<html>\n<body>QUOTED</body></html>"
	backend := gitBackend(t)
	tests := []struct {
		status int
		body   string
		want   string
	}{
		{status: http.StatusOK, body: page, want: "a web page"},
		{status: http.StatusOK, body: "QUOTED, and not git", want: "not git's protocol"},
		{status: http.StatusOK, body: "0010\x01\x02QUOTED\xff\xfe\x00\x00", want: "not git's protocol"},
		{status: http.StatusOK, body: "0012QUOTED as text", want: "not git's protocol"},
		{status: http.StatusNonAuthoritativeInfo, body: page, want: "access refused"},
		{status: http.StatusForbidden, body: page, want: "access refused"},
		{status: http.StatusNotFound, body: page, want: "repository not found"},
		{status: http.StatusBadRequest, body: page, want: "HTTP 400 Bad Request"},
	}
	for _, test := range tests {
		for _, method := range []string{http.MethodGet, http.MethodPost} {
			var requests atomic.Int64
			server := serve(t, func(w http.ResponseWriter, r *http.Request) {
				if r.Method != method {
					backend.ServeHTTP(w, r)
					return
				}
				requests.Add(1)
				w.WriteHeader(test.status)
				fmt.Fprint(w, test.body)
			})

			got := read(t, server+"/farm", "v1", indexPath)
			if !strings.Contains(got, test.want) || strings.Contains(got, "QUOT") || requests.Load() != 1 {
				t.Errorf("%s answered with %q, %d times: %q", method, test.body, requests.Load(), got)
			}
		}
	}
}
