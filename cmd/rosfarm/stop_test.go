package main

import (
	"strings"
	"testing"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// frozen are a management, an import and two sync jobs.
var frozen = []string{
	"Krel_trigger-jobs",
	"Krel_import-package",
	"Krel_sync-packages-to-testing_noble_amd64",
	syncToMain,
}

func TestFreezeByHandLasts(t *testing.T) {
	forOldAndNewJobs(t, func(t *testing.T, f *runningFarm) {
		f.apply()
		f.disable(frozen...)
		f.edit("kinglet/release-build.yaml", "farm-admin@", "new-admin@")

		for _, job := range []string{distroReconfigure, releaseReconfigure} {
			ft.Contains(t, f.runJob(0, f.production, job), "disabled by hand", syncToMain)
			f.wantDisabled(frozen...)
		}
		ft.Contains(t, f.config("Krel_trigger-jobs"), "new-admin@")
		f.wantSettled("--keep-disabled")

		f.apply()
		f.wantEnabled(frozen...)
		f.wantSettled()
	})
}

func TestKeepDisabled(t *testing.T) {
	f := newRunningFarm(t)
	f.apply()
	f.disable(syncToMain, bringupOnAMD)
	f.raiseTimeout()
	f.edit("kinglet/release-build.yaml", "- lidar_sdk", "# lidar_sdk")

	f.apply("--keep-disabled")

	f.wantDisabled(syncToMain, bringupOnAMD)
	ft.Contains(t, f.config(bringupOnAMD), longerTimeout)
	f.wantEnabled(bringupOnARM)
}

func TestSelfDisabledJobsAreRetriedNightlyAndOnARelease(t *testing.T) {
	forOldAndNewJobs(t, func(t *testing.T, f *runningFarm) {
		f.apply()
		f.disable(msgsSource, sdkSource)

		// The cache job starts this one on every change.
		f.runJob(0, f.production, distroReconfigure)
		f.wantDisabled(msgsSource, sdkSource)

		f.edit("rosdistro/kinglet/distribution.yaml", "1.2.0-1", "1.2.0-2")
		f.edit("rosdistro/kinglet-cache.yaml", "1.2.0-1", "1.2.0-2")
		f.runJob(0, f.production, distroReconfigure)
		f.wantEnabled(msgsSource)
		f.wantDisabled(sdkSource)

		// One release gives one more try.
		f.disable(msgsSource)
		f.runJob(0, f.production, distroReconfigure)
		f.wantDisabled(msgsSource)

		// Only its timer starts this one.
		ft.Contains(t, f.config(releaseReconfigure), "<spec>0 23 * * *</spec>")
		f.runJob(0, f.production, releaseReconfigure)
		f.wantEnabled(msgsSource, sdkSource)
	})
}

func TestWhatRosfarmDisabledComesBack(t *testing.T) {
	const armSync = "Krel_sync-packages-to-testing_noble_arm64"
	f := newRunningFarm(t)
	f.apply()

	f.edit("kinglet/release-build.yaml", "arm64:", "armhf:")
	f.runJob(0, f.production, distroReconfigure)
	f.wantDisabled(armSync)

	f.edit("kinglet/release-build.yaml", "armhf:", "arm64:")
	f.runJob(0, f.production, distroReconfigure)
	f.wantEnabled(armSync, "Kbin_uNv8__rover_msgs__ubuntu_noble_arm64__binary")
	f.wantSettled()
}

const freeze = `paused: {"Krel_sync-*": release freeze, "Kbin_*__rover_bringup__*": "fills <the> disk"}`

func TestPaused(t *testing.T) {
	const toTesting = "Krel_sync-packages-to-testing_noble_amd64"
	f := newRunningFarm(t)
	f.apply()
	f.disable(syncToMain)

	f.set(freeze)
	f.runJob(0, f.production, distroReconfigure)
	f.wantDisabled(syncToMain, toTesting, bringupOnAMD)
	ft.Contains(t, f.config(toTesting), "paused: release freeze")

	// Its end ends neither a freeze by hand nor a blacklisting.
	f.unset(freeze)
	f.runJob(0, f.production, distroReconfigure)
	f.wantEnabled(toTesting, bringupOnAMD)
	f.wantDisabled(syncToMain, bringupOnARM)

	f.set(freeze)
	f.apply()
	f.wantDisabled(syncToMain, toTesting, bringupOnAMD)
}

func TestPausesAreExplained(t *testing.T) {
	before := newRunningFarm(t)
	f := newRunningFarm(t)
	f.set(freeze)

	ft.Contains(t, rosfarm(t, 0, "why", f.index, syncToMain), "paused: release freeze")
	ft.Contains(t, rosfarm(t, 0, "why", f.index, "rover_bringup"), bringupOnAMD+" (paused: fills <the> disk)")
	ft.Contains(t, rosfarm(t, 0, "plan", f.index), "Paused: Krel_sync-* (3 jobs): release freeze.")
	for _, format := range []string{"json", "markdown", "html"} {
		ft.Contains(t, rosfarm(t, 0, "plan", f.index, "--format", format), "release freeze")
	}
	ft.Contains(t, rosfarm(t, 0, "status", f.index, "--format", "html"), "paused: fills")
	ft.Contains(t, strings.ToLower(rosfarm(t, 0, "diff", before.index, f.index)), "a pause (release freeze)")
}

func TestMistakesInPaused(t *testing.T) {
	tests := []struct {
		setting string
		code    int
		message string
	}{
		{setting: `{"Krel_[": x}`, code: 1, message: "is not a valid pattern"},
		{setting: `{"Krel_*": }`, code: 1, message: "needs a reason"},
		{setting: `["Krel_*"]`, code: 1, message: "paused must be a mapping"},
		{setting: `{sync: x}`, message: `"sync" matches no job`},
		{setting: `{"*": x}`, message: distroReconfigure + " cannot end its own pause"},
	}
	for _, test := range tests {
		f := newRunningFarm(t)
		f.set("paused: " + test.setting)
		ft.Contains(t, rosfarm(t, test.code, "validate", f.index), "index.yaml:", test.message)
	}
}
