package freestyle_test

import (
	"context"
	"errors"
	"fmt"
	"html"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/rosfarm/rosfarm/jenkins/freestyle"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// farm records what leaves the agent.
type farm struct {
	events    []string
	result    freestyle.Result
	obstacles []string
	artifacts string
	// uploadError fails every upload.
	uploadError error
}

func (f *farm) Upload(_ context.Context, server, _, remote string) error {
	if f.uploadError != nil {
		return f.uploadError
	}
	f.events = append(f.events, "upload "+server+":"+remote)
	return nil
}

func (f *farm) Call(_ context.Context, job string, parameters map[string]string, wait bool) (freestyle.Result, error) {
	f.events = append(f.events, fmt.Sprintf("call %s %v wait=%t", job, parameters, wait))
	return f.result, nil
}

func (f *farm) Artifacts(string) (string, error) {
	if f.artifacts == "" {
		return "", errors.New("it has never run")
	}
	return f.artifacts, nil
}

func (f *farm) Obstacles(string) []string               { return f.obstacles }
func (f *farm) SSHAgent([]string) (string, error)       { return "/agent.sock", nil }
func (f *farm) Password(string) (string, string, error) { return "admin", "hunter2", nil }

func newBuild(t *testing.T, f *farm) freestyle.Build {
	dir := t.TempDir()
	return freestyle.Build{
		Name:      "job",
		Number:    7,
		Workspace: filepath.Join(dir, "work space"),
		Log:       filepath.Join(dir, "log"),
		Artifacts: filepath.Join(dir, "artifacts"),
		Farm:      f,
	}
}

func read(t *testing.T, path ...string) string {
	t.Helper()
	return string(ft.Must(os.ReadFile(filepath.Join(path...)))(t))
}

func shellStep(command string) string {
	return "<hudson.tasks.Shell><command>" + html.EscapeString(command) + "</command></hudson.tasks.Shell>"
}

// generated returns a golden job whose shell steps are replaced: the first ones
// by the given commands, and the rest by nothing.
func generated(t *testing.T, name string, commands ...string) *freestyle.Job {
	t.Helper()
	return ft.Must(freestyle.Parse([]byte(withCommands(t, name, commands...))))(t)
}

func withCommands(t *testing.T, name string, commands ...string) string {
	t.Helper()
	return replaceCommands(read(t, ft.Path("testdata/golden", name+".xml")), commands...)
}

func replaceCommands(job string, commands ...string) string {
	parts := strings.Split(job, "<hudson.tasks.Shell>")
	document := parts[0]
	for i, part := range parts[1:] {
		if i < len(commands) {
			document += shellStep(commands[i])
		}
		_, rest, _ := strings.Cut(part, "</hudson.tasks.Shell>")
		document += rest
	}
	return document
}

func wantResult(t *testing.T, outcome freestyle.Outcome, result freestyle.Result, reason string) {
	t.Helper()
	if outcome.Result != result || !strings.Contains(outcome.Reason, reason) {
		t.Fatalf("the build ended with %s (%s), want %s (%s)", outcome.Result, outcome.Reason, result, reason)
	}
}

func wantEqual(t *testing.T, got, want any) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

const (
	binaryJob = "Fbin_uN64__arm_msgs__ubuntu_noble_amd64__binary"
	ciJob     = "Fci__base_ubuntu_noble_amd64"
)

func TestEveryGeneratedJobIsKnown(t *testing.T) {
	paths := ft.Must(filepath.Glob(ft.Path("testdata/golden/*.xml")))(t)
	jobs := 0
	for _, path := range paths {
		if strings.HasPrefix(filepath.Base(path), "view-") {
			continue
		}
		jobs++
		if _, err := freestyle.Parse([]byte(read(t, path))); err != nil {
			t.Errorf("%s: %v", filepath.Base(path), err)
		}
	}
	if jobs == 0 {
		t.Error("there are no golden jobs")
	}
}

func TestAllUnknownPartsAreNamed(t *testing.T) {
	_, err := freestyle.Parse([]byte(`<project>
		<scm class="example.Darcs"/>
		<builders>
			<hudson.tasks.Maven/>
			<hudson.plugins.groovy.SystemGroovy><source><script><script>println 1</script></script></source>
			</hudson.plugins.groovy.SystemGroovy>
		</builders>
		<publishers><example.Chat/></publishers>
		<buildWrappers><example.Xvfb/></buildWrappers>
	</project>`))
	ft.Contains(t, err, "example.Darcs", "hudson.tasks.Maven", `"println 1"`, "example.Chat", "example.Xvfb")
}

func TestBinaryJobUploadsThenCallsImport(t *testing.T) {
	job := generated(t, binaryJob, `
		mkdir binarydeb
		touch binarydeb/a.deb binarydeb/a.changes binarydeb/a.dsc
		echo "$JOB_NAME $BUILD_NUMBER $skip_cleanup $SSH_AUTH_SOCK" >seen
		printf "Package 'a' %s: 1.0-1\n" version`)
	f := &farm{result: freestyle.Success}
	build := newBuild(t, f)

	outcome := job.Run(t.Context(), build)

	wantEqual(t, outcome, freestyle.Outcome{Result: freestyle.Success, Description: "1.0-1"})
	wantEqual(t, read(t, build.Workspace, "seen"), "job 7 false /agent.sock\n")
	wantEqual(t, f.events, []string{
		"upload repo:noble/job__7/a.changes",
		"upload repo:noble/job__7/a.deb",
		"call Frel_import-package map[debian_package_name:ros-full-arm-msgs subfolder:noble/job__7] wait=true",
	})
}

func TestWhatEndsABinaryJob(t *testing.T) {
	cases := []struct {
		name    string
		command string
		farm    farm
		result  freestyle.Result
		reason  string
		events  int
	}{
		{name: "a command", command: "false\ntrue", result: freestyle.Failure, reason: "exit status 1"},
		{
			name:   "the import",
			farm:   farm{result: freestyle.Failure},
			result: freestyle.Failure,
			reason: "import",
			events: 1,
		},
		{name: "upstream", farm: farm{obstacles: []string{"x failed"}}, result: freestyle.Aborted, reason: "x failed"},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			outcome := generated(t, binaryJob, c.command).Run(t.Context(), newBuild(t, &c.farm))
			wantResult(t, outcome, c.result, c.reason)
			wantEqual(t, len(c.farm.events), c.events)
		})
	}
}

func TestParameters(t *testing.T) {
	job := generated(t, "Frel_trigger-jobs", `echo "$args|$other|$JENKINS_USER $JENKINS_TOKEN" | tee seen`)
	build := newBuild(t, &farm{})
	build.Parameters = map[string]string{"other": "undeclared"}

	wantResult(t, job.Run(t.Context(), build), freestyle.Success, "")
	wantEqual(t, read(t, build.Workspace, "seen"), job.Parameters[0].Choices[0]+"||admin hunter2\n")
	if log := read(t, build.Log); strings.Contains(log, "hunter2") {
		t.Errorf("the log holds the password:\n%s", log)
	}

	build.Parameters = map[string]string{"args": "--anything"}
	wantResult(t, job.Run(t.Context(), build), freestyle.Failure, "args must be one of")
}

func TestCacheJobReconfiguresOnlyAfterAChange(t *testing.T) {
	f := &farm{}
	generated(t, "full_rosdistro-cache", "mkdir cache").Run(t.Context(), newBuild(t, f))
	wantEqual(t, f.events, []string(nil))

	changed := generated(t, "full_rosdistro-cache", "mkdir cache; touch cache/c.gz; echo 'names=a b' >cache/changed")
	changed.Run(t.Context(), newBuild(t, f))
	ft.Contains(t, f.events, "upload rosdistro_cache:c.gz", "map[names:a b] wait=false")
}

func TestTimeoutAndInterruptEndEveryProcess(t *testing.T) {
	const stubborn = `(trap '' TERM; exec sleep 600) & echo $! >pid.new; mv pid.new pid; wait`
	for _, interrupt := range []bool{false, true} {
		job := freestyle.ShellJob(stubborn)
		build := newBuild(t, &farm{})
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()

		if interrupt {
			go func() {
				waitFor(func() bool { return exists(filepath.Join(build.Workspace, "pid")) })
				cancel()
			}()
			wantResult(t, job.Run(ctx, build), freestyle.Aborted, "interrupted")
		} else {
			job.Timeout = 2 * time.Second
			wantResult(t, job.Run(ctx, build), freestyle.Failure, "timeout")
		}

		pid := ft.Must(strconv.Atoi(strings.TrimSpace(read(t, build.Workspace, "pid"))))(t)
		if !waitFor(func() bool { return !alive(pid) }) {
			t.Errorf("process %d outlived its build", pid)
		}
	}
	if generated(t, binaryJob).Timeout < time.Minute {
		t.Error("the binary job's timeout was not read")
	}
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func alive(pid int) bool {
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	return err == nil && !strings.Contains(string(stat), ") Z ")
}

func waitFor(condition func() bool) bool {
	for range 1000 {
		if condition() {
			return true
		}
		time.Sleep(10 * time.Millisecond)
	}
	return false
}

// ciBuild is what a ci job's shell step must leave behind.
const ciBuild = "mkdir -p ws; touch ws/a.benchmark.json ros2-full-linux-noble-amd64-ci.tar.bz2\n"

func TestResultsOfTests(t *testing.T) {
	build := newBuild(t, &farm{})
	ft.OK(t, ft.Files{
		"ws/test_results/a/a.gtest.xml": `<testsuites><testsuite>
			<testcase classname="Sum" name="adds"/>
			<testcase classname="Sum" name="carries"><failure/></testcase>
			<testcase classname="Sum" name="DISABLED_x" status="notrun"/></testsuite></testsuites>`,
		"ws/test_results/b/pytest.xml": `<testsuite name="b" tests="1" failures="0" errors="1">
			<testcase name="imports"><error/></testcase></testsuite>`,
		"ws/test_results/c/Testing/1/Test.xml": `<Site><Testing><TestList><Test>./runs</Test></TestList>
			<Test Status="passed"><Name>runs</Name></Test></Testing></Site>`,
	}.WriteTo(build.Workspace))
	job := generated(t, ciJob, ciBuild+"find ws -type f -exec touch {} +")

	outcome := job.Run(t.Context(), build)

	wantResult(t, outcome, freestyle.Unstable, "tests failed")
	wantEqual(t, outcome.Tests, &freestyle.Tests{Total: 5, Failed: 2, Skipped: 1, Failures: []freestyle.FailedTest{
		{Name: "Sum.carries", File: "ws/test_results/a/a.gtest.xml"},
		{Name: "imports", File: "ws/test_results/b/pytest.xml"},
	}})

	stale := generated(t, ciJob, ciBuild+"touch -d yesterday ws/test_results/b/pytest.xml")
	wantResult(t, stale.Run(t.Context(), build), freestyle.Failure, "before this build")
}

func TestCompilerWarnings(t *testing.T) {
	const log = ciBuild + "mkdir -p ws/log/build_1/a; cat >ws/log/build_1/a/stdout_stderr.log <<END\n"
	const unused = "CMake Warning:\n  Manually-specified variables were not used by the project:\n"

	quiet := generated(t, ciJob, log+unused+"END")
	wantResult(t, quiet.Run(t.Context(), newBuild(t, &farm{})), freestyle.Success, "")

	loud := generated(t, ciJob, log+unused+"/a.c:1:2: warning: unused\nCMake Warning at x:1 (y):\n  old\nEND")
	wantResult(t, loud.Run(t.Context(), newBuild(t, &farm{})), freestyle.Unstable, "compiler warnings: 2")
}

func TestArtifactsPassFromUnderlayToOverlay(t *testing.T) {
	base := newBuild(t, &farm{})
	wantResult(t, generated(t, ciJob, ciBuild).Run(t.Context(), base), freestyle.Success, "")
	wantResult(t, generated(t, ciJob, "false").Run(t.Context(), base), freestyle.Failure, "")

	overlay := generated(t, "Fci__overlay_ubuntu_noble_amd64", "true", ciBuild+"cp underlay1/*.tar.bz2 .")
	wantResult(t, overlay.Run(t.Context(), newBuild(t, &farm{artifacts: base.Artifacts})), freestyle.Success, "")
	wantResult(t, overlay.Run(t.Context(), newBuild(t, &farm{})), freestyle.Failure, "never run")
}

// checkingOut returns a job that checks out from a local repository.
func checkingOut(t *testing.T, document, repository string) *freestyle.Job {
	url := ft.Texts(t, []byte(document), "url")[0]
	document = strings.Replace(document, "<url>"+html.EscapeString(url), "<url>file://"+repository, 1)
	return ft.Must(freestyle.Parse([]byte(document)))(t)
}

func TestCheckouts(t *testing.T) {
	ft.Need(t, "git")
	const commitJob = "Fdev__Robot__ubuntu_noble_amd64"
	branch := ft.Texts(t, []byte(withCommands(t, "Fpr__Robot__ubuntu_noble_amd64")), "mergeTarget")[0]
	repository := t.TempDir()
	ft.Files{"first": "1"}.Commit(t, repository)
	first := strings.TrimSpace(ft.Git(t, repository, "rev-parse", "HEAD"))
	ft.Files{"proposed": "2"}.Commit(t, repository)
	ft.Git(t, repository, "update-ref", "refs/pull/1/head", "HEAD")
	ft.Git(t, repository, "reset", "--hard", first)
	ft.Files{"later": "3"}.Commit(t, repository)
	ft.Git(t, repository, "branch", "-M", branch)

	build := newBuild(t, &farm{})
	checkedOut := func(dir string) string {
		return strings.Join(strings.Fields(ft.Git(t, filepath.Join(build.Workspace, dir), "ls-files")), " ")
	}

	commit := checkingOut(t, withCommands(t, commitJob), repository)
	commit.AddCheckout(repository, first[:10], "ws/src/it's $old")
	wantResult(t, commit.Run(t.Context(), build), freestyle.Success, "")
	wantEqual(t, checkedOut("ws/src/Robot"), "first later")
	wantEqual(t, checkedOut("ws/src/it's $old"), "first")

	pullRequest := checkingOut(t, withCommands(t, "Fpr__Robot__ubuntu_noble_amd64"), repository)
	wantResult(t, pullRequest.Run(t.Context(), build), freestyle.Failure, "checkout failed")
	build.Parameters = map[string]string{"sha1": "origin/pr/1/head"}
	wantResult(t, pullRequest.Run(t.Context(), build), freestyle.Success, "")
	wantEqual(t, checkedOut("ws/src/Robot"), "first later proposed")
}
