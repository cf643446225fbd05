package jenkins

import (
	"context"
	"time"

	"github.com/rosfarm/rosfarm/planner"
)

// Durations returns how long the last successful or unstable build of each job of the
// farm took, by the job's name. It makes one request to each of the plan's controllers.
// If some of them fail, it returns the durations of the others beside the error.
func Durations(ctx context.Context, plan *planner.Plan, conn Connection) (map[string]time.Duration, error) {
	controllers, _, err := conn.choose(ctx, plan)
	if err != nil {
		return nil, err
	}
	answers := visitAll(controllers, func(controller farmController) (map[string]time.Duration, error) {
		return durationsOn(ctx, plan, controller)
	})

	durations := map[string]time.Duration{}
	var failed failures
	for answer := range answers {
		failed.add(answer.err)
		for name, duration := range answer.result {
			// A source job may be on several controllers.
			durations[name] = max(durations[name], duration)
		}
	}
	return durations, failed.err()
}

func durationsOn(ctx context.Context, plan *planner.Plan, controller farmController) (map[string]time.Duration, error) {
	// A build's estimatedDuration would make Jenkins load several builds of every job.
	listing, err := controller.client.wire.List(ctx, "jobs[name,lastSuccessfulBuild[duration]]")
	if err != nil {
		return nil, err
	}

	durations := map[string]time.Duration{}
	for _, listed := range listing.Jobs {
		job := plan.Job(listed.Name)
		if job == nil || listed.LastSuccessfulBuild == nil {
			continue
		}
		// A job that has moved to another controller may have left its history on this one.
		if job.BelongsOn(controller.plannedURL) {
			durations[job.Name] = time.Duration(listed.LastSuccessfulBuild.Duration) * time.Millisecond
		}
	}
	return durations, nil
}
