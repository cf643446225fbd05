package machine

// story is a sequence of the loop that is written out. Together the stories reach
// all of [loopEvents], which a few random sequences would not. They assert nothing
// themselves: every step passes the same checks as in a random sequence.
type story struct {
	name    string
	setting setting
	play    func(*loop)
}

func (story story) tell(s *sequence) {
	s.t.Logf("the story: %s", story.name)
	story.play(beginLoop(s, story.setting))
}

var withRebuilds = setting{rebuilds: true, buildsOnly: true}

var stories = []story{
	{name: "the plan leaves testing behind", setting: withRebuilds, play: func(w *loop) {
		w.pause("Tbin_*__app__*")
		w.release(lidar, flawless)
		w.catchUp("")
		w.rollBack(lidar)
		w.start(gateJob)
		w.release(lidar, flawless)
		w.start(gateJob)
		w.farm.blacklisted = sdk
		w.start(gateJob)
		w.farm.blacklisted = ""
		w.settle(true)
	}},
	{name: "a withdrawal overtakes a sync", setting: withRebuilds, play: func(w *loop) {
		w.release(app, binariesFail)
		w.release(tool, flawless)
		w.catchUp(mainSync)
		w.withdraw(tool)
		w.work("")
		w.settle(false)
	}},
	{name: "a rollback of what main has", setting: withRebuilds, play: func(w *loop) {
		w.release(app, flawless)
		w.catchUp("")
		w.delete(importJob)
		w.remove(sdk, nobleAMD)
		w.start(nobleAMD.testingSync())
		w.rollBack(app)
		w.settle(false)
	}},
	{name: "half a release stays beside its rollback", setting: setting{keepsVersions: true}, play: func(w *loop) {
		w.release(lidar, lastFails)
		w.catchUp("")
		w.start(mainSync)
		w.rollBack(lidar)
		w.settle(false)
	}},
	{name: "a target comes and goes", setting: withRebuilds, play: func(w *loop) {
		w.toggleTarget(jammyAMD)
		w.toggleTarget(nobleARM)
		w.provide(nobleARM, stageNames...)
		w.release(tool, flawless)
		w.catchUp("*_sync-*")
		w.fire(statusJob.of(jammyAMD))
		w.fireEach(missedTrigger)
		w.work("*_sync-*")
		w.remove(sdk, nobleARM)
		w.toggleTarget(jammyAMD)
		w.work("")
		w.settle(false)
	}},
	{name: "the cache in trouble", setting: withRebuilds, play: func(w *loop) {
		w.farm.blacklisted = sdk
		w.fire(distroReconfigure)
		w.rename(unfetchable)
		w.release(tool, flawless)
		w.catchUp("*_sync-*")
		w.cutOffCache()
		w.takeDown(archivesFolder)
		w.fire(cacheJob)
		w.takeDown("")
		w.release(lidar, flawless)
		w.fire(cacheJob)
		w.release(tool, unfetchable)
		w.settle(false)
	}},
	{name: "freezes on two controllers", setting: setting{split: true, unbuilt: true}, play: func(w *loop) {
		w.freeze(importJob)
		w.overlap(1)
		w.fireEach(sourcesTrigger)
		w.pause(nobleAMD.testingSync())
		w.start(nobleAMD.testingSync())
		w.runNow(build{job: distroReconfigure, mishap: mishap{kind: killedBeforeWrite}})
		w.applyDespite(heldLock, w.farm.second)
		w.settle(false)
	}},
}
