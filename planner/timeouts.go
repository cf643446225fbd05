package planner

import (
	"slices"

	"github.com/rosfarm/rosfarm/config"
)

// overrideTimeout gives a job the timeout that is set for its package or repository,
// if one is. The job then has a copy of its recipe, which must be complete by now.
func (j *Job) overrideTimeout(timeouts map[string]config.Timeout, name string) {
	timeout, isSet := timeouts[name]
	if !isSet {
		return
	}

	own := *j.Recipe
	own.Timeout = timeout.Minutes
	j.Recipe = &own
	j.TimeoutOverride = new(timeout)
}

// overrideSourceTimeout is overrideTimeout for a job that several build files may
// share. It is enough that one names the package. Of several, the last one governs.
func (p *planner) overrideSourceTimeout(job *Job) {
	var winner *config.Build
	for _, u := range slices.Backward(job.users) {
		timeouts := u.build.Release.SourceTimeouts
		timeout, isSet := timeouts[job.Package]
		switch {
		case !isSet:
		case winner == nil:
			winner = u.build
			job.overrideTimeout(timeouts, job.Package)
		case timeout.Minutes != job.Timeout:
			p.diags.Warnf("shared-job", timeout.Pos,
				"builds %s and %s conflict on the timeout of %s; the %d minutes of %s are used, as its name sorts last",
				u.build.Name, winner.Name, job.Name, job.Timeout, winner.Name)
		}
	}
}
