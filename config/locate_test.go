package config_test

import (
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestFolderMeansItsIndex(t *testing.T) {
	root := t.TempDir()
	folder := filepath.Join(root, "farm")
	ft.OK(t, withRelease("").WriteTo(folder))
	ft.Files{"README": "a farm"}.Commit(t, root)

	server := httptest.NewServer(http.FileServer(http.Dir(root)))
	defer server.Close()

	indexOf := map[string]string{
		folder:                            folder + "/index.yaml",
		folder + "/":                      folder + "/index.yaml",
		"file://" + folder:                folder + "/index.yaml",
		server.URL + "/farm":              server.URL + "/farm/index.yaml",
		server.URL + "/farm/":             server.URL + "/farm/index.yaml",
		"git+" + root + "//farm?ref=main": "git+" + root + "//farm/index.yaml?ref=main",
	}
	for given, want := range indexOf {
		farm := ft.Must(config.Load(t.Context(), given, config.Options{}))(t)
		equal(t, "the index of "+given, farm.Index, want)
	}
}

func TestFolderWithoutAnIndex(t *testing.T) {
	folder := t.TempDir()

	_, err := config.Load(t.Context(), folder, config.Options{})
	ft.Contains(t, err, "cannot read "+filepath.Join(folder, "index.yaml"))
}

func TestReferencesAsPythonResolvesThem(t *testing.T) {
	const builds = "{default: release.yaml}"
	included := func(reference string) ft.Files {
		files := edited("index.yaml", builds, "!include sub/builds.yaml")
		files["sub/builds.yaml"] = "default: " + reference
		return files
	}

	tests := map[string]ft.Files{
		"with a leading slash":              edited("index.yaml", builds, "{default: /release.yaml}"),
		"included, from the index's folder": included("release.yaml"),
		"included, from its own folder":     included("../release.yaml"),
	}
	for name, files := range tests {
		t.Run(name, func(t *testing.T) {
			equal(t, "the file read", filepath.Base(releaseBuild(mustLoad(t, files)).Pos.File), "release.yaml")
		})
	}
}
