package api

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"golang.org/x/sync/errgroup"
)

// giveUpAfter is how many tasks in a row may find the controller down or
// refusing before the rest is left to the next run.
const giveUpAfter = 16

var errGaveUp = fmt.Errorf("stopped after %d requests in a row failed; the next run will do the rest", giveUpAfter)

// Task makes one change, or starts one build.
type Task func(context.Context) error

// RunAll begins the tasks in order, at most parallel at a time. It gives each
// task's index and error to report, one call at a time; a task that was cut short
// is not reported. It returns why it stopped early, if it did.
func RunAll(ctx context.Context, parallel int, tasks []Task, report func(int, error)) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)

	var mu sync.Mutex
	failedInARow := 0
	finish := func(i int, err error) {
		mu.Lock()
		defer mu.Unlock()
		report(i, err)

		if isControllerWide(err) {
			failedInARow++
		} else {
			failedInARow = 0
		}
		if failedInARow == giveUpAfter {
			stop(errGaveUp)
		}
	}

	var workers errgroup.Group
	workers.SetLimit(parallel)
	for i, run := range tasks {
		if ctx.Err() != nil {
			break
		}
		workers.Go(func() error {
			err := run(ctx)
			cutShort := ctx.Err() != nil && errors.Is(err, ctx.Err())
			if !cutShort {
				finish(i, err)
			}
			return nil
		})
	}
	_ = workers.Wait() // the workers return no error
	return context.Cause(ctx)
}
