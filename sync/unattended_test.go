package sync_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/sync"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

const (
	gateJob = "Trel_sync-packages-to-main-auto"
	mainJob = "Trel_sync-packages-to-main"
)

func aptIndexPath(stage, arch string) string {
	if arch == "source" {
		return stage + "/dists/noble/main/source/Sources"
	}
	return stage + "/dists/noble/main/binary-" + arch + "/Packages"
}

// stagesForMain returns the files of a farm on two architectures, and those of its
// repositories, which are to be written to dir. Testing has a newer a than main.
func stagesForMain(dir string) (farm, repositories ft.Files) {
	farm = ft.Small("a; b", "sync: {auto_trigger_main: true, packages: [a], max_regressions: 5}\n"+
		"targets: {ubuntu: {noble: {amd64: , arm64: }}}")
	farm["index.yaml"] += "status_page_repositories: {default: [DIR/building, DIR/testing, DIR/main]}\n"
	farm.Edit("index.yaml", "DIR", "file://"+dir).Edit("release.yaml", "http://127.0.0.1:1", "file://"+dir)

	repositories = ft.Files{}
	for _, arch := range []string{"amd64", "arm64", "source"} {
		repositories[aptIndexPath("testing", arch)] = ft.AptIndex("a=1.0.0-1 b=1.0.0-1noble.2 unplanned=1.0-1")
		repositories[aptIndexPath("main", arch)] = ft.AptIndex("a=0.9.0-1 b=1.0.0-1noble.2 unplanned=1.0-1") +
			"Package: ros-other-a\nVersion: 1\n\n"
	}
	return farm, repositories
}

func TestCheckUnattended(t *testing.T) {
	type edit struct{ file, old, now string }
	armTesting := aptIndexPath("testing", "arm64")
	pause := func(glob string) edit {
		return edit{file: "index.yaml", old: "rosfarm: {", now: "rosfarm: {paused: {'" + glob + "': freeze}, "}
	}
	noNews := []edit{
		{file: aptIndexPath("main", "amd64"), old: "0.9.0", now: "1.0.0"},
		{file: aptIndexPath("main", "arm64"), old: "0.9.0", now: "1.0.0"},
		{file: aptIndexPath("main", "source"), old: "0.9.0", now: "1.0.0"},
	}

	for name, c := range map[string]struct {
		edits  []edit
		job    string
		filter planner.Filter
		// refusal is part of the text, and empty if the sync may go ahead.
		refusal string
	}{
		"an update": {job: gateJob},
		"a loss on one architecture": {
			edits:   []edit{{file: armTesting, old: "ros-test-b", now: "ros-test-c"}},
			refusal: "NOT MET  lost_from_main: ros-test-b\n",
		},
		"the loss of what is not planned": {
			edits:   []edit{{file: armTesting, old: "unplanned", now: "c"}},
			refusal: "NOT MET  lost_from_main: ros-test-unplanned\n",
		},
		"the loss of a source package": {
			edits:   []edit{{file: aptIndexPath("testing", "source"), old: "ros-test-b", now: "ros-test-c"}},
			refusal: "NOT MET  lost_from_main: ros-test-b (source)\n",
		},
		"a name that is now provided": {
			edits: []edit{{file: armTesting, old: "ros-test-b\n", now: "ros-test-c\nProvides: ros-test-b\n"}},
		},
		"an earlier build of the same release": {
			edits:   []edit{{file: armTesting, old: "noble.2", now: "noble.1"}},
			refusal: "NOT MET  downgraded_in_main: ros-test-b\n",
		},
		"a criterion that testing does not meet": {
			edits:   []edit{{file: "release.yaml", old: "packages: [a]", now: "package_count: 3"}},
			refusal: "NOT MET  package_count: 2 present, 3 needed",
		},
		"a paused sync": {edits: []edit{pause(mainJob)}, refusal: mainJob + " (freeze)"},
		"another target's pause behind a filter": {
			edits:   []edit{pause("*testing_noble_arm64")},
			filter:  planner.Filter{Targets: []config.Target{{OS: "ubuntu", Code: "noble", Arch: "amd64"}}},
			refusal: "testing_noble_arm64 (freeze)",
		},
		"a pause behind a filter by package": {
			edits:   []edit{pause(mainJob)},
			filter:  planner.Filter{Packages: []string{"a"}},
			refusal: mainJob + " (freeze)",
		},
		"a paused build job": {edits: []edit{pause("Tbin*")}},
		"the key is gone": {
			edits:   []edit{{file: "release.yaml", old: "main: true", now: "main: false"}},
			job:     mainJob,
			refusal: "no build file sets it for " + mainJob,
		},
		"a target is gone": {
			job: mainJob,
			filter: planner.Filter{Targets: []config.Target{
				{OS: "ubuntu", Code: "noble", Arch: "amd64"},
				{OS: "ubuntu", Code: "jammy", Arch: "amd64"},
			}},
			refusal: "ubuntu:jammy:amd64, which is no longer a target",
		},
		"nothing new to start":  {edits: noNews, job: gateJob, refusal: "testing has nothing that main lacks"},
		"nothing new to finish": {edits: noNews, job: mainJob},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			farm, repositories := stagesForMain(dir)
			for _, e := range c.edits {
				if farm[e.file] != "" {
					farm.Edit(e.file, e.old, e.now)
				} else {
					repositories.Edit(e.file, e.old, e.now)
				}
			}
			ft.OK(t, repositories.WriteTo(dir))

			plan := ft.Must(ft.TryPlan(t, farm.Write(t), c.filter))(t)
			verdicts := ft.Must(sync.CheckUnattended(t.Context(), plan, sync.Options{}, c.job))(t)
			var text strings.Builder
			ft.OK(t, sync.WriteVerdicts(&text, verdicts, false))

			if met := sync.AllMet(verdicts); met != (c.refusal == "") {
				t.Errorf("met is %t:\n%s", met, &text)
			}
			ft.Contains(t, text.String(), c.refusal)
		})
	}
}

func TestCheckUnattendedNeedsEveryIndex(t *testing.T) {
	dir := t.TempDir()
	farm, repositories := stagesForMain(dir)
	plan := farm.Plan(t)

	for path := range repositories {
		ft.OK(t, repositories.WriteTo(dir))
		ft.OK(t, os.Remove(filepath.Join(dir, path)))
		_, err := sync.CheckUnattended(t.Context(), plan, sync.Options{}, "")
		ft.Contains(t, err, path, "no such index")
	}

	farm.Edit("index.yaml", ", file://"+dir+"/main", "")
	_, err := sync.CheckUnattended(t.Context(), farm.Plan(t), sync.Options{}, "")
	ft.Contains(t, err, "just testing and main after file:")
}
