package jenkins

import (
	"context"
	"errors"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	"github.com/rosfarm/rosfarm/planner"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// watchedContext calls a function whenever someone is about to wait on it.
type watchedContext struct {
	context.Context
	call func()
}

func (c watchedContext) Done() <-chan struct{} {
	c.call()
	return c.Context.Done()
}

func TestWhatIsWrittenWasLoadedUnderTheLock(t *testing.T) {
	farm := newTwoControllers(t)

	// The files change just after they were first read, and the locks are free by then.
	packages := "old"
	load := func(context.Context) (*planner.Plan, error) {
		if packages == "new" {
			farm.first.expectLocked()
			farm.second.expectLocked()
		}
		plan := farm.plan(packages, builds)
		packages = "new"
		return plan, nil
	}

	_, err := ApplyFarm(t.Context(), load, newRenderer(t), ApplyFarmOptions{})

	ft.OK(t, err)
	expectNone(t, farm.first.binaries("old"))
	expect(t, farm.first.binaries("new"), ft.Binary("new"))
	expect(t, farm.second.binaries("new"), armBinary("new"))
}

func TestNothingIsWrittenIfTheFilesBreakBeforeTheLock(t *testing.T) {
	farm := newTwoControllers(t)
	var broken error
	load := func(context.Context) (*planner.Plan, error) {
		defer func() { broken = errors.New("a typo") }()
		return farm.plan("a", builds), broken
	}

	_, err := ApplyFarm(t.Context(), load, newRenderer(t), ApplyFarmOptions{})

	ft.Contains(t, err, "a typo")
	expectNone(t, farm.first.double.Requests())
	farm.first.expectUnlocked()
}

func TestAHeldLockStopsOnlyItsController(t *testing.T) {
	farm := newTwoControllers(t)
	unlock := farm.first.mustLock(0)
	defer unlock()

	_, err := farm.apply("a", ApplyFarmOptions{})

	if !errors.Is(err, ErrLocked) {
		t.Errorf("got %v, want ErrLocked", err)
	}
	expectNone(t, farm.first.double.Requests())
	expect(t, farm.second.binaries("a"), armBinary("a"))
	farm.second.expectUnlocked()
}

func TestTheFreeControllerIsServedBeforeTheWait(t *testing.T) {
	farm := newTwoControllers(t)

	// The other run ends only when ours has served the second controller, and the files have changed.
	packages := "old"
	unlock := farm.first.mustLock(0)
	endOtherRun := sync.OnceFunc(func() {
		packages = "new"
		unlock()
	})
	load := func(context.Context) (*planner.Plan, error) { return farm.plan(packages, builds), nil }
	listener := Listener{Finished: func(*Comparison) { endOtherRun() }}

	opts := ApplyFarmOptions{LockWait: time.Minute, Listener: listener}
	comparisons, err := ApplyFarm(t.Context(), load, newRenderer(t), opts)

	ft.OK(t, err)
	expect(t, farm.second.binaries("old"), armBinary("old"))
	expectNone(t, farm.first.binaries("old"))
	expect(t, farm.first.binaries("new"), ft.Binary("new"))
	if len(comparisons) != 2 || comparisons[0].URL != farm.first.URL() {
		t.Errorf("got %v, want one comparison for each controller, in the order of the URLs", comparisons)
	}
}

func TestAnInterruptEndsTheWait(t *testing.T) {
	farm := newTwoControllers(t)
	unlock := farm.first.mustLock(0)
	defer unlock()
	ctx, interrupt := context.WithCancel(t.Context())
	load := func(context.Context) (*planner.Plan, error) { return farm.plan("a", builds), nil }

	opts := ApplyFarmOptions{LockWait: time.Hour, Listener: Listener{Finished: func(*Comparison) { interrupt() }}}
	_, err := ApplyFarm(ctx, load, newRenderer(t), opts)

	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want context.Canceled", err)
	}
}

func TestControllersAreChosenAgainAfterWaiting(t *testing.T) {
	setCredentials(t, "")
	former := newDouble(t, jenkinstest.Options{})
	successor := newDouble(t, jenkinstest.Options{})

	// As our run begins to wait, the farm moves to another controller and the other run ends.
	address := former.double.URL
	unlock := former.mustLock(0)
	endOtherRun := sync.OnceFunc(func() {
		address = successor.double.URL
		unlock()
	})
	ctx := watchedContext{Context: t.Context(), call: endOtherRun}
	load := func(context.Context) (*planner.Plan, error) {
		return ft.Small("a", "").Edit("index.yaml", "http://127.0.0.1:1", address).Plan(t), nil
	}
	checkLocks := func(*Comparison) {
		successor.expectLocked()
		former.expectUnlocked()
	}

	opts := ApplyFarmOptions{LockWait: time.Minute, Listener: Listener{Started: checkLocks}}
	_, err := ApplyFarm(ctx, load, newRenderer(t), opts)

	ft.OK(t, err)
	expectNone(t, former.double.Requests())
	expect(t, successor.binaries("a"), ft.Binary("a"))
}

func TestAllSpellingsOfAControllerShareItsLock(t *testing.T) {
	// Locking sends no request.
	const address = "http://localhost/lock-test"
	unlock := ft.Must(ft.Must(NewClient(address, ClientOptions{}))(t).Lock(t.Context(), 0))(t)
	defer unlock()

	for _, spelling := range []string{address + "/", strings.Replace(address, "localhost", "LOCALHOST:80", 1)} {
		_, err := ft.Must(NewClient(spelling, ClientOptions{}))(t).Lock(t.Context(), 0)
		if !errors.Is(err, ErrLocked) {
			t.Errorf("%s: got %v, want ErrLocked", spelling, err)
		}
	}
}
