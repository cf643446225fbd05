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
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() error {
			var doc Document
			for i := int(taken.Add(1)) - 1; i < len(jobs); i = int(taken.Add(1)) - 1 {
				err := ctx.Err()
				if err == nil {
					doc, err = r.Job(doc.XML, jobs[i])
				}
				if err == nil {
					err = use(i, doc)
				}
				if err != nil {
					return err
				}
			}
			return nil
		})
	}
	return workers.Wait()
}
