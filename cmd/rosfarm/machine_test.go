package main

// The files machine_*_test.go are one test, in which admins and the farms' own
// jobs do random things to two farms on two controllers:
//
//	machine_farm_test.go    a farm's files, and the edits to them
//	machine_moves_test.go   all that can happen
//	machine_run_test.go     a run of rosfarm, with its faults
//	machine_steps_test.go   the command lines that a management job's step makes
//	machine_checks_test.go  what no run may do
//	machine_settle_test.go  what must hold once the edits stop
//
// The checks do not ask the planner. They keep their own record of who
// made each job, and know from the edits which jobs the files ask for.

import (
	"flag"
	"maps"
	"runtime/debug"
	"testing"

	"pgregory.net/rapid"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// TestStateMachine runs a quick share of the sequences. -rapid.checks=N runs N of
// them, and -rapid.seed=0 draws new ones.
func TestStateMachine(t *testing.T) {
	ft.Need(t, "sh")
	setUnlessGiven(t, "rapid.checks", "12")
	setUnlessGiven(t, "rapid.steps", "10")
	setUnlessGiven(t, "rapid.seed", "1")
	setUnlessGiven(t, "rapid.nofailfile", "true")

	// With so small a heap, collecting garbage as often as usual would take a third of the time.
	defer debug.SetGCPercent(debug.SetGCPercent(400))

	l := newLab(t)
	rapid.Check(t, func(rt *rapid.T) {
		w := l.begin(rt)
		rt.Repeat(w.moves())
		w.settle(rt)
	})
	t.Logf("what the runs came to: %v", l.tally)
}

func setUnlessGiven(t *testing.T, name, value string) {
	if !isGiven(name) {
		ft.OK(t, flag.Lookup(name).Value.Set(value))
	}
}

func isGiven(name string) bool {
	given := false
	flag.Visit(func(f *flag.Flag) { given = given || f.Name == name })
	return given
}

// lab is what all sequences share, so that each is cheap.
type lab struct {
	t       *testing.T
	servers [2]*jenkinstest.Server
	empty   jenkinstest.Backup
	folders [2]*farmFolder
	steps   *stepRecorder
	// starts holds the controllers as they are after each scenario's first runs.
	starts map[scenario][2]siteBackup
	// tally counts what happened, to show that the sequences reach what they are meant to.
	tally map[string]int
}

func newLab(t *testing.T) *lab {
	t.Setenv("HOME", t.TempDir())
	for _, name := range []string{"JENKINS_USER", "JENKINS_TOKEN", "JENKINS_URL", "JOB_NAME", "BUILD_NUMBER"} {
		t.Setenv(name, "")
	}

	l := &lab{
		t:      t,
		steps:  newStepRecorder(t),
		starts: map[scenario][2]siteBackup{},
		tally:  map[string]int{},
	}
	for i := range l.servers {
		l.servers[i] = jenkinstest.New(jenkinstest.Options{RetryAtOnce: true})
		t.Cleanup(l.servers[i].HTTP.Close)
		l.folders[i] = &farmFolder{dir: t.TempDir(), written: ft.Files{}}
	}
	l.empty = l.servers[0].Backup()
	return l
}

// The makers of jobs and views that are not farms.
const (
	byPerson       = "a person"
	byRosBuildfarm = "ros_buildfarm"
)

// site is a controller, and what the test knows of it.
type site struct {
	*jenkinstest.Server
	// ownURL is the address that it tells its jobs. A restored copy has the original's.
	ownURL string
	// makers holds who made each job and view, by "job/NAME" or "view/NAME".
	makers map[string]string
	// frozen holds the jobs that were disabled by hand.
	frozen map[string]bool
	// thawed holds those that rosfarm disabled and a person enabled. If the person
	// disables one again, nothing on the controller shows who did it.
	thawed map[string]bool
}

type siteBackup struct {
	items          jenkinstest.Backup
	makers         map[string]string
	frozen, thawed map[string]bool
}

func (s *site) backup() siteBackup {
	return siteBackup{
		items:  s.Backup(),
		makers: maps.Clone(s.makers),
		frozen: maps.Clone(s.frozen),
		thawed: maps.Clone(s.thawed),
	}
}

func (s *site) restore(b siteBackup) {
	s.Restore(b.items)
	s.makers = maps.Clone(b.makers)
	s.frozen = maps.Clone(b.frozen)
	s.thawed = maps.Clone(b.thawed)
}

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

// oneIn is true about once in n draws, n being a power of two. It tosses coins,
// because rapid favours the ends of a range.
func oneIn(rt *rapid.T, n int, label string) bool {
	for ; n > 1; n /= 2 {
		if !rapid.Bool().Draw(rt, label) {
			return false
		}
	}
	return true
}

// world is the state of one sequence.
type world struct {
	*lab
	scenario scenario
	sites    [2]*site
	farms    [2]*modelFarm
}

// begin returns a world in which both farms have been applied.
func (l *lab) begin(rt *rapid.T) *world {
	w := &world{lab: l, scenario: drawScenario(rt)}
	rt.Logf("%+v", w.scenario)
	for i, server := range l.servers {
		server.Restore(l.empty)
		w.sites[i] = &site{
			Server: server,
			ownURL: server.URL,
			makers: map[string]string{"view/all": byPerson},
			frozen: map[string]bool{},
			thawed: map[string]bool{},
		}
	}
	w.farms = w.newFarms()

	start, known := l.starts[w.scenario]
	if !known {
		start = w.applyFirst(rt)
		l.starts[w.scenario] = start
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

func (w *world) applyFirst(rt *rapid.T) [2]siteBackup {
	for _, s := range w.sites {
		w.describe(s, "someones-job", byPerson)
		w.describe(s, ft.Source("retired_long_ago"), byRosBuildfarm)
	}

	runs := []invocation{adminApply(w.farms[0]), adminApply(w.farms[1])}
	if w.scenario.second == forStaging {
		runs = append(runs, adminApply(w.farms[0], "--timezone=CET").on(w.sites[1]))
	}
	for _, r := range runs {
		if result := w.run(rt, r); result.code != exitSuccess {
			rt.Fatalf("the first run failed:\n%s", result.output)
		}
	}
	return [2]siteBackup{w.sites[0].backup(), w.sites[1].backup()}
}
