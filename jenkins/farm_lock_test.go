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
