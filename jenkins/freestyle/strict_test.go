package freestyle_test

// These tests hold builds to what the sources of Jenkins and its plugins do when something goes wrong.

import (
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/jenkins/freestyle"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/templates"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func parse(t *testing.T, document string) *freestyle.Job {
	t.Helper()
	return ft.Must(freestyle.Parse([]byte(document)))(t)
}

// rendered returns a job's XML with the given commands, and with the templates in overrides.
func rendered(t *testing.T, job *planner.Job, overrides string, commands ...string) string {
	t.Helper()
	renderer := ft.Must(templates.New(overrides))(t)
	return replaceCommands(string(ft.Must(renderer.Job(nil, job))(t).XML), commands...)
}

// uploadable leaves a file for the upload of each type of job.
const uploadable = `
	mkdir -p sourcedeb binarydeb cache status_page pages generated_documentation/api/a
	touch sourcedeb/a.dsc binarydeb/a.deb cache/a.gz cache/changed status_page/a pages/a generated_documentation/api/a/stamp`

func TestNoJobIsStartedAfterAFailedUpload(t *testing.T) {
	plan := ft.Plan(t, ft.Path("testdata/farms/full/index.yaml"))
	tried := map[planner.Type]bool{}
	for _, job := range plan.Jobs {
		document := rendered(t, job, "", uploadable)
		if tried[job.Type] || !strings.Contains(document, "BapSshBuilderPlugin") {
			continue
		}
		tried[job.Type] = true

		t.Run(string(job.Type), func(t *testing.T) {
			f := &farm{result: freestyle.Success, uploadError: errors.New("no route")}
			wantResult(t, parse(t, document).Run(t.Context(), newBuild(t, f)), freestyle.Failure, "no route")
			wantEqual(t, f.events, []string(nil))
		})
	}
	if !tried[planner.SourceJob] || !tried[planner.BinaryJob] || !tried[planner.CacheJob] {
		t.Errorf("only these types upload: %v", tried)
	}
}

func TestAFailedUploadDoesNotItselfStopTheBuild(t *testing.T) {
	unguarded := strings.ReplaceAll(withCommands(t, binaryJob, uploadable), "UNSTABLE_OR_BETTER", "ALWAYS")
	lenient := strings.ReplaceAll(unguarded, "<failOnError>true", "<failOnError>false")

	for result, document := range map[freestyle.Result]string{freestyle.Failure: unguarded, freestyle.Unstable: lenient} {
		f := &farm{result: freestyle.Success, uploadError: errors.New("no route")}
		wantResult(t, parse(t, document).Run(t.Context(), newBuild(t, f)), result, "no route")
		ft.Contains(t, f.events, "call Frel_import-package")
	}
}

// On Jenkins, a call that asks for the result before a step has set one throws.
func TestCallsWithoutAnUploadAskForNoResult(t *testing.T) {
	plan := ft.Plan(t, ft.Path("testdata/farms/full/index.yaml"))
	withoutUpload := filepath.Dir(ft.Files{"upload-step.xml": `{{template "shell.xml" "rsync"}}`}.Write(t))

	for name, overrides := range map[string]string{binaryJob: withoutUpload, "Frel_sync-packages-to-main-auto": ""} {
		document := rendered(t, plan.Job(name), overrides, "touch go-ahead")
		f := &farm{result: freestyle.Success}
		wantResult(t, parse(t, document).Run(t.Context(), newBuild(t, f)), freestyle.Success, "")
		ft.Contains(t, f.events, "call Frel_")

		asking := parse(t, strings.ReplaceAll(document, "ALWAYS", "UNSTABLE_OR_BETTER"))
		wantResult(t, asking.Run(t.Context(), newBuild(t, f)), freestyle.Failure, "no step has set one")
	}
}

func TestUploadsLeaveOutWhatAntExcludes(t *testing.T) {
	job := generated(t, "Frel_release-status-page", `
		mkdir -p status_page/.git
		cd status_page
		touch a.html a.html~ .gitignore .git/HEAD`)
	f := &farm{}
	wantResult(t, job.Run(t.Context(), newBuild(t, f)), freestyle.Success, "")
	wantEqual(t, f.events, []string{"upload status_page:a.html"})
}

func TestParametersAreExpandedAndEmptyOnesUnset(t *testing.T) {
	job := generated(t, ciJob, ciBuild+`echo "$build_tool_args|${test_branch-unset}" >seen`)
	build := newBuild(t, &farm{})
	build.Env = []string{"test_branch=inherited"}
	build.Parameters = map[string]string{"build_tool_args": "$JOB_NAME $$JOB_NAME $ORIGIN", "test_branch": ""}

	wantResult(t, job.Run(t.Context(), build), freestyle.Success, "")
	wantEqual(t, read(t, build.Workspace, "seen"), "job $JOB_NAME $ORIGIN|unset\n")
}

func TestPublishersThatFailABuild(t *testing.T) {
	const pytest = "mkdir -p ws/test_results/a; echo >ws/test_results/a/pytest.xml "
	const suite = `<testsuite name="a" tests="1" failures="0" errors="0">`
	for reason, command := range map[string]string{
		"no benchmark result":        "rm ws/a.benchmark.json",
		"refuses <html>":             pytest + `'<html/>'`,
		"needs the attribute errors": pytest + `'<testsuite name="a" tests="0" failures="0"/>'`,
		"refuses the attribute line": pytest + `'` + suite + `<testcase name="b" line="1"/></testsuite>'`,
	} {
		outcome := generated(t, ciJob, ciBuild+command).Run(t.Context(), newBuild(t, &farm{}))
		wantResult(t, outcome, freestyle.Failure, reason)
	}
}

func TestArtifactsOfABuildThatFailsLaterAreNotUsed(t *testing.T) {
	const archive = "ros2-full-linux-noble-amd64-ci.tar.bz2"
	const overlay = "Fci__overlay_ubuntu_noble_amd64"
	f := &farm{artifacts: filepath.Dir(ft.Files{"base.tar.bz2": ""}.Write(t))}
	build := newBuild(t, f)
	wantResult(t, generated(t, overlay, ciBuild+"echo old >"+archive).Run(t.Context(), build), freestyle.Success, "")

	f.uploadError = errors.New("no route")
	wantResult(t, generated(t, overlay, ciBuild+"echo new >"+archive).Run(t.Context(), build), freestyle.Failure, "no route")
	wantEqual(t, read(t, build.Artifacts, archive), "old\n")
}

func TestAnEntryOnACommitBelowTheTipIsCheckedOut(t *testing.T) {
	ft.Need(t, "git")
	repository := t.TempDir()
	ft.Files{"first": "1"}.Commit(t, repository)
	first := strings.TrimSpace(ft.Git(t, repository, "rev-parse", "HEAD"))
	ft.Files{"later": "2"}.Commit(t, repository)
	job := ft.Plan(t, ft.Path("testdata/farms/full/index.yaml")).Job("Fdev__Robot__ubuntu_noble_amd64")

	job.Checkout.Version = "a-branch"
	shallow := strings.ReplaceAll(rendered(t, job, ""), "a-branch", first)
	outcome := checkingOut(t, shallow, repository).Run(t.Context(), newBuild(t, &farm{}))
	wantResult(t, outcome, freestyle.Failure, "checkout failed")

	job.Checkout.Version = first
	outcome = checkingOut(t, rendered(t, job, ""), repository).Run(t.Context(), newBuild(t, &farm{}))
	wantResult(t, outcome, freestyle.Success, "")
}
