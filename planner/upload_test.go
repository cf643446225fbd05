package planner_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// twoFormats returns a farm of "test" with the builds default, on noble, and rhel. deb and rpm are added to those.
func twoFormats(deb, rpm string) ft.Files {
	files := ft.Small("a", deb)
	files["rpm.yaml"] = ft.Small("a", rpm+"\nupload_host: repo\ntargets: {rhel: {9: {x86_64: }}}")["release.yaml"]
	return files.Edit("index.yaml", "{default: release.yaml}", "{default: release.yaml, rhel: rpm.yaml}")
}

// withUploads adds upload_jobs, and the distribution "old" on Debian.
func withUploads(files ft.Files) ft.Files {
	files["index.yaml"] += "  old:\n    release_builds: {default: old.yaml}\n"
	files["old.yaml"] = ft.Small("a", "targets: {debian: {bookworm: {arm64: }}}")["release.yaml"]
	files["rosdistro.yaml"] += "  old: {distribution: [distribution.yaml], distribution_cache: old-cache.yaml}\n"
	files["old-cache.yaml"] = strings.Replace(files["cache.yaml"], "name: test", "name: old", 1)
	return files.Edit("index.yaml", "rosfarm: {", "rosfarm: {upload_jobs: true, ")
}

func TestUploadsFollowAllSyncsUnderEveryFilter(t *testing.T) {
	want := map[string][]string{
		"upload_main": {
			"Orel_sync-packages-to-main", "Trel_sync-packages-to-main", "Trel_sync-packages-to-main-rpm",
			"import_upstream", "import_upstream_rpm",
		},
		"upload_testing": {
			"Orel_sync-packages-to-testing_bookworm_arm64", "Trel_sync-packages-to-testing_noble_amd64",
			"Trel_sync-packages-to-testing_rhel_9_x86_64", "import_upstream", "import_upstream_rpm",
		},
	}
	index := withUploads(twoFormats("", "")).Write(t)
	release := []config.Kind{config.Release}

	for name, c := range map[string]struct {
		filter planner.Filter
		within bool
	}{
		"none":           {within: true},
		"management":     {filter: planner.Filter{Kinds: []config.Kind{config.Manage}}, within: true},
		"a distribution": {filter: planner.Filter{Distros: []string{"old"}}, within: true},
		"a build file":   {filter: planner.Filter{Kinds: release, Builds: []string{"rhel"}}, within: true},
		"commit jobs":    {filter: planner.Filter{Kinds: []config.Kind{config.Source}}},
		"a package":      {filter: planner.Filter{Packages: []string{"a"}}},
	} {
		t.Run(name, func(t *testing.T) {
			p := ft.Must(ft.TryPlan(t, index, c.filter))(t)
			for upload, upstream := range want {
				job := p.Job(upload)
				if diff := cmp.Diff(upstream, job.Upstream); diff != "" {
					t.Errorf("%s (-want +got):\n%s", upload, diff)
				}
				if got := slices.Contains(p.Jobs, job); got != c.within {
					t.Errorf("%s is within the filter: %t", upload, got)
				}
			}
		})
	}
}

func TestUploadsMustBeAskedFor(t *testing.T) {
	p := twoFormats("", "").Plan(t)
	if p.Job("upload_main") != nil || p.Job("upload_testing") != nil {
		t.Error("there is an upload job without upload_jobs")
	}
}

func TestUploadOfMainWaitsOnlyForManualSyncs(t *testing.T) {
	for criteria, want := range map[string]bool{"": true, autoTrigger: false} {
		p := withUploads(twoFormats(criteria, criteria)).Plan(t)
		if got := p.Job("upload_main").Waits; got != want {
			t.Errorf("with %q it waits: %t", criteria, got)
		}
	}
}
