package jenkins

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

// runAll begins the tasks in order, a bounded number at a time, and reports
// each result to done, one at a time. It returns why it stopped early, if it did.
func runAll(ctx context.Context, parallel int, tasks []func(context.Context) error, done func(int, error)) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	var workers errgroup.Group
	workers.SetLimit(parallel)
	var mu sync.Mutex
	failedInARow := 0
	for i := 0; i < len(tasks) && ctx.Err() == nil; i++ {
		workers.Go(func() error {
			err := tasks[i](ctx)
			if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
				return nil
			}
			mu.Lock()
			defer mu.Unlock()
			done(i, err)
			if failedInARow++; !general(err) {
				failedInARow = 0
			} else if failedInARow == giveUpAfter {
				stop(fmt.Errorf("stopped after %d requests in a row failed; the next run will do the rest", giveUpAfter))
			}
			return nil
		})
	}
	_ = workers.Wait() // the workers return no error
	return context.Cause(ctx)
}
