package templates

import (
	"context"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/rosfarm/rosfarm/planner"
)

// Each renders the jobs on all processors and calls use with each one's index
// and document, whose XML is valid only during the call. It stops at the first error.
func (r *Renderer) Each(ctx context.Context, jobs []*planner.Job, use func(int, Document) error) error {
	workers, ctx := errgroup.WithContext(ctx)
	// The jobs that take longest to render come last in a plan. Starting with
	// them lets the workers finish together.
	var left atomic.Int64
	left.Store(int64(len(jobs)))

	work := func() error {
		var buf []byte
		for {
			i := int(left.Add(-1))
			if i < 0 {
				return nil
			}
			if err := ctx.Err(); err != nil {
				return err
			}

			doc, err := r.Job(buf, jobs[i])
			if err != nil {
				return err
			}
			if err := use(i, doc); err != nil {
				return err
			}
			buf = doc.XML
		}
	}

	for range runtime.GOMAXPROCS(0) {
		workers.Go(work)
	}
	return workers.Wait()
}
