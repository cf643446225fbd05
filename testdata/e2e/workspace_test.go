package e2e_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/jenkins/local"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/testdata/e2e"
	"github.com/rosfarm/rosfarm/testdata/farmtest"
)

const ciBuild = `type: ci-build
version: 1
repositories:
  urls: ['$URL/repos/building']
  keys: ['']
targets: {debian: {bookworm: {amd64: }}}
`

// workspaces is a farm whose work folder holds the packages that workspaces build on.
type workspaces struct{ *e2e.Farm }

func newWorkspaces(t *testing.T) workspaces {
	w := workspaces{e2e.New(t)}
	w.UseColconImage(t)
	w.Add(t, "ros_workspace", "bottom", "tested")

	// colcon lets CMake find a package only if that installs a config file.
	w.Run(t, w.GitDir("bottom"), "sh", "-ec", `touch bottom-config.cmake
		echo 'install(FILES bottom-config.cmake DESTINATION share/bottom)' >>CMakeLists.txt`)
	w.Commit(t, "bottom")
	return w
}

// TestWorkspaceJobs runs commit jobs, with the real agent scripts.
func TestWorkspaceJobs(t *testing.T) {
	w := newWorkspaces(t)

	// The branch "two" changes what the test of "tested" expects of "bottom".
	bottom := w.GitDir("bottom")
	w.Run(t, bottom, "git", "checkout", "--quiet", "-b", "two")
	w.Edit(t, "git/bottom.git/bottom.h", `"one"`, `"two"`)
	w.Commit(t, "bottom")
	w.Run(t, bottom, "git", "checkout", "--quiet", "main")

	w.run(t, 0, "bottom", "--with-upstream", "--parallel", "2")

	t.Run("commit job passes", w.commitJobPasses)
	t.Run("commit job reports a failing test", w.commitJobFails)
	t.Run("prerelease", w.prerelease)
}

// TestCommitJobOnThePlainImage takes no short cut: the job installs colcon from Debian itself.
func TestCommitJobOnThePlainImage(t *testing.T) {
	w := workspaces{e2e.New(t)}
	w.Add(t, "ros_workspace", "bottom")
	w.AddSource(t, "tested")
	w.UpdateCache(t)
	w.run(t, 0, "bottom", "--with-upstream")
	w.commitJobPasses(t)
}

// run runs "rosfarm run" on the farm's files as they are on disk, and returns its last job.
func (w workspaces) run(t *testing.T, code int, args ...string) local.JobReport {
	t.Helper()
	command := []string{"run", w.Path("www/farm/index.yaml"), "--pull", "never", "--format", "json"}
	result := w.Rosfarm(t, append(command, args...)...)
	t.Log(result.Stderr)
	if result.Code != code {
		t.Fatalf("exit code %d, want %d:\n%s", result.Code, code, result.Stdout)
	}

	var report struct {
		Jobs []struct {
			local.JobReport
			Target string `json:"target"`
		} `json:"jobs"`
	}
	farmtest.OK(t, json.Unmarshal([]byte(result.Stdout), &report))

	// A source job whose layers are all cached runs no apt, so the logs are checked as one.
	var logs strings.Builder
	for _, job := range report.Jobs {
		logs.WriteString(readFile(t, job.Log))
	}
	last := report.Jobs[len(report.Jobs)-1].JobReport
	if last.Type != planner.IndependentDocJob { // which runs no apt here
		e2e.CheckHosts(t, logs.String())
	}
	return last
}

func readFile(t *testing.T, path ...string) string {
	t.Helper()
	return string(farmtest.Must(os.ReadFile(filepath.Join(path...)))(t))
}

func wantTests(t *testing.T, job local.JobReport, fail bool) {
	t.Helper()
	if job.Tests == nil || job.Tests.Total == 0 || (job.Tests.Failed > 0) != fail {
		t.Fatalf("the tests of %s are %+v; should some fail: %t", job.Name, job.Tests, fail)
	}
	if fail {
		farmtest.Contains(t, job.Tests.Failures, "word")
	}
}

func (w workspaces) commitJobPasses(t *testing.T) {
	job := w.run(t, 0, "tested", "--kind", "source")
	wantTests(t, job, false)
	farmtest.Contains(t, readFile(t, job.Log), e2e.DebianName("bottom"))
}

// brokenCopy returns a working copy of "tested" with an uncommitted change that fails its test.
func (w workspaces) brokenCopy(t *testing.T) string {
	dir := w.Path("my sources", "tested")
	w.Run(t, w.Home, "git", "clone", "--quiet", w.GitDir("tested"), dir)
	w.Run(t, dir, "sed", "-i", `s/"one"/"three"/`, "word_test.c")
	return dir
}

func (w workspaces) commitJobFails(t *testing.T) {
	source := w.brokenCopy(t)
	state := func() string { return w.Run(t, source, "find", ".", "-printf", "%p %s %T@\n") }
	before := state()

	wantTests(t, w.run(t, 2, "tested", "--kind", "source", "--source", source), true)

	if after := state(); after != before {
		t.Errorf("the working copy was\n%s\nand is now\n%s", before, after)
	}
}

func (w workspaces) prerelease(t *testing.T) {
	wantTests(t, w.run(t, 0, "bottom", "--kind", "source", "--with-downstream"), false)
	wantTests(t, w.run(t, 2, "bottom", "--kind", "source", "--with-downstream", "--branch", "two"), true)
}

// Nothing is built for apt here, so the overlay can only get "bottom" from its underlay.
func TestCIJobWithAnUnderlay(t *testing.T) {
	w := newWorkspaces(t)
	w.WriteFiles(t, w.Path("www/farm"), farmtest.Files{
		"ci-base.yaml":    ciBuild + "repository_names: [bottom]\n",
		"ci-overlay.yaml": ciBuild + "repository_names: [tested]\nunderlay_from_ci_jobs: [base]\nsingle_stage: true\n",
	})
	w.Edit(t, "www/farm/index.yaml", "    source_builds:",
		"    ci_builds: {base: ci-base.yaml, overlay: ci-overlay.yaml}\n    source_builds:")

	wantTests(t, w.run(t, 0, "overlay", "--kind", "ci", "--with-upstream"), false)
	wantTests(t, w.run(t, 2, "overlay", "--kind", "ci", "--source", w.brokenCopy(t)), true)
}

// TestScriptAlone builds a release without rosfarm, and installs the result.
func TestScriptAlone(t *testing.T) {
	w := e2e.New(t)
	w.UseColconImage(t)
	w.Add(t, "ros_workspace")
	script := w.Rosfarm(t, "run", w.Path("www/farm/index.yaml"), "ros_workspace", "--pull", "never", "--script")
	if script.Code != 0 {
		t.Fatal(script)
	}
	w.Write(t, w.Path("alone"), farmtest.Files{"build.sh": script.Stdout})

	e2e.CheckHosts(t, w.Run(t, w.Path("alone"), "sh", "build.sh", "out"))

	installed := w.InstallAndRun(t, w.Path("alone/out/apt"), "ros_workspace", `echo "prefix $CMAKE_PREFIX_PATH"`)
	farmtest.Contains(t, installed, "prefix /opt/ros/"+e2e.Distro)
}

// siteDockerfile describes a generator of documentation that commits its result, as those of real sites do.
const siteDockerfile = `FROM debian:bookworm
ARG user
ARG uid
RUN useradd --create-home --uid "$uid" "$user"
USER $user
CMD mkdir -p "$REPO/build/html" && tr a-z A-Z <"$REPO/index.txt" >"$REPO/build/html/index.html" \
 && if [ -d "$SITE/.git" ]; then cp "$REPO/build/html/index.html" "$SITE" && git -C "$SITE" add --all \
 && git -C "$SITE" -c user.name=site -c user.email=site@example.org commit --message generated; fi
`

const siteBuild = `type: doc-build
version: 2
documentation_type: docker_build
doc_repositories: ['$URL/git/site.git']
upload_credential_id: upload
`

func TestDockerBuildDocJob(t *testing.T) {
	w := workspaces{e2e.New(t)}
	for name, files := range map[string]farmtest.Files{
		"site":  {"docker/image/Dockerfile": siteDockerfile, "index.txt": "hello\n"},
		"pages": {"index.html": "old\n"},
	} {
		w.Write(t, w.GitDir(name), files)
		w.Run(t, w.GitDir(name), "git", "init", "--quiet", "--initial-branch=gh-pages")
		w.Commit(t, name)
	}
	w.WriteFiles(t, w.Path("www/farm"), farmtest.Files{
		"to-host.yaml": siteBuild + "upload_host: localhost\nupload_root: /srv/docs\n",
		"to-git.yaml":  siteBuild + "upload_repository_url: 'file://" + w.GitDir("pages") + "'\n",
	})
	w.Edit(t, "www/farm/index.yaml", "rosfarm:", "doc_builds: {to_host: to-host.yaml, to_git: to-git.yaml}\nrosfarm:")
	pages := w.Run(t, w.GitDir("pages"), "git", "show-ref")

	w.run(t, 0, "to_host", "--kind", "doc")
	farmtest.Contains(t, readFile(t, w.Path(local.DefaultWork, "uploads/localhost/srv/docs/index.html")), "HELLO")

	w.Edit(t, "git/site.git/index.txt", "hello", "not committed")
	job := w.run(t, 0, "to_git", "--kind", "doc", "--source", w.GitDir("site"))
	farmtest.Contains(t, readFile(t, job.Workspace, "upload_repository/index.html"), "NOT COMMITTED")
	farmtest.Contains(t, readFile(t, job.Log), "rosfarm run pushes nothing")
	if now := w.Run(t, w.GitDir("pages"), "git", "show-ref"); now != pages {
		t.Errorf("the job pushed: the site's repository has %s", now)
	}
}
