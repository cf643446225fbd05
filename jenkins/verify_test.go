package jenkins

import (
	"context"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	"github.com/rosfarm/rosfarm/planner"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// These tests are about what Jenkins does to a job while its marker stays right.

const importJob = "Trel_import-package"

func (c controller) deleteImportJob() {
	c.t.Helper()
	c.postByHand(pathOf(Job, importJob)+"/doDelete", nil)
}

// renameByHand looks for the result, since the client does not know Jenkins' redirect after a rename.
func (c controller) renameByHand(name, newName string) {
	c.t.Helper()
	_ = c.wire.Write(c.t.Context(), pathOf(Job, name)+"/confirmRename?newName="+newName, nil, notYet)
	ft.Contains(c.t, c.names(), newName)
}

// expectNoBlame checks that there are changes, that each has the wanted reason, and that none blames a person.
func expectNoBlame(t *testing.T, comparison *Comparison, want string) {
	t.Helper()
	if len(comparison.Changes) == 0 {
		t.Error("there is no change")
	}
	for _, change := range comparison.Changes {
		if change.Action != Create {
			ft.Contains(t, change.Reason, want)
		}
		if strings.Contains(change.Reason, "hand") {
			t.Errorf("%s: %s", change.Name, change.Reason)
		}
	}
}

func TestCallersOfADeletedJobAreRepaired(t *testing.T) {
	farm := ft.Small("a; b: a", "")
	onEachController(t, func(t *testing.T, c controller) {
		c.apply(farm, Options{})
		c.deleteImportJob()
		if strings.Contains(c.xml(ft.Binary("a")), importJob) {
			t.Fatal("the controller has kept the call")
		}

		dry := c.compare(farm, builds, Options{Diffs: true})
		expectNoBlame(t, dry, "when "+importJob+" was deleted or renamed")
		expect(t, c.apply(farm, Options{}), "create "+importJob,
			"update "+ft.Source("a"), "update "+ft.Binary("a"), "update "+ft.Source("b"), "update "+ft.Binary("b"))

		expectNone(t, c.apply(farm, Options{Verify: true}))
	})
}

func TestJobsThatFollowedARenameAreRepairedUnderAnyFilter(t *testing.T) {
	farm := ft.Small("a; b: a; c", "")
	onlyA := planner.Filter{Kinds: builds.Kinds, Packages: []string{"a"}}

	onEachController(t, func(t *testing.T, c controller) {
		c.apply(farm, Options{})
		c.renameByHand(ft.Binary("a"), "old")
		ft.Contains(t, c.xml(ft.Binary("b")), "old,")
		c.postByHand(pathOf(Job, ft.Binary("b"))+"/disable", nil)

		narrowed := c.compare(farm, onlyA, Options{})
		ft.OK(t, narrowed.Apply(t.Context(), nil))

		// What is outside the filter is repaired, and nothing more: it stays disabled.
		expect(t, changesOf(narrowed), "create "+ft.Binary("a"), "update "+ft.Binary("b"))
		ft.Contains(t, c.xml(ft.Binary("b")), "<disabled>true")
		expectNone(t, c.apply(farm, Options{Verify: true, Keep: KeepAll}))
	})
}

func TestNamedByKnowsEveryReference(t *testing.T) {
	renderer := newRenderer(t)
	for _, job := range ft.Plan(t, ft.Path("testdata/farms/full/index.yaml")).Jobs {
		doc := ft.Must(renderer.Job(nil, job))(t)

		var references []string
		for _, field := range []string{"upstreamProjects", "childProjects", "projects", "project"} {
			for _, match := range regexp.MustCompile("<"+field+">([^<\\s]+)<").FindAllSubmatch(doc.XML, -1) {
				references = append(references, strings.Split(string(match[1]), ",")...)
			}
		}
		expect(t, slices.DeleteFunc(namedBy(job), func(name string) bool { return name == "" }), references...)
	}
}

func TestACallerWithAnotherDefinitionOutsideTheFilterIsReported(t *testing.T) {
	c := newDouble(t, jenkinstest.Options{})
	const targets = "targets: {ubuntu: {noble: [amd64, arm64]}}\n"
	c.apply(ft.Small("a", targets), Options{})
	c.deleteImportJob()

	arm := config.Target{OS: "ubuntu", Code: "noble", Arch: "arm64"}
	armOnly := planner.Filter{Kinds: builds.Kinds, Targets: []config.Target{arm}}
	narrowed := c.compare(ft.Small("a", targets+"jenkins_binary_job_timeout: 5"), armOnly, Options{})

	ft.Contains(t, narrowed.Left, ft.Binary("a")+" may have lost its call of "+importJob)
}

func TestARepairSurvivesAKilledRun(t *testing.T) {
	farm := ft.Small("a; b: a", "")
	plan := ft.Must(ft.TryPlan(t, farm.Write(t), builds))(t)
	c := newDouble(t, jenkinstest.Options{})
	c.apply(farm, Options{})

	for killedAt := 1; killedAt <= 5; killedAt++ {
		c.deleteImportJob()
		ctx, kill := context.WithCancel(t.Context())
		writes := 0
		c.double.SetFaults(func(r *http.Request) jenkinstest.Fault {
			if r.Method == http.MethodPost {
				writes++
			}
			if writes >= killedAt {
				kill()
			}
			if writes > killedAt {
				return jenkinstest.DropRequest
			}
			return jenkinstest.NoFault
		})
		_ = c.tryApply(ctx, plan, Options{})
		kill()
		c.double.SetFaults(nil)

		c.apply(farm, Options{})
		expectNone(t, c.apply(farm, Options{Verify: true}))
	}
}

func TestAJobIsNotCreatedBeforeItsCallersAreRepaired(t *testing.T) {
	farm := ft.Small("a; b", "")
	c := newDouble(t, jenkinstest.Options{})
	c.apply(farm, Options{})
	c.deleteImportJob()

	c.failRequests("POST /job/"+ft.Binary("a"), jenkinstest.ServerError)
	failed := c.compare(farm, builds, Options{})
	ft.Contains(t, failed.Apply(t.Context(), nil), "create job "+importJob, ft.Binary("a")+" must be repaired first")

	c.double.SetFaults(nil)
	expect(t, c.apply(farm, Options{}), "create "+importJob, "update "+ft.Binary("a"))
}

func TestAFirstApplyReadsOneJobOfEachShape(t *testing.T) {
	reads := func(packages int) int {
		c := newDouble(t, jenkinstest.Options{})
		c.apply(ft.Small(ft.Many(packages), ""), Options{})
		isOther := func(request string) bool { return !strings.HasPrefix(request, "GET /job/") }
		return len(slices.DeleteFunc(c.double.Requests(), isOther))
	}
	if few, many := reads(2), reads(6); few == 0 || many != few {
		t.Errorf("%d jobs are read back for 2 packages, and %d for 6", few, many)
	}
}

// onBothVersions runs a test against a Jenkins that shows what it loaded, and one that echoes what was posted.
func onBothVersions(t *testing.T, test func(*testing.T, controller)) {
	t.Run("2.568.2", func(t *testing.T) { test(t, newDouble(t, jenkinstest.Options{Reserialize: true})) })
	t.Run("2.541.3", func(t *testing.T) { test(t, newDouble(t, jenkinstest.Options{Version: "2.541.3"})) })
}

func TestEachKindOfLostPartFailsTheRun(t *testing.T) {
	c := newDouble(t, jenkinstest.Options{Reserialize: true})
	c.double.SetFlaws(jenkinstest.Flaws{Unloadable: []string{
		"hudson.plugins.parameterizedtrigger.TriggerBuilder",
		"hudson.triggers.SCMTrigger",
		"hudson.plugins.timestamper.TimestamperBuildWrapper",
		"disableFailedJob.disableFailedJob.DisableFailedJob",
		"hudson.plugins.git.GitSCM",
	}})

	err := c.compare(ft.Small("a", ""), builds, Options{}).Apply(t.Context(), nil)

	ft.Contains(t, err,
		"builders/TriggerBuilder (plugin parameterized-trigger)",
		"triggers/SCMTrigger",
		"buildWrappers/TimestamperBuildWrapper (plugin timestamper)",
		"publishers/DisableFailedJob (plugin disable-failed-job)",
		"scm (plugin git)")
}

func TestALostPartFailsEveryRunUntilItIsMended(t *testing.T) {
	farm := ft.Small("a; b", "")
	onBothVersions(t, func(t *testing.T, c controller) {
		c.double.SetFlaws(jenkinstest.Flaws{Unloadable: []string{"hudson.tasks.BuildTrigger"}})
		first := c.compare(farm, builds, Options{})
		ft.Contains(t, first.Apply(t.Context(), nil), "create job "+ft.Binary("a"), "publishers/BuildTrigger")

		// No later run calls that job up to date, or writes the other of its shape.
		second := c.compare(farm, builds, Options{})
		ft.Contains(t, second.Apply(t.Context(), nil), "update job "+ft.Binary("a"), "publishers/BuildTrigger")
		expectNoBlame(t, second, "dropped")

		c.double.SetFlaws(jenkinstest.Flaws{})
		expect(t, c.apply(farm, Options{}), "update "+ft.Binary("a"), "create "+ft.Binary("b"))
		expectNone(t, c.apply(farm, Options{Verify: true}))
	})
}

func TestALostPartDoesNotHoldUpAPause(t *testing.T) {
	c := newDouble(t, jenkinstest.Options{Reserialize: true})
	c.apply(ft.Small("a; b", ""), Options{})
	c.double.SetFlaws(jenkinstest.Flaws{Unloadable: []string{"hudson.tasks.BuildTrigger"}})

	changed := ft.Small("a; b", "jenkins_binary_job_timeout: 5\npackage_blacklist: [b]")
	ft.Contains(t, c.compare(changed, builds, Options{}).Apply(t.Context(), nil), "publishers/BuildTrigger")

	ft.Contains(t, c.xml(ft.Binary("b")), "<disabled>true")
}

func TestALostFieldOnlyWarns(t *testing.T) {
	farm := ft.Small("a; b; c", "")
	const field = "publishers/DisableFailedJob/failureTimes (plugin disable-failed-job)"

	onBothVersions(t, func(t *testing.T, c controller) {
		c.double.SetFlaws(jenkinstest.Flaws{Unloadable: []string{"failureTimes"}})

		first := c.compare(farm, builds, Options{})
		ft.OK(t, first.Apply(t.Context(), nil))
		ft.Contains(t, first.Warnings, field)
		expectNone(t, c.apply(farm, Options{}))

		// Once Jenkins has saved them all, Verify tries one job, and spares the rest.
		for _, pkg := range []string{"a", "b", "c"} {
			c.postByHand(pathOf(Job, ft.Source(pkg))+"/disable", nil)
			c.postByHand(pathOf(Job, ft.Source(pkg))+"/enable", nil)
		}
		verified := c.compare(farm, builds, Options{Verify: true})
		expectNoBlame(t, verified, field)
		ft.OK(t, verified.Apply(t.Context(), nil))
		expect(t, changesOf(verified), "update "+ft.Source("a"))
		ft.Contains(t, verified.Warnings, field)

		// When the plugin is mended, so are they.
		c.double.SetFlaws(jenkinstest.Flaws{})
		expect(t, c.apply(farm, Options{Verify: true}),
			"update "+ft.Source("a"), "update "+ft.Source("b"), "update "+ft.Source("c"))
	})
}

// TestUnknownElementsAreNoticed can run on a live controller, which has all the plugins.
func TestUnknownElementsAreNoticed(t *testing.T) {
	withStep := func(step string) ft.Files {
		farm := ft.Small("a; b", "").Edit("index.yaml", "rosfarm: {", "rosfarm: {templates: [shell.xml], ")
		farm["shell.xml"] = step
		return farm
	}
	onEachController(t, func(t *testing.T, c controller) {
		misspelt := withStep("<hudson.tasks.Shell><command>{{.}}</command><comand>x</comand></hudson.tasks.Shell>")
		comparison := c.compare(misspelt, builds, Options{})
		ft.OK(t, comparison.Apply(t.Context(), nil))
		ft.Contains(t, comparison.Warnings, "builders/Shell/comand")

		unknown := withStep("<org.example.NoSuchStep><command>{{.}}</command></org.example.NoSuchStep>")
		for range 2 {
			ft.Contains(t, c.compare(unknown, builds, Options{}).Apply(t.Context(), nil), "builders/NoSuchStep")
			ft.Contains(t, c.xml(ft.Binary("b")), "hudson.tasks.Shell")
		}
	})
}

func TestAJobThatDisabledItselfIsNotBlamed(t *testing.T) {
	farm := ft.Small("a", "")
	c := newDouble(t, jenkinstest.Options{})
	c.apply(farm, Options{})
	c.double.DisableFailed(ft.Source("a"))

	expectNone(t, c.apply(farm, Options{Verify: true, Keep: KeepAll}))
	expectNoBlame(t, c.compare(farm, builds, Options{Verify: true}), "disabled on the controller")

	// The plugin's note outlasts the enabling.
	expect(t, c.apply(farm, Options{}), "enable "+ft.Source("a"))
	expectNone(t, c.apply(farm, Options{Verify: true}))
}

func TestRepairingAFrozenJobKeepsItsNote(t *testing.T) {
	farm := ft.Small("a", "")
	keeping := Options{Verify: true, Keep: KeepAll}

	onEachController(t, func(t *testing.T, c controller) {
		c.apply(farm, Options{})
		c.edit(ft.Binary("a"), "Managed by", "Frozen until June &amp; later. Managed by")
		c.postByHand(pathOf(Job, ft.Binary("a"))+"/disable", nil)
		expectNone(t, c.apply(farm, keeping))

		c.deleteImportJob()
		c.apply(farm, keeping)

		ft.Contains(t, c.xml(ft.Binary("a")), "Frozen until June &amp; later.", "<disabled>true", importJob)
	})
}

func TestAUserWhoMayNotRead(t *testing.T) {
	c := newDouble(t, jenkinstest.Options{})
	farm := ft.Small("a", "")
	c.apply(farm, Options{})
	c.double.SetFlaws(jenkinstest.Flaws{NoRead: true})

	again := c.compare(farm, builds, Options{})
	ft.Contains(t, again.Apply(t.Context(), nil), "Job/Read", "View/Read")
	if created := again.Count(Create, Done); created > 0 {
		t.Errorf("%d of %q count as created", created, changesOf(again))
	}

	// A large farm is not tried job by job, whether its jobs are there or not.
	large := c.compare(ft.Small(ft.Many(10), ""), builds, Options{})
	ft.Contains(t, large.Apply(t.Context(), nil), "Job/Read", "stopped after 16")
}
