package setup

import (
	"testing"

	"github.com/google/go-cmp/cmp"
	"gopkg.in/yaml.v3"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestPrioritiesScript(t *testing.T) {
	ft.Long(t)
	needGroovy(t)
	folder := write(t, load(t, ft.Small("app", "jenkins_binary_job_priority: 94").Write(t)))[0]

	out := ft.Run(t, ft.Path("testdata/groovy"),
		"env", "JAVA_OPTS=-XX:TieredStopAtLevel=1", "groovy", "run.groovy", "setup", folder.Path)
	ft.Contains(t, out, "ok priorities.groovy: keeps the priorities of jobs")
}

func TestLevelsCoverTheHighestPriority(t *testing.T) {
	folder := write(t, load(t, ft.Small("app", "jenkins_binary_job_priority: 120").Write(t)))[0]
	ft.Contains(t, folder.read(t, "priorities.groovy"), "Math.max(120, ")

	// The keys are those of the plugin's own test files.
	const settings = `
prioritySorterConfiguration: {strategy: {absoluteStrategy: {numberOfPriorities: 120, defaultPriority: 120}}}
priorityConfiguration:
  jobGroups:
  - {id: 0, description: "All jobs, by their own priority", jobGroupStrategy: allJobs, priority: -1,
     usePriorityStrategies: true,
     priorityStrategies: [{priorityStrategy: {id: 0, priorityStrategy: jobPropertyStrategy}}]}`
	var want any
	var file struct{ Unclassified any }
	ft.OK(t, yaml.Unmarshal([]byte(settings), &want))
	ft.OK(t, yaml.Unmarshal([]byte(folder.read(t, "jenkins.yaml")), &file))
	if diff := cmp.Diff(want, file.Unclassified); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
