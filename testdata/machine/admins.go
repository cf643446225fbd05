package machine

import (
	"pgregory.net/rapid"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// scenario is how a sequence begins. The first farm is on the first controller.
type scenario struct {
	// names is how many of the farms have a name.
	names int
	// second is what the second controller is for.
	second string
	// rivals gives both farms the same distribution, and so the same job names.
	rivals bool
	// large gives the first farm so many jobs that one target is less than a tenth of them.
	// Its files have a typo in that target.
	large bool
	// jobFlags are the farms' reconfigure_args.
	jobFlags string
}

// What the second controller is for.
const (
	forSecondFarm = "the second farm"
	forStaging    = "staging of the first farm"
	forCopy       = "a copy of the first controller, with that one's URL in its settings"
)

func drawScenario(rt *rapid.T) scenario {
	s := scenario{
		names:    rapid.IntRange(0, 2).Draw(rt, "farms with a name"),
		second:   rapid.SampledFrom([]string{forStaging, forSecondFarm, forCopy}).Draw(rt, "second controller"),
		large:    oneIn(rt, 128, "large"),
		jobFlags: drawJobFlags(rt),
	}
	s.rivals = s.names == 2 && oneIn(rt, 2, "rivals")
	return s
}

// admins is a sequence in which admins do random things to two farms on two controllers.
type admins struct {
	*sequence
	scenario scenario
	farms    [2]*adminsFarm
	// edited holds the jobs that a person has edited behind the marker, on either controller.
	edited map[string]bool
}

// playAdmins plays one random sequence.
func playAdmins(s *sequence, rt *rapid.T) {
	w := beginAdmins(s, drawScenario(rt))
	rt.Repeat(w.moves())
	w.settle(rt)
}

// tellAdminsStory plays a sequence that reaches all of [adminsEvents].
func tellAdminsStory(s *sequence) {
	w := beginAdmins(s, scenario{names: 2, second: forStaging, jobFlags: "--prune"})
	farm := w.farms[0]

	farm.home.freeze(ft.Binary("a"))
	farm.timeout++
	killed := adminApply(farm, "--keep-disabled")
	killed.mishap = mishap{kind: killedAfterWrite}
	w.run(killed)

	farm.packages = []string{"a"}
	w.run(adminApply(farm, "--prune", "--max-delete=2"))
	w.settleByJobs(farm)
	w.settleByApply(farm, func(jobs []string) string { return jobs[0] })
}

// beginAdmins applies both farms.
func beginAdmins(s *sequence, scenario scenario) *admins {
	w := &admins{sequence: s, scenario: scenario, edited: map[string]bool{}}
	w.t.Logf("%+v", scenario)
	w.farms = w.newFarms()

	start, known := w.adminsStarts[w.scenario]
	if !known {
		start = w.applyFirst()
		w.adminsStarts[w.scenario] = start
	}
	for i, s := range w.sites {
		s.restore(start[i])
	}

	if w.scenario.second == forCopy {
		w.sites[1].restore(start[0])
		w.sites[1].ownURL = w.sites[0].URL
	}
	if w.scenario.large {
		w.farms[0].typo = sourceTargetTypo
	}
	return w
}

func (w *admins) applyFirst() [2]siteBackup {
	for _, s := range w.sites {
		w.describe(s, "someones-job", byPerson)
		w.describe(s, ft.Source("retired_long_ago"), byRosBuildfarm)
	}

	runs := []invocation{adminApply(w.farms[0]), adminApply(w.farms[1])}
	if w.scenario.second == forStaging {
		runs = append(runs, adminApply(w.farms[0], "--timezone=CET").on(w.sites[1]))
	}
	for _, r := range runs {
		if result := w.run(r); result.code != exitSuccess {
			w.failf("the first run failed:\n%s", result.output)
		}
	}
	return [2]siteBackup{w.sites[0].backup(), w.sites[1].backup()}
}
