package config_test

import (
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// serveWithQuery serves a farm's files to requests that have the given query, and returns the index's URL.
func serveWithQuery(t *testing.T, files ft.Files, query string) string {
	folder := http.FileServer(http.Dir(filepath.Dir(files.Write(t))))
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.RawQuery != query {
			http.NotFound(w, r)
			return
		}
		folder.ServeHTTP(w, r)
	}))
	t.Cleanup(server.Close)
	return server.URL + "/index.yaml?" + query
}

func TestEveryFileGetsTheIndexQuery(t *testing.T) {
	files := ft.Small("a", "sync: !include sync.yaml")
	files["sync.yaml"] = "package_count: 1\n"
	files.Edit("index.yaml", "url: rosdistro.yaml", "url: !relative_url rosdistro.yaml")

	index := serveWithQuery(t, files, "ref=main&private_token=hunter2")
	farm := ft.Must(config.Load(t.Context(), index, config.Options{}))(t)
	if len(farm.Inputs) != len(files) {
		t.Fatalf("%d of %d files were read", len(farm.Inputs), len(files))
	}
	for _, input := range farm.Inputs {
		ft.Contains(t, input.Location, "?ref=main&private_token=REDACTED")
	}
}

func TestBrokenNetrcGivesAWarning(t *testing.T) {
	home := t.TempDir()
	ft.OK(t, ft.Files{".netrc": "machine example.org\npassword \"hunter2\n"}.WriteTo(home))
	t.Setenv("HOME", home)

	index := serveWithQuery(t, ft.Small("a", ""), "ref=main")
	farm := ft.Must(config.Load(t.Context(), index, config.Options{}))(t)
	ft.Contains(t, farm.Warnings, home+"/.netrc:2 cannot be parsed: a quote is not closed")
}
