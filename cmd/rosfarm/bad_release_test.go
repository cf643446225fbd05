package main

import (
	"strings"
	"testing"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

const exampleCache = "rosdistro/kinglet-cache.yaml"

// releaseCycle makes rover_driver and rover_bringup depend on each other.
func (f *runningFarm) releaseCycle() {
	f.edit(exampleCache, "<depend>rover_msgs</depend>", "<depend>rover_msgs</depend><depend>rover_bringup</depend>")
}

func TestCycleStopsOnlyItsPackages(t *testing.T) {
	const warning = "its packages and their dependants are held"
	f := newRunningFarm(t)
	f.apply()
	f.releaseCycle()

	out := f.runJob(0, f.production, releaseTrigger)
	ft.Contains(t, out, warning, "start "+msgsSource)
	if strings.Contains(out, "start Kbin_uN64__rover_driver") {
		t.Errorf("a package on the cycle was started:\n%s", out)
	}

	ft.Contains(t, f.runJob(0, f.production, "Krel_release-status-page"), warning)

	// The repository is empty, so the answer is no. Held packages still count as planned.
	ft.Contains(t, f.runJob(2, f.production, "Krel_sync-packages-to-testing_noble_amd64"), warning, "0 of 5")
}

func TestReconfigureJobsApplyTheRestOfACycleAndFail(t *testing.T) {
	forOldAndNewJobs(t, func(t *testing.T, f *runningFarm) {
		f.apply()
		held := f.config(bringupOnAMD)
		f.releaseCycle()
		f.raiseTimeout()

		// A person's apply refuses the farm, as it always has.
		f.production.Requests()
		ft.Contains(t, rosfarm(t, 1, "apply", f.index), "--skip-cycles")
		wantNoWriteTo(t, f.production)

		for _, job := range []string{distroReconfigure, releaseReconfigure} {
			ft.Contains(t, f.runJob(1, f.production, job), "error: rover_", "is on a dependency cycle")
		}
		ft.Contains(t, f.config("Kbin_uN64__rover_msgs__ubuntu_noble_amd64__binary"), longerTimeout)
		f.wantEnabled(bringupOnAMD)
		if f.config(bringupOnAMD) != held {
			t.Error("a held job was changed")
		}

		f.runJob(0, f.production, "Kdev_reconfigure-jobs")
		f.set("skip_cycles: true")
		f.runJob(0, f.production, distroReconfigure)
	})
}

// loseLidarDriver takes its manifest out of the cache.
func (f *runningFarm) loseLidarDriver() { f.edit(exampleCache, "  lidar_driver: |", "  forgotten: |") }

func TestNothingIsEnabledThroughAGapInTheCache(t *testing.T) {
	f := newRunningFarm(t)
	f.apply()
	f.loseLidarDriver()
	f.raiseTimeout()

	ft.Contains(t, f.apply(), "not enabled: it depends on lidar_driver")
	f.runJob(0, f.production, distroReconfigure)
	f.runJob(0, f.production, releaseReconfigure)

	f.wantDisabled(bringupOnARM)
	f.wantEnabled(bringupOnAMD)
	ft.Contains(t, f.config(bringupOnAMD), longerTimeout)
	ft.Contains(t, rosfarm(t, 0, "why", f.index, bringupOnARM), "held: depends on lidar_driver", "unsure")
}

// The job was disabled before the blacklist reached it, so its marker does not say that it is.
func TestUnsureJobThatWasDisabledByHandIsNotEnabled(t *testing.T) {
	f := newRunningFarm(t)
	f.edit("kinglet/release-build.yaml", "- lidar_sdk", "- unknown")
	f.apply()
	f.disable(bringupOnARM)
	f.edit("kinglet/release-build.yaml", "- unknown", "- lidar_sdk")
	f.loseLidarDriver()

	f.runJob(0, f.production, releaseReconfigure)
	f.wantDisabled(bringupOnARM)

	ft.Contains(t, f.apply(), "not enabled: it depends on lidar_driver")
	f.wantDisabled(bringupOnARM)
}

func TestUnsureJobIsCreatedOnlyWhenTheGapIsFilled(t *testing.T) {
	f := newRunningFarm(t)
	f.loseLidarDriver()

	ft.Contains(t, f.apply(), "not created: it depends on lidar_driver")
	if _, created := f.production.Jobs()[bringupOnARM]; created {
		t.Errorf("%s was created", bringupOnARM)
	}
	f.wantEnabled(bringupOnAMD) // no list could exclude it there

	f.edit(exampleCache, "  forgotten: |", "  lidar_driver: |")
	f.runJob(0, f.production, distroReconfigure)
	f.wantDisabled(bringupOnARM)
}

func TestUnsureJobThatRunsIsKeptUpToDate(t *testing.T) {
	f := newRunningFarm(t)
	f.edit("kinglet/release-build.yaml", "- lidar_sdk", "- spare")
	f.edit("rosdistro/kinglet/distribution.yaml", "[lidar_driver, lidar_sdk]", "[lidar_driver, lidar_sdk, spare]")
	f.apply()
	f.loseLidarDriver()
	f.raiseTimeout()

	f.runJob(0, f.production, distroReconfigure)

	ft.Contains(t, rosfarm(t, 0, "why", f.index, bringupOnARM), "unsure")
	f.wantEnabled(bringupOnARM)
	ft.Contains(t, f.config(bringupOnARM), longerTimeout)
}

// renameLidarSDK merges a release that the cache does not have yet.
func (f *runningFarm) renameLidarSDK() {
	const distribution = "rosdistro/kinglet/distribution.yaml"
	f.edit(distribution, "[lidar_driver, lidar_sdk]", "[lidar_core, lidar_driver]")
	f.edit(distribution, "0.4.0-2", "0.5.0-1")
}

func TestAnUncachedRenameEnablesAndDeletesNothing(t *testing.T) {
	f := newRunningFarm(t)
	f.apply()
	before := f.production.Jobs()
	f.renameLidarSDK()

	rosfarm(t, 0, "apply", f.index, "--prune")
	f.runJob(0, f.production, releaseReconfigure)

	after := f.production.Jobs()
	for name, job := range before {
		now, kept := after[name]
		if !kept || now.Disabled != job.Disabled {
			t.Errorf("%s: kept is %v, and disabled went from %v to %v", name, kept, job.Disabled, now.Disabled)
		}
	}
	ft.Contains(t, rosfarm(t, 0, "why", f.index, bringupOnARM),
		"depends on lidar_driver, which needs lidar_sdk, and the release that drops lidar_sdk is not in the cache yet")
}
