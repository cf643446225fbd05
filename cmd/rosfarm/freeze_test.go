package main

import (
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// editJob replaces text in a job's configuration, as a person or a later release would.
func (f *runningFarm) editJob(name, old, replacement string) {
	f.t.Helper()
	ft.Contains(f.t, f.config(name), old)
	ft.OK(f.t, f.production.Edit(name, func(job *jenkinstest.Job) {
		job.Config = strings.Replace(job.Config, old, replacement, 1)
	}))
}

func TestANoteDoesNotEndAFreeze(t *testing.T) {
	f := newRunningFarm(t)
	f.apply()
	for _, name := range []string{syncToMain, msgsSource} {
		f.editJob(name, " Managed by", " Disabled: rover_msgs is frozen until Monday. Managed by")
		f.disable(name)
	}

	f.runJob(0, f.production, distroReconfigure)
	f.apply("--keep-disabled")

	f.wantDisabled(syncToMain, msgsSource)
}

func TestFiltersInReconfigureArgsDoNotChangeWhatStaysDisabled(t *testing.T) {
	forOldAndNewJobs(t, func(_ *testing.T, f *runningFarm) {
		f.set("reconfigure_args: [--kind, ci, --kind, release, --kind, manage]")
		f.apply()
		f.disable(bringupOnAMD, syncToMain)

		f.runJob(0, f.production, releaseReconfigure)
		f.wantEnabled(bringupOnAMD)

		f.edit("index.yaml", ", --kind, manage", "")
		f.apply("--keep-disabled")
		f.disable(bringupOnAMD)
		f.runJob(0, f.production, distroReconfigure)
		f.wantDisabled(bringupOnAMD, syncToMain)
	})
}

func TestAMarkerWithAnUnknownFieldKeepsItsNote(t *testing.T) {
	const armSync = "Krel_sync-packages-to-testing_noble_arm64"
	f := newRunningFarm(t)
	f.apply()
	f.editJob(armSync, " name=", " later=field name=")
	f.wantSettled()

	f.edit("kinglet/release-build.yaml", "arm64:", "armhf:")
	f.runJob(0, f.production, distroReconfigure)
	f.wantDisabled(armSync)
	ft.Contains(t, f.config(armSync), "later=field")

	f.edit("kinglet/release-build.yaml", "armhf:", "arm64:")
	f.runJob(0, f.production, distroReconfigure)
	f.wantEnabled(armSync)
}

func TestADroppedDistributionsJobNeitherEnablesNorDisables(t *testing.T) {
	const (
		lark   = "\n  lark: {source_builds: {default: kinglet/source-build.yaml}}"
		files  = "\n  lark: {distribution: [kinglet/distribution.yaml]}"
		before = "paused: {Krel_trigger-jobs: before}"
	)
	forOldAndNewJobs(t, func(t *testing.T, f *runningFarm) {
		f.edit("index.yaml", "distributions:", "distributions:"+lark)
		f.edit("rosdistro/index.yaml", "distributions:", "distributions:"+files)
		f.set(before)
		f.apply("--timezone", "Asia/Tokyo")
		f.edit("index.yaml", lark, "")
		f.apply("--distro", "kinglet")

		f.unset(before)
		f.set("paused: {" + releaseReconfigure + ": after}")
		f.production.Requests()
		f.runJob(0, f.production, "lark_reconfigure-jobs")

		for _, write := range writesTo(f.production) {
			if strings.Contains(write, "/job/K") {
				t.Errorf("the job sent %s", write)
			}
		}
		f.wantDisabled("lark_rosdistro-cache")
	})
}

// stallOnCache runs a command whose download of the cache lasts until meanwhile has returned.
func (f *runningFarm) stallOnCache(meanwhile func(), command func()) {
	var armed atomic.Bool
	stalled := make(chan struct{})
	resume := make(chan struct{})
	files := http.FileServer(http.Dir(filepath.Join(f.dir, "rosdistro")))
	web := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if armed.CompareAndSwap(true, false) {
			close(stalled)
			<-resume
		}
		files.ServeHTTP(w, r)
	}))
	f.t.Cleanup(web.Close)
	f.edit("rosdistro/index.yaml", "kinglet-cache.yaml", web.URL+"/kinglet-cache.yaml")
	f.apply()

	armed.Store(true)
	go func() {
		defer close(resume)
		<-stalled
		meanwhile()
	}()
	command()
}

func TestAStalledApplyDoesNotUndoAPause(t *testing.T) {
	f := newRunningFarm(t)
	pause := func() {
		f.set(freeze)
		f.apply()
	}

	f.stallOnCache(pause, func() { f.apply() })

	f.wantDisabled(syncToMain, bringupOnAMD)
}

func TestAStalledTriggerSeesAPause(t *testing.T) {
	f := newRunningFarm(t)
	pause := func() {
		f.set(`paused: {"Ksrc_*__rover_msgs__*": a freeze, Krel_import-package: a freeze}`)
		f.apply()
		f.production.Requests()
	}

	f.stallOnCache(pause, func() { rosfarm(t, 0, "trigger", f.index, "--missing-only") })

	wantNoWriteTo(t, f.production)
}
