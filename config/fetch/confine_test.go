package fetch_test

import (
	"errors"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config/fetch"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// outcome says in a word what reading a file gives.
func outcome(t *testing.T, f *fetch.Fetcher, location string) string {
	_, err := f.Read(t.Context(), ft.Must(fetch.Parse(location))(t))
	switch {
	case err == nil:
		return "read"
	case errors.Is(err, fs.ErrNotExist):
		return "absent"
	case strings.Contains(err.Error(), "--no-local"):
		return "refused"
	}
	return err.Error()
}

func TestConfinedToACheckout(t *testing.T) {
	dir := t.TempDir()
	files := ft.Files{"secret": "", "cache": "", "pr/.git/config": "", "pr/farm/index.yaml": "", "pr/other.yaml": ""}
	ft.OK(t, files.WriteTo(dir))
	links := map[string]string{"in": "other.yaml", "out": "../secret", "git": ".git/config", "up": "..", "dead": "../no"}
	for name, target := range links {
		ft.OK(t, os.Symlink(target, filepath.Join(dir, "pr", name)))
	}
	t.Chdir(dir)

	f := fetch.New()
	outcome(t, f, "cache")
	lift := f.Confine(ft.Must(fetch.Parse("pr/farm/index.yaml"))(t))
	for want, locations := range map[string][]string{
		"read":   {"pr/other.yaml", "pr/in", dir + "/cache"},
		"absent": {"pr/no/such.yaml"},
		"refused": {
			"secret", "no", "file://" + dir + "/secret", "pr/.git/config", "git+pr//other.yaml", "http://127.0.0.1:1/x",
			"pr/out", "pr/git", "pr/up/secret", "pr/up/no", "pr/dead",
		},
	} {
		for _, location := range locations {
			if got := outcome(t, f, location); got != want {
				t.Errorf("%s: %s, want %s", location, got, want)
			}
		}
	}
	if _, err := f.List(t.Context(), ft.Must(fetch.Parse("pr/up"))(t)); err == nil {
		t.Error("a folder outside was listed")
	}

	lift()
	if got := outcome(t, f, "secret"); got != "read" {
		t.Errorf("after the lift: %s", got)
	}
}

func TestConfinedOnTheWeb(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {}))
	defer server.Close()

	f := fetch.New()
	f.Confine(ft.Must(fetch.Parse(server.URL + "/pr/index.yaml?token=x"))(t))
	for path, want := range map[string]string{
		"/pr/jazzy/distribution.yaml?token=x": "read",
		"/private/index.yaml":                 "refused",
		"/pr/%2e%2e/private/index.yaml":       "refused",
	} {
		if got := outcome(t, f, server.URL+path); got != want {
			t.Errorf("%s: %s, want %s", path, got, want)
		}
	}
}
