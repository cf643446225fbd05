// Package machine tests rosfarm with random sequences of what can happen to a farm.
// It knows the product only by its command line, its jobs' XML, and what it does to
// files and servers. The checks never ask the planner: they know from the edits what
// the files ask for.
//
// There are two kinds of sequence. In those of admins_*.go, people edit and apply two
// farms on two controllers. Those of loop_*.go take one farm's releases through the cache,
// the builds and the syncs to main. The other files serve both, and every run of either
// kind must pass checks.go.
package machine

import (
	"context"
	"flag"
	"fmt"
	"io"
	"net/http/httptest"
	"runtime/debug"
	"testing"

	"pgregory.net/rapid"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// Program carries out a command line of rosfarm, and returns its exit code.
type Program func(ctx context.Context, args []string, stdout, stderr io.Writer) int

// Test plays the stories, and a few random sequences of each kind. -rapid.checks=N
// plays N of each kind, and -rapid.seed=0 draws new ones.
func Test(t *testing.T, program Program) {
	ft.Need(t, append([]string{"sh"}, stepTools...)...)
	setUnlessGiven(t, "rapid.seed", "1")
	setUnlessGiven(t, "rapid.nofailfile", "true")

	// With so small a heap, collecting garbage as often as usual would take a third of the time.
	defer debug.SetGCPercent(debug.SetGCPercent(400))

	t.Run("stories", func(t *testing.T) {
		l := newLab(t, program)
		l.play(&transcript{T: t}, tellAdminsStory)
		l.require(adminsEvents)
		clear(l.reached)

		for _, story := range stories {
			l.play(&transcript{T: t}, story.tell)
		}
		l.require(loopEvents())
		l.report()
	})

	t.Run("admins", func(t *testing.T) {
		setUnlessGiven(t, "rapid.checks", "4")
		setUnlessGiven(t, "rapid.steps", "10")
		newLab(t, program).playRandom(playAdmins, adminsEvents)
	})

	t.Run("loop", func(t *testing.T) {
		setUnlessGiven(t, "rapid.checks", "2")
		setUnlessGiven(t, "rapid.steps", "7")
		newLab(t, program).playRandom(playLoop, loopEvents())
	})
}

// transcript keeps a story's log to itself unless the story fails, as rapid does with a sequence's.
type transcript struct {
	*testing.T
	log lines
}

func (t *transcript) Logf(format string, args ...any) { t.log.add(format, args...) }

func (t *transcript) Fatalf(format string, args ...any) {
	t.Helper()
	t.T.Fatalf("%s\n%s", &t.log, fmt.Sprintf(format, args...))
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

// lab is what all sequences of a kind share, so that each is cheap.
type lab struct {
	test    *testing.T
	program Program
	servers [2]*jenkinstest.Server
	// listeners are all the servers that rosfarm may call.
	listeners []*httptest.Server
	empty     jenkinstest.Backup
	folders   [2]*farmFolder
	steps     *stepRecorder
	host      *host
	// adminsStarts holds the controllers as they are after each scenario's first runs.
	adminsStarts map[scenario][2]siteBackup
	loopStarts   map[setting]loopStart
	tally
}

func newLab(t *testing.T, program Program) *lab {
	t.Setenv("HOME", t.TempDir())
	for _, name := range []string{"JENKINS_USER", "JENKINS_TOKEN", "JENKINS_URL", "JOB_NAME", "BUILD_NUMBER"} {
		t.Setenv(name, "")
	}

	l := &lab{
		test:         t,
		program:      program,
		steps:        newStepRecorder(t),
		adminsStarts: map[scenario][2]siteBackup{},
		loopStarts:   map[setting]loopStart{},
		host:         newHost(),
		tally:        newTally(),
	}
	for i := range l.servers {
		l.servers[i] = jenkinstest.New(jenkinstest.Options{RetryAtOnce: true})
		l.listen(l.servers[i].HTTP)
		l.folders[i] = &farmFolder{dir: t.TempDir(), written: ft.Files{}}
	}
	l.listen(l.host.Server)
	l.empty = l.servers[0].Backup()
	return l
}

func (l *lab) listen(server *httptest.Server) {
	l.test.Cleanup(server.Close)
	l.listeners = append(l.listeners, server)
}

// enoughForAll is how many random sequences must reach all the events of their kind.
const enoughForAll = 500

func (l *lab) playRandom(play func(*sequence, *rapid.T), events []event) {
	rapid.Check(l.test, func(rt *rapid.T) {
		l.play(rt, func(s *sequence) { play(s, rt) })
	})
	if l.sequences >= enoughForAll {
		l.require(events)
	}
	l.report()
}

// play plays one sequence, which begins with empty controllers.
func (l *lab) play(t rapid.TB, play func(*sequence)) {
	s := &sequence{lab: l, t: t}
	for i, server := range l.servers {
		server.Restore(l.empty)
		server.Requests()
		s.sites[i] = &site{
			Server: server,
			test:   l.test,
			ownURL: server.URL,
			makers: map[string]string{"view/all": byPerson},
			frozen: map[string]bool{},
			thawed: map[string]bool{},
		}
	}

	l.sequences++
	defer l.recoverFault()
	play(s)
}

// sequence is the state that both kinds of sequence have.
type sequence struct {
	*lab
	t     rapid.TB
	sites [2]*site
	// stalled says that a run is waiting for a download.
	stalled bool
}

func (s *sequence) otherThan(one *site) *site {
	if one == s.sites[0] {
		return s.sites[1]
	}
	return s.sites[0]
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
