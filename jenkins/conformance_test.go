package jenkins

import (
	"testing"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	"github.com/rosfarm/rosfarm/planner"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// verified returns the changes that Verify finds for a whole plan.
func (c controller) verified(plan *planner.Plan) *Comparison {
	c.t.Helper()
	return ft.Must(Compare(c.t.Context(), c.Client, plan, newRenderer(c.t), Options{Verify: true}))(c.t)
}

func TestVerifyAcceptsEveryJobAsJenkinsSavesIt(t *testing.T) {
	ft.Long(t)
	plan := ft.Plan(t, ft.Path("testdata/farms/full/index.yaml"))
	c := newDouble(t, jenkinstest.Options{Reserialize: true})
	ft.OK(t, c.tryApply(t.Context(), plan, Options{}))

	expectNone(t, changesOf(c.verified(plan)))

	// The order of a set is no edit, but its content is.
	const job = "Fci__overlay_ubuntu_noble_amd64"
	const build = "<permission>hudson.model.Item.Build:testers</permission>"
	ft.Contains(t, c.xml(job), build+"\n<permission>USER:hudson.model.Item.Read:anonymous")
	for _, edit := range []struct{ from, to string }{
		{from: build, to: ""},
		{from: build, to: build + "<permission>USER:hudson.model.Item.Workspace:guest</permission>"},
		{from: "<int>17</int>", to: "<int>18</int>"},
	} {
		c.edit(job, edit.from, edit.to)
		repair := c.verified(plan)
		expect(t, changesOf(repair), "update "+job)
		ft.OK(t, repair.Apply(t.Context(), nil))
	}
}

func TestVerifyAcceptsAKeyWithWindowsLineEnds(t *testing.T) {
	farm := ft.Small("a", "")
	farm["source.yaml"] += `repositories: {urls: [http://example.org/ubuntu], keys: ["first\r\nsecond\r\n"]}` + "\n"

	onEachController(t, func(t *testing.T, c controller) {
		c.apply(farm, Options{})
		ft.Contains(t, c.xml(devJob("a")), "second")
		expectNone(t, c.apply(farm, Options{Verify: true}))
	})
}

func TestEnablingRestartsAPullRequestTrigger(t *testing.T) {
	const job = "Tpr__a__ubuntu_noble_amd64"
	farm := ft.Small("a", "")
	farm["source.yaml"] += "test_pull_requests: {default: true}\n"
	c := newDouble(t, jenkinstest.Options{Reserialize: true})
	c.apply(farm, Options{})

	// A job that is loaded while it is disabled, as at a restart, has no running trigger.
	c.edit(job, "<disabled>false", "<disabled>true")
	c.postByHand(pathOf(Job, job)+"/enable", nil)
	if c.double.Jobs()[job].HearsPullRequests {
		t.Fatal("/enable started the trigger")
	}

	c.postByHand(pathOf(Job, job)+"/disable", nil)
	c.postByHand(pathOf(Job, devJob("a"))+"/disable", nil)
	c.forgetRequests()
	expect(t, c.apply(farm, Options{}), "enable "+job, "enable "+devJob("a"))
	expect(t, c.writes(), "POST /job/"+job+"/config.xml", "POST /job/"+devJob("a")+"/enable")
	if !c.double.Jobs()[job].HearsPullRequests {
		t.Error("the trigger was not started")
	}
}

func TestAVetoedBuildIsSkipped(t *testing.T) {
	job := ft.Source("a")
	plan := ft.Small("a", "").Plan(t)
	c := newDouble(t, jenkinstest.Options{ContextPath: "/ci"})
	ft.OK(t, c.tryApply(t.Context(), plan, Options{}))
	ft.OK(t, c.double.Edit(job, func(j *jenkinstest.Job) { j.Vetoed = true }))

	opts := TriggerOptions{Candidate: func(j *planner.Job) bool { return j.Name == job }}
	trigger := ft.Must(PlanTrigger(t.Context(), c.Client, plan, opts))(t)
	ft.OK(t, trigger.Run(t.Context()))

	start := trigger.Starts[0]
	if start.Outcome != Skipped || start.Obstacle != "was refused by the queue" {
		t.Errorf("got %+v", start)
	}
}
