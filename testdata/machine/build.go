package machine

import (
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// build is one build of a job that is not a package's.
type build struct {
	farm       farm
	site       *site
	job        string
	parameters url.Values
	mishap     mishap
	stall      *stall
	// perform carries out what the steps do besides calling rosfarm, with the files that rosfarm has left.
	perform func(action, ft.Files)
}

// runJob makes the calls that a job's steps make, as Jenkins would run them.
func (s *sequence) runJob(b build) outcome {
	definition := s.steps.definitionOf(b.site.Jobs()[b.job])
	parameters := definition.parameters(b.parameters)
	defer s.showBuilding(b.site, b.job)()

	var total outcome
	var answers []string
	workspace := ft.Files{}
	for done := 0; ; done++ {
		recorded := s.steps.record(definition.script, parameters, answers)
		if done == len(recorded.actions) {
			if total.code == exitError && !recorded.failed {
				s.failf("%s succeeds although rosfarm failed", b.job)
			}
			total.failed = recorded.failed
			return total
		}

		next := recorded.actions[done]
		if next.program != "rosfarm" {
			b.perform(next, workspace)
			continue
		}

		result := s.run(invocation{
			farm: b.farm, args: next.args, site: b.site, job: b.job, mishap: b.mishap, stall: b.stall,
		})
		left := s.steps.emptyWorkspace()
		maps.Copy(workspace, left)
		answers = append(answers, answerOf(result.code, left))
		total.add(result)
		if result.killed {
			total.failed = true
			return total
		}
	}
}

// answerOf describes a run for the stand-in of rosfarm.
func answerOf(code int, left ft.Files) string {
	words := append([]string{strconv.Itoa(code)}, slices.Sorted(maps.Keys(left))...)
	return strings.Join(words, " ")
}

// buildNumber is that of any build on a controller. Two controllers do not run the same build of a job at once.
func (s *sequence) buildNumber(on *site) int { return 100 + slices.Index(s.sites[:], on) }

// showBuilding shows a job as building until end is called.
func (s *sequence) showBuilding(on *site, name string) (end func()) {
	on.editJob(name, func(job *jenkinstest.Job) {
		job.Builds = s.buildNumber(on)
		job.Building = true
	})
	return func() {
		on.editJob(name, func(job *jenkinstest.Job) {
			job.Builds = 0
			job.Building = false
		})
	}
}
