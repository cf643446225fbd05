package machine

import (
	"maps"

	"pgregory.net/rapid"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// setting is what stays the same during a sequence of the loop.
type setting struct {
	// rebuilds is abi_incompatibility_assumed.
	rebuilds bool
	// buildsOnly gives app a build dependency only, so that no import removes it.
	buildsOnly bool
	// keepsVersions makes the repositories keep a package's earlier releases beside the last one.
	keepsVersions bool
	// needsAll makes the sync criteria ask for every package, and not just for one.
	needsAll bool
	// unbuilt begins with empty repositories. Otherwise main has lidar and app.
	unbuilt bool
	// split gives the farm a source build file on the second controller.
	split bool
}

func drawSetting(rt *rapid.T) setting {
	return setting{
		rebuilds:      !oneIn(rt, 4, "no rebuilds"),
		buildsOnly:    oneIn(rt, 2, "a build dependency"),
		keepsVersions: oneIn(rt, 4, "keeps versions"),
		needsAll:      oneIn(rt, 4, "needs all packages"),
		unbuilt:       oneIn(rt, 4, "unbuilt"),
		split:         oneIn(rt, 4, "two controllers"),
	}
}

// loop is a sequence in which one farm takes releases to main unattended. The test
// plays Jenkins' queue, the agents and the repository host.
type loop struct {
	*sequence
	setting setting
	farm    *loopFarm

	// history holds all the releases of each repository, by number.
	history map[string][]release
	// latest is the repository that was released last.
	latest string
	flaws  map[release]flaw
	stages map[stageName]stage
	// clock counts the binary builds.
	clock int
	// underway holds what each running build will upload, unless it fails.
	underway map[string]deb
	// meddled says that a job has been disabled or deleted by hand.
	meddled bool
	// logs holds what rosfarm said in the last build of each job.
	logs map[string]string
}

// loopStart is the world after the first runs in one setting.
type loopStart struct {
	sites  [2]siteBackup
	served ft.Files
	cache  publishedCache
	stages map[stageName]stage
	clock  int
}

// playLoop plays one random sequence.
func playLoop(s *sequence, rt *rapid.T) {
	w := beginLoop(s, drawSetting(rt))
	rt.Repeat(w.moves())
	w.settle(rapid.Bool().Draw(rt, "helpful admins"))
}

// beginLoop returns a farm that has its cache and its jobs.
func beginLoop(s *sequence, setting setting) *loop {
	s.t.Logf("%+v", setting)
	w := &loop{
		sequence: s,
		setting:  setting,
		farm: &loopFarm{
			whereabouts: whereabouts{id: "loop", folder: s.folders[0], home: s.sites[0]},
			setting:     setting,
			hostURL:     s.host.URL,
			released:    catalogue{},
			changed:     map[string]bool{},
			targets:     []target{nobleAMD},
			jobFlags:    "--prune",
			timeout:     100,
		},
		history:  map[string][]release{},
		flaws:    map[release]flaw{},
		stages:   cloneStages(nil),
		underway: map[string]deb{},
		logs:     map[string]string{},
	}
	if setting.split {
		w.farm.second = s.sites[1]
	}
	w.host.reset(ft.Files{})
	w.release(lidar, flawless)
	w.release(app, flawless)
	clear(w.farm.changed)

	start, known := w.loopStarts[setting]
	if !known {
		start = w.runFirst()
		w.loopStarts[setting] = start
	}
	for i, site := range w.sites {
		site.restore(start.sites[i])
	}
	w.host.reset(start.served)
	w.farm.cache = start.cache
	w.stages = cloneStages(start.stages)
	w.clock = start.clock
	clear(w.logs)
	return w
}

// runFirst applies the management jobs, and leaves the rest to them.
func (w *loop) runFirst() loopStart {
	// What is reached here is no merit of the sequence.
	reached := maps.Clone(w.reached)
	defer func() { w.reached = reached }()

	w.provide(nobleAMD, stageNames...)
	w.run(adminApply(w.farm, "--kind=manage"))
	w.fire(cacheJob)
	w.work("")
	if !w.setting.unbuilt {
		w.settle(true)
	}

	return loopStart{
		sites:  [2]siteBackup{w.sites[0].backup(), w.sites[1].backup()},
		served: w.host.snapshot(),
		cache:  w.farm.cache,
		stages: w.stages,
		clock:  w.clock,
	}
}
