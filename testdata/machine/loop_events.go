package machine

import "fmt"

// What the loop can come to.
const (
	aCacheWithAGap             event = "a cache that lacks a manifest"
	aCacheWithAnEarlierRelease event = "a cache that keeps an earlier release"
	aCacheRepaired             event = "a cache that replaces a damaged one"
	aFailedBuild               event = "a build that fails"
	anImport                   event = "an import"
	aDroppedTarget             event = "a dropped target"
	aJobDeletedByHand          event = "a job that is deleted by hand"
	aJobMeetsAnOutage          event = "a job that fails in an outage"
	overlappingRuns            event = "a run while another stalls"
	aControllerOutOfReach      event = "a run that serves one controller of two"
	aTriggerMeetsAPause        event = "a trigger behind a paused job"
	aTriggerMeetsAStaleCache   event = "a trigger with a stale cache"
	aTriggerWithoutAnIndex     event = "a trigger that serves others while a target has no index"
	aPageWithoutAnIndex        event = "a status page while a target has no index"
	aSyncMeetsAPause           event = "a sync to testing whose pause is not yet applied"
	aSyncByHand                event = "a sync to main by hand"
	anAutomaticSync            event = "an automatic sync to main"
	aSyncStoppedLate           event = "an automatic sync that its second check stops"
	aSyncPastABrokenRelease    event = "an automatic sync that leaves a broken release behind"
	restInMain                 event = "rest with a package in main"
	restBehindAnObstacle       event = "rest with a package behind an obstacle"
	restBesideAHigherVersion   event = "rest with a package beside a higher version"
	restAfterARefusal          event = "rest with a package whose sync is refused"
)

// averted is the event of an automatic sync that would do the harm.
func (h harm) averted() event { return event("a sync by which " + fmt.Sprintf(string(h), "X", "T")) }

// loopEvents returns all that the loop's sequences must reach.
func loopEvents() []event {
	events := []event{
		aCacheWithAGap, aCacheWithAnEarlierRelease, aCacheRepaired, aFailedBuild, anImport, aDroppedTarget, aJobDeletedByHand,
		aJobMeetsAnOutage, overlappingRuns, aControllerOutOfReach, aKilledRun, aDeletion, anEnabling, aFreezeMet,
		aTriggerMeetsAPause, aTriggerMeetsAStaleCache, aTriggerWithoutAnIndex, aPageWithoutAnIndex,
		aSyncMeetsAPause, aSyncByHand, anAutomaticSync, aSyncStoppedLate, aSyncPastABrokenRelease,
		restInMain, restBehindAnObstacle, restBesideAHigherVersion, restAfterARefusal,
	}
	for _, h := range harms {
		events = append(events, h.averted())
	}
	return events
}
