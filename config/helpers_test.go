package config_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rosfarm/rosfarm/config"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func load(t *testing.T, files ft.Files) (*config.Farm, error) {
	t.Helper()
	return config.Load(t.Context(), files.Write(t), config.Options{})
}

// loadAny loads a file that need not be a farm's index.
func loadAny(t *testing.T, path string) (*config.Farm, error) {
	t.Helper()
	return config.Load(t.Context(), path, config.Options{AnyFile: true})
}

// mustLoadFile loads the text of a single file.
func mustLoadFile(t *testing.T, text string) *config.Farm {
	t.Helper()
	path := ft.Files{"index.yaml": text}.Write(t)
	return ft.Must(loadAny(t, path))(t)
}

func mustLoad(t *testing.T, files ft.Files) *config.Farm {
	t.Helper()
	return ft.Must(load(t, files))(t)
}

// withRelease returns a farm of the one package "a", with text added to its
// release build file from line 7 on.
func withRelease(text string) ft.Files { return ft.Small("a", text) }

// withFile returns a farm of the one package "a" in which one file is replaced.
func withFile(name, content string) ft.Files {
	files := withRelease("")
	files[name] = content
	return files
}

// withDoc returns a farm whose distribution has a doc build file with the given keys.
func withDoc(text string) ft.Files {
	files := withFile("doc.yaml", "type: doc-build\nversion: 2\nupload_credential_id: x\n"+text)
	return files.Edit("index.yaml", "    source_builds", "    doc_builds: {default: doc.yaml}\n    source_builds")
}

// withREP141 returns a REP 141 farm whose release build file has the given keys.
func withREP141(text string) ft.Files {
	files := withFile("release.yaml", "type: release-build\nversion: 1\njenkins_url: http://one.example.org\n"+text)
	files["index.yaml"] = `type: index
version: 2
distributions:
  test: {distribution: distribution.yaml, distribution_cache: cache.yaml, release_builds: [release.yaml]}
`
	return files
}

// releaseBuild returns the first release build of the first distribution.
func releaseBuild(farm *config.Farm) *config.Build { return farm.Distributions[0].Builds[0] }

// equal fails the test unless got and want are deeply equal.
func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

// lacks fails the test if got, as printed, holds the text.
func lacks(t *testing.T, got any, text string) {
	t.Helper()
	if strings.Contains(fmt.Sprint(got), text) {
		t.Errorf("%q is in %v", text, got)
	}
}

func noWarnings(t *testing.T, farm *config.Farm) {
	t.Helper()
	for _, warning := range farm.Warnings {
		t.Errorf("unexpected: %v", warning)
	}
}

// warns fails the test unless the farm has a warning with the text, or none at all if the text is empty.
func warns(t *testing.T, farm *config.Farm, text string) {
	t.Helper()
	if text == "" {
		noWarnings(t, farm)
		return
	}
	ft.Contains(t, farm.Warnings, text)
}

func names(entries []config.Entry) []string {
	var all []string
	for _, entry := range entries {
		all = append(all, entry.Name)
	}
	return all
}

func urls(repositories []config.PackageRepository) []string {
	var all []string
	for _, repository := range repositories {
		all = append(all, repository.URL)
	}
	return all
}
