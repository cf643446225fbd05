package main

import (
	"context"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/rosfarm/rosfarm/jenkins/freestyle"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// pageServer keeps what jobs upload, by server and path. They may ask nothing else of a farm.
type pageServer struct {
	freestyle.Farm
	files map[string]string
}

func (s pageServer) Upload(_ context.Context, server, local, remote string) error {
	content, err := os.ReadFile(local)
	s.files[server+":"+remote] = string(content)
	return err
}

// TestComparisonJobs runs the jobs of a farm that has dropped the distribution before "test".
func TestComparisonJobs(t *testing.T) {
	old := ft.Small("app: lib; lib; kept", "")
	farm := ft.Small("kept", "").Edit("index.yaml", "index_url: 'https://example.org/index.yaml', ", "")
	farm["index.yaml"] += "  first: {}\n  other: {}\n"
	farm["old.yaml"] = old["distribution.yaml"]
	farm["cache-previous.yaml"] = old.Edit("cache.yaml", "name: test", "name: previous")["cache.yaml"]
	farm["rosdistro.yaml"] += `  first: {distribution: [old.yaml]}
  other: {distribution: [old.yaml]}
  previous: {distribution: [old.yaml], distribution_cache: cache-previous.yaml, distribution_type: ros2}
`
	out := t.TempDir()
	rosfarm(t, 0, "generate", farm.Write(t), "--distro", "test", "--out", out)

	server := pageServer{files: map[string]string{}}
	for _, name := range []string{"release-compare-page", "blocked-releases-page", "blocked-source-entries-page"} {
		xml := ft.Must(os.ReadFile(filepath.Join(out, "jobs", "Trel_"+name+".xml")))(t)
		log := filepath.Join(t.TempDir(), "log")
		build := freestyle.Build{Name: name, Workspace: t.TempDir(), Log: log, Farm: server}
		if outcome := ft.Must(freestyle.Parse(xml))(t).Run(t.Context(), build); outcome.Result != freestyle.Success {
			t.Fatalf("%s: %s\n%s", name, outcome.Reason, ft.Must(os.ReadFile(log))(t))
		}
	}

	pages := map[string][]string{
		"compare_first_other_test":    {"Packages in first, other, test", `"name": "lib"`},
		"compare_first_test":          {"Packages in first, test", `"name": "lib"`},
		"compare_other_test":          {"Packages in other, test", `"name": "lib"`},
		"blocked_releases_test":       {"What blocks a release in test", `"older": "previous"`},
		"blocked_source_entries_test": {"What blocks a source entry in test", `"blocks_in_all": 1`},
	}
	for name, wants := range pages {
		ft.Contains(t, server.files["status_page:"+name+".html"], wants[0])
		ft.Contains(t, server.files["status_page:"+name+".json"], wants[1])
	}
	if len(server.files) != 2*len(pages) {
		t.Errorf("the jobs published %v", slices.Sorted(maps.Keys(server.files)))
	}
}
