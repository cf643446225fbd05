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
	var taken atomic.Int64

	work := func() error {
		var buf []byte
		for {
			i := int(taken.Add(1)) - 1
			if i >= len(jobs) {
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
