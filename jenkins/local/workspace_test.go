package local_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/jenkins/local"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// listWorkspace is a hook that records the files which a job has checked out.
const listWorkspace = `(cd ws/src && find . -name .git -prune -o ! -type d -print) | LC_ALL=C sort | xargs >"$RIG/seen"
`

const failingTest = `mkdir -p ws/test_results/lib
echo '<testsuite name="lib" tests="2" failures="1" errors="0">
<testcase name="adds"/><testcase name="carries"><failure/></testcase></testsuite>' \
  >ws/test_results/lib/pytest.xml
`

var sourceEntry = regexp.MustCompile(`( +)source:(.*)`)

// newSourceRig has real repositories for the sources of lib and other, and for the release of app.
func newSourceRig(t *testing.T, kind config.Kind) *rig {
	farm := ft.Small("lib; other; app: lib", "")
	const targets = "targets: {ubuntu: {noble: {amd64: }}}\n"
	const ci = "type: ci-build\nversion: 1\n" + targets
	farm["base.yaml"] = ci + "repository_names: [lib]\n"
	farm["overlay.yaml"] = ci + "repository_names: [app]\nunderlay_from_ci_jobs: [base]\n"
	farm["doc.yaml"] = "type: doc-build\nversion: 2\ndocumentation_type: rosdoc2\nupload_credential_id: up\n" + targets
	farm["index.yaml"] += "    ci_builds: {base: base.yaml, overlay: overlay.yaml}\n"
	farm["index.yaml"] += "    doc_builds: {default: doc.yaml}\n"

	git := t.TempDir()
	toLocal := strings.NewReplacer("https://github.com/example", git, "https://git.example.org", git)
	for _, name := range []string{"distribution.yaml", "cache.yaml"} {
		farm[name] = sourceEntry.ReplaceAllString(farm[name], "$0\n${1}doc:$2")
		farm[name] = toLocal.Replace(farm[name])
	}
	r := newRig(t, farm)
	r.kinds = []config.Kind{kind}

	lib := filepath.Join(git, "lib.git")
	ft.Files{"lib.c": ""}.Commit(t, lib)
	ft.Git(t, lib, "checkout", "-b", "fix")
	ft.Files{"fix.c": ""}.Commit(t, lib)
	ft.Files{"other.c": ""}.Commit(t, filepath.Join(git, "other.git"))
	ft.Files{"app.c": ""}.Commit(t, filepath.Join(git, "app-release.git"))
	ft.Git(t, filepath.Join(git, "app-release.git"), "tag", "release/test/app/1.0.0-1")
	return r
}

func (r *rig) wantSeen(want string) {
	r.t.Helper()
	if got := strings.TrimSpace(r.read("seen")); got != want {
		r.t.Errorf("the job saw %q, want %q", got, want)
	}
	r.remove("seen")
}

func TestCommitJobOnItsEntryOrABranch(t *testing.T) {
	r := newSourceRig(t, config.Source)
	r.write(ft.Files{"hooks/lib-commit": listWorkspace})

	wantJobs(t, r.run(local.Request{}, "lib"), local.Succeeded, "lib commit")
	r.wantSeen("./lib/lib.c")
	r.run(local.Request{Branch: "fix"}, "lib")
	r.wantSeen("./lib/fix.c ./lib/lib.c")
	ft.Contains(t, r.run(local.Request{Branch: "absent"}, "lib").Jobs[0].Reason, "checkout failed")
}

func TestFailedTestsAreSummarised(t *testing.T) {
	r := newSourceRig(t, config.Source)
	r.write(ft.Files{"hooks/lib-commit": failingTest})

	report := r.run(local.Request{}, "lib", "other")

	wantJobs(t, report, local.Unstable, "lib commit")
	wantJobs(t, report, local.Succeeded, "other commit")
	ft.Contains(t, text(t, report), "Tests: 1 passed, 1 failed, 0 skipped", "failed: carries")
	if !report.TestsFailed() {
		t.Error("the report does not say that tests failed")
	}
}

// workingCopy has a file of each sort that git knows.
func workingCopy(t *testing.T) string {
	dir := filepath.Join(t.TempDir(), "my lib")
	ft.Files{"edited.c": "old", "deleted.c": "", ".gitignore": "*.o\n"}.Commit(t, dir)
	ft.Files{"vendored.c": ""}.Commit(t, filepath.Join(dir, "nested"))
	ft.OK(t, ft.Files{"edited.c": "new", "-new.c": "", "ignored.o": ""}.WriteTo(dir))
	ft.OK(t, os.Remove(filepath.Join(dir, "deleted.c")))
	return dir
}

const workingCopyFiles = "./lib/-new.c ./lib/.gitignore ./lib/edited.c ./lib/nested/vendored.c"

func TestWorkingCopyIsBuiltAsItIsAndStaysUntouched(t *testing.T) {
	r := newSourceRig(t, config.Source)
	r.write(ft.Files{"hooks/lib-commit": listWorkspace + "grep new ws/src/lib/edited.c; rm ws/src/lib/*.c"})
	source := workingCopy(t)
	state := func() string { return ft.Run(t, source, "find", ".", "-printf", "%p %s %T@ %C@\n") }
	before := state()

	wantJobs(t, r.run(local.Request{Source: source}, "lib"), local.Succeeded, "lib commit")

	r.wantSeen(workingCopyFiles)
	if after := state(); after != before {
		t.Errorf("the working copy was\n%s\nand is now\n%s", before, after)
	}

	plain := t.TempDir()
	ft.OK(t, ft.Files{"edited.c": "new", "work/.rosfarm-run": "", "work/log": ""}.WriteTo(plain))
	r.run(local.Request{Source: plain}, "lib")
	r.wantSeen("./lib/edited.c")
}

func TestPrereleaseBuildsTheReleasedDependantsOnTop(t *testing.T) {
	r := newSourceRig(t, config.Source)
	r.write(ft.Files{"hooks/lib-commit": listWorkspace})

	wantJobs(t, r.run(local.Request{WithDownstream: true}, "lib", "other"), local.Succeeded, "lib commit")
	r.wantSeen("./_dependants/app/app.c ./lib/lib.c ./other/other.c")
}

func TestCIJobsAndTheirUnderlays(t *testing.T) {
	r := newSourceRig(t, config.CI)
	r.write(ft.Files{"hooks/overlay-ci": `echo underlay1/* "$test_branch" "$install_packages" >"$RIG/seen"`})

	_, err := r.try(t.Context(), local.Request{}, "overlay")
	ft.Contains(t, err, "has not been built", "--with-upstream")

	request := local.Request{
		WithUpstream: true,
		Branch:       "fix",
		Parameters:   map[string]string{"install_packages": "gdb"},
	}
	wantJobs(t, r.run(request, "overlay"), local.Succeeded, "base ci, overlay ci")
	r.wantSeen("underlay1/ros2-test-linux-noble-amd64-ci.tar.bz2 fix gdb")

	wantJobs(t, r.run(local.Request{}, "overlay"), local.Succeeded, "overlay ci")
	wantJobs(t, r.preview(local.Request{WithDownstream: true}, "base"), local.Pending, "base ci, overlay ci")
}

func TestDocumentationStaysInTheWorkFolder(t *testing.T) {
	ft.Need(t, "rsync")
	r := newSourceRig(t, config.Doc)
	r.write(ft.Files{"hooks/lib-doc": `
		echo '<package><name>lib</name></package>' >ws/src/lib/package.xml
		mkdir -p ws/docs_output/lib
		echo hello >ws/docs_output/lib/index.html`})

	report := r.run(local.Request{}, "lib")

	wantJobs(t, report, local.Succeeded, "lib doc")
	ft.Contains(t, r.read("work/uploads/repo/var/repos/docs/test/api/lib/index.html"), "hello")
	ft.Contains(t, text(t, report), "Documentation: "+r.path("work/uploads"))
}

func TestDocBuildFilesAreNames(t *testing.T) {
	r := newRig(t, ft.Small("lib", ""))
	r.index = ft.Path("testdata/farms/full/index.yaml")
	r.kinds = []config.Kind{config.Doc}

	preview := r.preview(local.Request{}, "site", "doc_manual", "released")

	wantJobs(t, preview, local.Pending, "site doc-independent, manual doc-independent, released doc-manifests")
}

// runScript writes the script of a request, removes the farm, and runs the script.
func (r *rig) runScript(request local.Request, names ...string) (output string, code int) {
	r.t.Helper()
	ft.Need(r.t, ft.Python, "dpkg-scanpackages", "shellcheck")
	script := ft.Must(ft.Must(r.prepare(request, names...))(r.t).Script(r.t.Context()))(r.t)
	r.write(ft.Files{"script.sh": script, "bin/id": "#!/bin/sh\necho 1000\n"})
	ft.Run(r.t, r.dir, "shellcheck", "--severity=warning", "script.sh")
	ft.OK(r.t, os.RemoveAll(filepath.Dir(r.index)))

	cmd := exec.Command("sh", "script.sh", "out put")
	cmd.Dir = r.dir
	out, _ := cmd.CombinedOutput() // the code tells
	return string(out), cmd.ProcessState.ExitCode()
}

func TestScriptBuildsReleases(t *testing.T) {
	ft.Long(t)
	r := newRig(t, ft.Small("lib; app: lib", ""))
	r.write(ft.Files{"templates/binary-deb.sh": binaryStep + fetch + `{
		fetch {{.On.TargetRepository}}/dists/noble/main/binary-amd64/Packages
		fetch {{.Settings.RosdistroIndexURL}}
	} >"$RIG/seen"`})

	output, code := r.runScript(withUpstream, "app")

	if code != 0 {
		t.Fatalf("exit code %d:\n%s", code, output)
	}
	ft.Contains(t, r.read("seen"), "Package: ros-test-lib", "type: index")
	ft.Contains(t, r.read("out put/apt/dists/noble/main/binary-amd64/Packages"), "Package: ros-test-app")
}

func TestScriptReportsFailedTests(t *testing.T) {
	r := newSourceRig(t, config.Source)
	r.write(ft.Files{"hooks/lib-commit": listWorkspace + failingTest})

	output, code := r.runScript(local.Request{Source: workingCopy(t)}, "lib")

	if code != 2 {
		t.Fatalf("exit code %d:\n%s", code, output)
	}
	ft.Contains(t, output, "Tests: 1 passed, 1 failed", "failed: carries")
	r.wantSeen(workingCopyFiles)
}

func TestScriptStopsAtAFailure(t *testing.T) {
	r := newSourceRig(t, config.CI)
	r.write(ft.Files{"hooks/overlay-ci": "ls underlay1/*.tar.bz2; false"})

	output, code := r.runScript(withUpstream, "overlay")

	if code != 1 {
		t.Fatalf("exit code %d:\n%s", code, output)
	}
	ft.Contains(t, output, "\nunderlay1/ros2-test", "Tci__overlay_ubuntu_noble_amd64 failed")
}
