package jenkins

import (
	"context"
	"time"

	"github.com/rosfarm/rosfarm/planner"
)

// Durations returns how long the last successful or unstable build of each job of the
// farm took, by the job's name. It makes one request to each of the plan's controllers.
func Durations(ctx context.Context, plan *planner.Plan, conn Connection) (map[string]time.Duration, error) {
	controllers, err := conn.choose(ctx, plan)
	if err != nil {
		return nil, err
	}

	durations := map[string]time.Duration{}
	for _, controller := range controllers {
		// A build's estimatedDuration would make Jenkins load several builds of every job.
		present, err := controller.client.wire.List(ctx, "jobs[name,lastSuccessfulBuild[duration]]")
		if err != nil {
			return nil, err
		}
		for _, listed := range present.Jobs {
			job := plan.Job(listed.Name)
			if job == nil || listed.LastSuccessfulBuild == nil {
				continue
			}
			// A job that has moved to another controller may have left its history on this one.
			if job.BelongsOn(controller.plannedURL) {
				durations[job.Name] = time.Duration(listed.LastSuccessfulBuild.Duration) * time.Millisecond
			}
		}
	}
	return durations, nil
}
