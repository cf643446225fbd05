package config_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rosfarm/rosfarm/config"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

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
