package gitrepo_test

import (
	"errors"
	"fmt"
	"maps"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/rosfarm/rosfarm/config/internal/gitrepo"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

const bothRefs = "[refs/heads/main refs/tags/v1]"

// refsOf returns the names of an untrusted repository's refs, or the text of the error.
func refsOf(t *testing.T, url string, noLocal bool) string {
	repo, err := gitrepo.OpenUntrusted(t.Context(), url, nil, noLocal)
	if err != nil {
		return err.Error()
	}
	refs := ft.Must(repo.Refs(t.Context()))(t)
	delete(refs, "HEAD")
	return fmt.Sprint(slices.Sorted(maps.Keys(refs)))
}

func TestFilesAtTheHashesOfRefs(t *testing.T) {
	isolate(t)
	root := t.TempDir()
	makeRepository(t, root+"/farm")
	ft.Git(t, root, "clone", "--quiet", "--bare", "--shared", "farm", "shared")
	ft.Git(t, root, "init", "--quiet", "--bare", "empty")
	smart := ft.ServeGit(t, root, "").URL
	t.Setenv("ROSFARM_AUTH_127_0_0_1", "me:hunter2")
	dumb := serveDumb(t, root+"/farm")

	for _, url := range []string{root + "/farm", root + "/shared", dumb} {
		checkRefs(t, url)
	}
	t.Setenv("ROSFARM_AUTH_127_0_0_1", "")
	checkRefs(t, smart+"/farm")
	ft.Contains(t, refsOf(t, smart+"/empty", false), "[]")
}

func checkRefs(t *testing.T, url string) {
	ft.Contains(t, refsOf(t, url, false), bothRefs)

	repo := ft.Must(gitrepo.OpenUntrusted(t.Context(), url, []string{"refs/tags/v1", "refs/heads/v1"}, false))(t)
	refs := ft.Must(repo.Refs(t.Context()))(t)
	commit := ft.Must(repo.Commit(t.Context(), refs["refs/tags/v1"]))(t)
	ft.Contains(t, string(ft.Must(repo.ReadFile(t.Context(), commit, indexPath, 100))(t)), "old text")
}

func TestLocalURLsInAnySpelling(t *testing.T) {
	home := isolate(t)
	root := t.TempDir()
	makeRepository(t, root+"/private")
	makeRepository(t, root+"/mirror/public")
	t.Chdir(root)
	const origin = "http://127.0.0.1:1"
	ft.OK(t, ft.Files{".gitconfig": "[url \"file://" + root + "/mirror/\"]\ninsteadOf = " + origin + "/\n"}.WriteTo(home))

	dir := root + "/private"
	for _, url := range []string{
		dir, dir + "/.git", "private", "./private", "./a:b/../private", "~/private",
		"file://" + dir, "file://localhost" + dir, "FILE://" + dir, "file:" + dir, "file:private",
		"git+file://" + dir, "file::" + dir, "hg::file://" + dir,
		origin + "/../private", origin + "/%2e%2e/private", origin + "/public/..%2f..%2fprivate",
	} {
		if _, err := gitrepo.OpenUntrusted(t.Context(), url, nil, true); !errors.Is(err, gitrepo.ErrLocal) {
			t.Errorf("%s: got %v", url, err)
		}
	}
	ft.Contains(t, refsOf(t, origin+"/public", true), bothRefs)
	ft.Contains(t, refsOf(t, dir, false), bothRefs)
}

func TestNoRemoteHelperRuns(t *testing.T) {
	isolate(t)
	bin := t.TempDir()
	ran := filepath.Join(bin, "ran")
	ft.OK(t, os.WriteFile(filepath.Join(bin, "git-remote-odd"), []byte("#!/bin/sh\n: >"+ran+"\n"), 0o755))
	t.Setenv("PATH", bin+":"+os.Getenv("PATH"))

	ft.Contains(t, refsOf(t, "odd::farm", false), "remote helpers are not run")
	ft.Contains(t, refsOf(t, "odd://127.0.0.1/farm", false), "reads only https, http, ssh and git URLs")
	if _, err := os.Stat(ran); err == nil {
		t.Error("the helper has run")
	}
}

// headerLog collects the headers that a server gets.
type headerLog struct {
	mu   sync.Mutex
	text strings.Builder
}

func (l *headerLog) add(r *http.Request) {
	l.mu.Lock()
	defer l.mu.Unlock()
	_, password, _ := r.BasicAuth()
	fmt.Fprintln(&l.text, r.Header, password)
}

func (l *headerLog) checkNoSecret(t *testing.T) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if strings.Contains(l.text.String(), "hunter2") {
		t.Errorf("the server got a secret:\n%s", &l.text)
	}
}

// A plain web server is read by git, which would ask the user's settings for credentials.
func TestGitGetsNoCredentialsForAnyHost(t *testing.T) {
	for name, files := range map[string]ft.Files{
		"helper": {".gitconfig": "[credential]\nhelper = \"!f() { echo username=me; echo password=hunter2; }; f\"\n"},
		"header": {".gitconfig": "[http]\nextraHeader = Private-Token: hunter2\n"},
		"netrc":  {".netrc": "default login me password hunter2\n"},
	} {
		t.Run(name, func(t *testing.T) {
			ft.Need(t, "git")
			ft.OK(t, files.WriteTo(isolate(t)))
			var log headerLog
			server := serve(t, func(w http.ResponseWriter, r *http.Request) {
				log.add(r)
				if !strings.Contains(r.UserAgent(), "go-git") && r.UserAgent() != "git/1.0" {
					w.Header().Set("WWW-Authenticate", `Basic realm="git"`)
					w.WriteHeader(http.StatusUnauthorized)
				}
				fmt.Fprintf(w, "%040d\trefs/heads/main\n", 1)
			})

			ft.Contains(t, refsOf(t, server+"/farm", false), "could not read Username")
			log.checkNoSecret(t)
		})
	}
}

func TestTokenOfARuleStaysWithItsHost(t *testing.T) {
	home := isolate(t)
	root := t.TempDir()
	makeRepository(t, root+"/farm")
	own := ft.ServeGit(t, root, "hunter2").URL
	var log headerLog
	other := serve(t, func(_ http.ResponseWriter, r *http.Request) { log.add(r) })
	withToken := strings.Replace(own, "//", "//me:hunter2@", 1)
	ft.OK(t, ft.Files{".gitconfig": "[url \"" + withToken + "\"]\ninsteadOf = " + own + "\n"}.WriteTo(home))

	ft.Contains(t, refsOf(t, own+"/farm", false), bothRefs)
	refused := refsOf(t, own+"@"+strings.TrimPrefix(other, "http://")+"/farm", false)
	ft.Contains(t, refused, "credentials that are not for this host")
	log.checkNoSecret(t)
}

func TestSSHGoesOnlyToKnownHosts(t *testing.T) {
	server := startSSHServer(t)
	startAgent(t, server.user)
	ft.Contains(t, refsOf(t, server.url, true), bothRefs)

	// With a key that the server refuses, git's ssh has a turn, but without the agent.
	startAgent(t, newKey(t))
	seen := filepath.Join(t.TempDir(), "seen")
	t.Setenv("GIT_SSH_COMMAND", `echo "agent=[$SSH_AUTH_SOCK]" >`+seen+"; false")
	refsOf(t, server.url, true)
	ft.Contains(t, string(ft.Must(os.ReadFile(seen))(t)), "agent=[]")

	ft.OK(t, os.Remove(seen))
	t.Setenv("SSH_AUTH_SOCK", "")
	knowHost(t, "127.0.0.1:1", server.host)
	ft.Contains(t, refsOf(t, server.url, true), "not in known_hosts")
	if _, err := os.Stat(seen); err == nil {
		t.Error("ssh was run for an unknown host")
	}
}
