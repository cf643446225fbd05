package cache_test

import (
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/cache"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// withReleaseOfA makes the farm's package "a" come from a repository that has the given manifest.
func withReleaseOfA(t *testing.T, files ft.Files, version, xml string) ft.Files {
	repository := t.TempDir()
	ft.Files{"package.xml": xml}.Commit(t, repository)
	ft.Git(t, repository, "tag", "release/test/a/"+version)

	const url = "https://git.example.org/a-release.git"
	files.Edit("cache.yaml", url, repository)
	return files.Edit("distribution.yaml", url+"', version: 1.0.0-1", repository+"', version: "+version)
}

// updateDespiteFailures runs an update with KeepGoing, and returns the text of the new cache.
func updateDespiteFailures(t *testing.T, files ft.Files) (string, error) {
	index := filepath.Join(filepath.Dir(files.Write(t)), "rosdistro.yaml")
	options := config.Options{AnyFile: true, KeepSources: true, SkipCaches: true}
	farm := ft.Must(config.Load(t.Context(), index, options))(t)
	report, failures := cache.Update(t.Context(), farm.Distributions[0], t.TempDir(), cache.Options{KeepGoing: true})

	file := ft.Must(os.Open(report.File))(t)
	defer file.Close()
	unpacked := ft.Must(gzip.NewReader(file))(t)
	return string(ft.Must(io.ReadAll(unpacked))(t)), failures
}

func TestInvalidManifestIsNotPublished(t *testing.T) {
	valid := ft.Manifest("a", "1.0.0")
	invalid := ft.Manifest("a", "1.0.0", "run_depend=b", "a")
	onlyAComment := strings.Replace(valid, "<description>d<", "<description><!-- to do --><", 1)
	invalidInCache := func() ft.Files { return ft.Small("a: run_depend=b; b", "") }

	for name, c := range map[string]struct {
		files      ft.Files
		wantErrors []string
		wantA      bool
	}{
		"a new release is invalid, and the earlier one stays": {
			files:      withReleaseOfA(t, ft.Small("a; b", ""), "1.0.0-2", invalid),
			wantErrors: []string{"line 1: <run_depend> is not allowed in format 3", "depend on itself"},
			wantA:      true,
		},
		"compacting would spoil it": {
			files:      withReleaseOfA(t, ft.Small("a; b", ""), "1.0.0-2", onlyAComment),
			wantErrors: []string{"<description> is empty"},
			wantA:      true,
		},
		"the earlier cache has it already": {
			files:      withReleaseOfA(t, invalidInCache(), "1.0.0-1", invalid),
			wantErrors: []string{"<run_depend> is not allowed"},
		},
		"the earlier release is invalid too": {
			files:      withReleaseOfA(t, invalidInCache(), "1.0.0-2", invalid),
			wantErrors: []string{"<run_depend> is not allowed"},
		},
		"the tag has been mended": {
			files: withReleaseOfA(t, invalidInCache(), "1.0.0-1", valid),
			wantA: true,
		},
	} {
		t.Run(name, func(t *testing.T) {
			written, err := updateDespiteFailures(t, c.files)
			if len(c.wantErrors) == 0 {
				ft.OK(t, err)
			}
			ft.Contains(t, err, c.wantErrors...)

			ft.Contains(t, written, "<name>b</name>")
			hasA := strings.Contains(written, "<name>a</name>")
			if hasA != c.wantA || strings.Contains(written, "run_depend") {
				t.Errorf("the cache holds:\n%s", written)
			}
		})
	}
}
