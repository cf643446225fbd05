package release

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gofrs/flock"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/cache"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/lint"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

const ownFile = "rosdistro/test/distribution.yaml"

// wantSound checks the farm as validate does with --fetch and --rosdep, and its cache as cache check does.
func (r *rig) wantSound() *config.Distribution {
	r.Helper()
	opts := config.Options{KeepSources: true, Rosdep: []string{r.farm + "/rosdep"}}
	farm := ft.Must(config.Load(r.Context(), r.farm, opts))(r)
	same(r.T, []string{}, ft.Must(cache.Check(r.Context(), farm.Distributions[0], ""))(r).Reasons)

	plan := ft.Must(planner.Make(farm, planner.Filter{}))(r)
	inspected := ft.Must(cache.Inspect(r.Context(), farm, lint.Requests(plan), cache.InspectOptions{}))(r)
	same(r.T, "", warningsOf(plan, ft.Must(planner.Make(inspected, planner.Filter{}))(r)))
	return farm.Distributions[0]
}

func TestTheLifeOfAFarm(t *testing.T) {
	ft.Long(t)
	t.Parallel()
	r := newRig(t)
	packageIn(".", "driver 1.0.0 official boost nothing test_depend=suite conflict=old_driver", ft.Files{
		"run": "#!/bin/sh",
		"CHANGELOG.rst": "2.0.0 (2026-02-01)\n------------------\n* Later\n\n" +
			"1.0.0 (2026-01-01)\n------------------\n* First\n",
		"debian/postinst": "#!/bin/sh",
		"debian/control":  "Source: driver",
	}).Commit(t, r.src+"/driver")
	commit := strings.TrimSpace(ft.Git(t, r.src+"/driver", "rev-parse", "HEAD"))
	r.write(packageIn("robot/app", "app 0.2.0 driver", nil))
	r.write(packageIn("robot/suite", "suite 1.0.0", ft.Files{"debian/rules.em": "# for @(Package)\n"}))
	r.edit(ownFile, "repositories: {}", "repositories:\n  # ours\n  app:\n    status: developed # by us")
	sources := ft.ReadFiles(t, r.src)

	result := r.wantReleases("app 0.2.0-1: new", "driver 1.0.0-1: new", "suite 1.0.0-102: a fork of the official 1.0.0-2")
	same(t, sources, ft.ReadFiles(t, r.src))
	ft.Contains(t, describe(result.Warnings), "bloom's packaging replaces debian/control;")
	d := r.wantSound()
	same(t, "1.0.0-2", d.Contents.Packages["suite_core"].Release.Version)
	ft.Contains(t, ft.ReadFiles(t, r.farm)[ownFile], "# ours\n", "# by us\n")

	const tag = "debian/ros-test-driver_1.0.0-1_noble"
	ft.Contains(t, r.show("driver", tag, "debian/control"),
		"libboost-dev, ros-test-official, ros-test-suite <!nocheck>, ros-test-ros-workspace\n",
		"Conflicts: ros-test-old-driver\n")
	ft.Contains(t, r.show("driver", tag, "debian/changelog"), "(1.0.0-1noble) noble",
		"* First\n  * Released from commit "+commit+".")
	ft.Contains(t, r.show("driver", tag, "debian/gbp.conf"), "upstream-tag=release/test/driver/1.0.0-1")
	ft.Contains(t, r.show("driver", tag, "debian/postinst"), "#!/bin/sh")
	ft.Contains(t, r.show("app", "debian/ros-test-app_0.2.0-1_noble", "debian/control"), ", ros-test-driver,")
	ft.Contains(t, r.show("suite", "debian/ros-test-suite_1.0.0-102_noble", "debian/rules"), "# for ros-test-suite")

	// A commit that changes no file releases nothing.
	ft.Files{}.Commit(t, r.src+"/driver")
	before := ft.ReadFiles(t, r.farm)
	same(t, 3, len(r.wantReleases().Unchanged))
	same(t, before, ft.ReadFiles(t, r.farm))

	// Neither does a move, and the URLs follow it.
	ft.OK(t, os.Rename(r.farm, r.dir+"/moved"))
	r.farm = r.dir + "/moved"
	result, _ = r.release(Request{Paths: []string{r.src + "/robot"}})
	same(t, []string{"driver", "app", "suite"}, result.Relocated)
	ft.Contains(t, result.Text("farm"), "still released: driver.", "rosfarm release farm --remove driver")
	r.wantSound()

	r.write(ft.Files{"driver/run": "#!/bin/sh\nnew"})
	r.write(packageIn("robot/app", "app 0.1.0 driver", nil))
	result = r.wantReleases("app 0.1.0-1: a new version", "driver 1.0.0-2: its files changed")
	ft.Contains(t, describe(result.Warnings), "app goes down from 0.2.0-1 to 0.1.0-1")
	ft.Contains(t, result.Text("farm"), "with uncommitted changes")
	ft.Contains(t, r.show("driver", "release/test/driver/1.0.0-2", "run"), "new")
	ft.Contains(t, r.show("driver", "debian/ros-test-driver_1.0.0-2_noble", "run"), "new")
	ft.Git(t, r.farm+"/releases/driver.git", "fsck", "--strict")

	r.wantRefusal(Request{Remove: []string{"driver"}}, "app depends on driver")
	r.wantRefusal(Request{Remove: []string{"ap"}}, `did you mean "app"`)
	r.wantRefusal(Request{Remove: []string{"app"}, Paths: []string{r.src}}, "both removed and released")
	r.release(Request{Remove: []string{"suite", "app"}})
	d = r.wantSound()
	same(t, "1.0.0-2", d.Contents.Packages["suite"].Release.Version)
	same(t, "developed", d.Contents.Repository("app").Status.Status)

	// No version is used twice, and a dry run writes nothing.
	before = ft.ReadFiles(t, r.farm)
	r.write(ft.Files{"robot/suite/COLCON_IGNORE": ""})
	_, releases := r.release(Request{Paths: []string{r.src}, DryRun: true})
	same(t, []string{"app 0.1.0-2: new"}, releases)
	same(t, before, ft.ReadFiles(t, r.farm))

	r.edit(settingsFile, "# release_url: https://git.example.org", "release_url: http://127.0.0.1:9")
	r.release(Request{})
	ft.Contains(t, ft.ReadFiles(t, r.farm)[ownFile], "url: http://127.0.0.1:9/releases/driver.git")
	same(t, "", describe(ft.Plan(t, r.farm).Farm.Warnings))
}

func TestAllProblemsAreReportedAtOnce(t *testing.T) {
	t.Parallel()
	r := newRig(t)
	for folder, description := range map[string]string{
		"unknown": "unknown 1.0.0 test_depend=bost",
		"pip":     "pip 1.0.0 torch",
		"capital": "MyPkg 1.0.0",
		"version": "version 1.0",
		"twin1":   "twin 1.0.0",
		"twin2":   "twin 1.0.0",
		"core":    "suite_core 1.0.0 official",
	} {
		r.write(packageIn(folder, description, nil))
	}
	r.write(packageIn("odd", "odd 1.0.0 export=<build_type>scons</build_type>", nil))

	r.wantRefusal(Request{Paths: []string{r.src}},
		"unknown/package.xml:7: unknown depends on bost", `did you mean "boost"`,
		"pip/package.xml:7: pip depends on torch", "is for pip",
		"capital/package.xml:2: dpkg refuses ros-test-MyPkg",
		"version/package.xml:3:",
		"twin2/package.xml:2: the package twin is also in",
		"cycle", "official", "suite_core",
		"bloom cannot package odd: Build type 'scons' is not supported",
		ownRulesFile)
}

func TestTheCopiesAreRenewedForAnUnknownKey(t *testing.T) {
	ft.Long(t)
	t.Parallel()
	r := newRig(t)
	r.write(packageIn("a", "a 1.0.0 newcomer eigen boost", nil))
	ft.OK(t, baseFiles("newcomer").Edit("base/rules.yaml", "nothing:", "eigen:").WriteTo(r.dir))

	same(t, true, r.wantReleases("a 1.0.0-1: new").Refreshed)
	r.wantSound()

	// From then on the copies do, and one's own rules win over them.
	ft.OK(t, os.RemoveAll(r.dir+"/base"))
	ft.OK(t, ft.Files{ownRulesFile: "boost: {ubuntu: [our-boost]}"}.WriteTo(r.farm))
	r.wantReleases("a 1.0.0-2: its platforms or rosdep rules changed")
	ft.Contains(t, r.show("a", "debian/ros-test-a_1.0.0-2_noble", "debian/control"), "our-boost")

	r.write(packageIn("a", "a 1.0.0 absent", nil))
	r.wantRefusal(Request{Paths: []string{r.src}}, "a depends on absent")
}

// TestTheChangeSurvivesAnEarlierTarball does as a source job that finds the tarball of the first increment.
func TestTheChangeSurvivesAnEarlierTarball(t *testing.T) {
	ft.Long(t)
	t.Parallel()
	ft.Need(t, "dpkg-source")
	r := newRig(t)
	r.write(packageIn("a", "a 1.0.0", ft.Files{"text": "new\n", "image": "\x00new", "added": "added\n"}))
	r.wantReleases("a 1.0.0-1: new")

	ft.OK(t, packageIn("a-1.0.0", "a 1.0.0", ft.Files{"text": "old\n", "image": "\x00old", "deleted": "x\n"}).WriteTo(r.dir))
	ft.Run(t, r.dir, "tar", "czf", "ros-test-a_1.0.0.orig.tar.gz", "a-1.0.0")
	ft.Git(t, r.dir, "clone", "--quiet", "--depth=1", "--branch=debian/ros-test-a_1.0.0-1_noble",
		"file://"+r.farm+"/releases/a.git", "clone")
	ft.Run(t, r.dir, "dpkg-source", "--build", "clone")
	ft.Run(t, r.dir, "dpkg-source", "--extract", "ros-test-a_1.0.0-1noble.dsc", "built")

	ft.OK(t, errors.Join(os.RemoveAll(r.dir+"/built/debian"), os.RemoveAll(r.dir+"/built/.pc")))
	same(t, ft.ReadFiles(t, r.src+"/a"), ft.ReadFiles(t, r.dir+"/built"))
}

func TestAFarmInsideAPackage(t *testing.T) {
	r := newRig(t)
	ft.OK(t, packageIn(".", "a 1.0.0", nil).WriteTo(r.dir))
	w := &workspace{problems: &diag.List{}, farm: r.farm}
	pkg := &source{realDir: r.dir}

	ft.OK(t, os.RemoveAll(r.dir+"/base"))
	ft.OK(t, w.collect(t.Context(), pkg))
	same(t, 1, len(pkg.content))

	pkg.realDir = r.farm
	ft.Contains(t, w.collect(t.Context(), pkg), "give the farm a folder of its own")
}

func TestOneReleaseAtATime(t *testing.T) {
	r := newRig(t)
	lock := flock.New(filepath.Join(r.farm, settingsFile))
	ft.OK(t, lock.Lock())
	defer lock.Close()
	r.wantRefusal(Request{}, "another release is running")
}

func TestAStageThatFailsOrIsInterruptedIsUndone(t *testing.T) {
	interrupted, interrupt := context.WithCancel(t.Context())
	interrupt()

	for _, ctx := range []context.Context{t.Context(), interrupted} {
		farm := t.TempDir()
		before := ft.Files{"b": "old", "z/in_the_way": ""}
		ft.OK(t, before.WriteTo(farm))

		s := ft.Must(newStage(farm))(t)
		for _, name := range []string{"a/new", "b", "c", "z"} {
			ft.OK(t, s.write(name, []byte("new")))
		}
		if s.commit(ctx) == nil {
			t.Error("the stage was committed")
		}
		s.discard()
		same(t, before, ft.ReadFiles(t, farm))
		same(t, 2, len(ft.Must(os.ReadDir(farm))(t)))
	}
}
