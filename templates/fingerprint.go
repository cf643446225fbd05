package templates

import (
	"context"
	"strings"

	"github.com/rosfarm/rosfarm/planner"
)

// Fingerprints returns a text for each job that differs whenever its XML, its
// farm or its controllers do.
func (r *Renderer) Fingerprints(ctx context.Context, jobs []*planner.Job) ([]string, error) {
	fingerprints := make([]string, len(jobs))
	err := r.Each(ctx, jobs, func(i int, doc Document) error {
		fingerprints[i] = doc.Marker.Hash + doc.Marker.Farm + strings.Join(jobs[i].Controllers, " ")
		return nil
	})
	return fingerprints, err
}
