// Package ondocker_test runs "rosfarm run" on real Docker, but with stand-ins of our own
// for ros_buildfarm's agent scripts: see testdata/standin. "make e2e" uses the real ones.
package ondocker_test

import (
	"bytes"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/rosfarm/rosfarm/testdata/e2e/machine"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// standInImage is the base image of the target debian:standin.
const standInImage = "debian:standin"

var standInScripts = []string{
	"subprocess_reaper.py",
	"misc/docker_pull_baseimage.py",
	"release/run_sourcedeb_job.py",
	"release/run_binarydeb_job.py",
	"devel/run_devel_job.py",
}

// standInFarm is a farm in the home of a user who may use Docker.
type standInFarm struct{ *machine.User }

func newStandInFarm(t *testing.T) standInFarm {
	t.Log("The agent scripts are stand-ins; Docker and apt are real.")
	for _, module := range []string{"em", "psutil", "yaml"} {
		ft.NeedPython(t, module)
	}
	f := standInFarm{machine.NewUser(t)}
	// The image knows no mirror, since these packages need nothing of Debian's.
	dockerfile := "FROM " + machine.MinimalImage(t) + "\nRUN : >/etc/apt/mirror.list\n"
	f.Write(t, f.path("image"), ft.Files{"Dockerfile": dockerfile})
	f.Run(t, f.path("image"), "docker", "build", "--tag", standInImage, ".")
	f.InstallRosfarm(t)

	// Without abi_incompatibility_assumed, a rebuilt package keeps its version.
	farm := ft.Small("lib; app: lib; broken; onbroken: broken; slow; slowimage", "")
	farm.Edit("release.yaml", "abi_incompatibility_assumed: true\n", "")
	farm.Edit("index.yaml", "rosfarm: {", "rosfarm: {agent_scripts_url: 'file://"+f.path("scripts")+"', ")
	here := strings.NewReplacer("ubuntu", "debian", "noble", "standin", "http://127.0.0.1:1/building", serveNewerLib(t))
	for name, text := range farm {
		farm[name] = here.Replace(text)
	}
	f.Write(t, f.path("farm"), farm)

	scripts := ft.Files{"container.sh": fileText(t, ft.Path("testdata/standin/container.sh"))}
	for _, name := range standInScripts {
		scripts["scripts/"+name] = fileText(t, ft.Path("testdata/standin/standin.py"))
	}
	for _, word := range []string{"lib", "app", "broken", "onbroken", "slow", "slowimage"} {
		scripts["words/"+word] = word
	}
	f.commitScripts(t, scripts)
	return f
}

func fileText(t *testing.T, path string) string {
	t.Helper()
	return string(ft.Must(os.ReadFile(path))(t))
}

// serveNewerLib serves the farm's own repository, whose lib has a higher version than the release.
func serveNewerLib(t *testing.T) string {
	ft.Need(t, "dpkg-deb", "dpkg-scanpackages")
	const control = "Package: ros-test-lib\nVersion: 9\nArchitecture: all\nMaintainer: m\nDescription: d\n"
	dir := t.TempDir()
	ft.OK(t, ft.Files{
		"root/DEBIAN/control":     control,
		"root/words/ros-test-lib": "the farm's lib",
	}.WriteTo(dir))
	ft.Run(t, dir, "sh", "-ec", `dpkg-deb --build root lib.deb
		mkdir -p dists/standin/main/binary-amd64
		dpkg-scanpackages . >dists/standin/main/binary-amd64/Packages`)

	server := httptest.NewServer(http.FileServer(http.Dir(dir)))
	t.Cleanup(server.Close)
	return server.URL
}

func (f standInFarm) path(name string) string { return filepath.Join(f.Home, name) }

func (f standInFarm) commitScripts(t *testing.T, files ft.Files) {
	f.Write(t, f.path("scripts"), files)
	f.Run(t, f.path("scripts"), "sh", "-ec", "git init -q -b master; git add --all; git commit -q -m change")
}

func (f standInFarm) command(args ...string) *exec.Cmd {
	return f.Command(append([]string{"rosfarm", "run", "farm/index.yaml", "--pull", "never"}, args...)...)
}

// run runs the command, which must end with the given code, and returns its output.
func (f standInFarm) run(t *testing.T, code int, args ...string) string {
	t.Helper()
	cmd := f.command(args...)
	out, _ := cmd.CombinedOutput() // the code tells
	if cmd.ProcessState.ExitCode() != code {
		t.Fatalf("exit code %d, want %d:\n%s", cmd.ProcessState.ExitCode(), code, out)
	}
	return string(out)
}

// wordOfApp installs app from a repository in a fresh container, and returns the word that it holds.
func (f standInFarm) wordOfApp(t *testing.T, repository string) string {
	const install = `echo 'deb [trusted=yes] file:/apt standin main' >/tmp/only.list
		set -- -qq -o Dir::Etc::SourceList=/tmp/only.list
		apt-get "$@" update && apt-get "$@" install ros-test-app && cat /words/ros-test-app`
	return f.Run(t, f.Home, "docker", "run", "--rm", "--network=none", "-v", f.path(repository)+":/apt:ro",
		standInImage, "sh", "-c", install)
}

func TestRunOnDockerWithStandIns(t *testing.T) {
	f := newStandInFarm(t)
	t.Run("releases", f.releases)
	t.Run("interruption", f.interruption)
	t.Run("failing test", f.failingTest)
	t.Run("script", f.script)
}

func (f standInFarm) releases(t *testing.T) {
	first := f.run(t, 1, "app", "onbroken", "--with-upstream", "--parallel", "2", "--keep-going")
	ft.Contains(t, first, "| error: this package is broken", "It blocked: broken install", "onbroken binary",
		"12 jobs: 8 succeeded, 1 failed, 3 blocked.")
	ft.Contains(t, f.wordOfApp(t, "rosfarm-work/apt"), "app(lib)")

	f.DockerCalls(t)
	ft.Contains(t, f.run(t, 0, "app", "--with-upstream"), "6 jobs: 6 unchanged.")
	if calls := f.DockerCalls(t); len(calls) > 0 {
		t.Errorf("a run with nothing to do called Docker: %q", calls)
	}

	// The version stays, so nothing in app's Dockerfile tells Docker that its layer is out of date.
	f.commitScripts(t, ft.Files{"words/lib": "mended"})
	ft.Contains(t, f.run(t, 0, "lib", "--force"), "Still built against earlier packages: app.")
	ft.Contains(t, f.run(t, 0, "app"), "3 jobs: 2 succeeded, 1 unchanged.")
	ft.Contains(t, f.wordOfApp(t, "rosfarm-work/apt"), "app(mended)")
}

// interruption stops one job in a running container, and one while Docker builds its image.
func (f standInFarm) interruption(t *testing.T) {
	var out bytes.Buffer
	cmd := f.command("slow", "slowimage", "--parallel", "2", "--work", "interrupted")
	cmd.Env = append(cmd.Env, "DOCKER_BUILDKIT=0") // only the classic builder has containers to leave
	cmd.Stdout = &out
	cmd.Stderr = &out
	ft.OK(t, cmd.Start())
	ended := make(chan error, 1)
	go func() { ended <- cmd.Wait() }()

	waitUntilStarted(t, f.path("interrupted/logs/*__slow__*binary.log"), ended)
	building := waitUntilStarted(t, f.path("interrupted/logs/*__slowimage__*binary.log"), ended)
	ft.OK(t, cmd.Process.Signal(syscall.SIGINT))
	ft.Contains(t, <-ended, "exit status 1")
	ft.Contains(t, out.String(), "2 interrupted", "run the command again")

	containers := ft.Run(t, "", "docker", "ps", "--all", "--format", "{{.ID}} {{.Labels}}")
	for line := range strings.Lines(containers) {
		id, labels, _ := strings.Cut(line, " ")
		if strings.Contains(labels, f.Home) || strings.Contains(building, "Running in "+id) {
			t.Errorf("a container is left: %s", line)
		}
	}
	if packages := fileText(t, f.path("interrupted/apt/dists/standin/main/binary-amd64/Packages")); packages != "" {
		t.Errorf("the repository holds:\n%s", packages)
	}
}

// waitUntilStarted returns the log that matches a pattern, once its slow command has started.
func waitUntilStarted(t *testing.T, pattern string, ended <-chan error) string {
	t.Helper()
	for {
		for _, log := range ft.Must(filepath.Glob(pattern))(t) {
			if text := fileText(t, log); strings.Contains(text, "started\n") {
				return text
			}
		}
		select {
		case err := <-ended:
			t.Fatalf("the run ended before the slow command of %s: %v", pattern, err)
		case <-time.After(100 * time.Millisecond):
		}
	}
}

func (f standInFarm) failingTest(t *testing.T) {
	f.Write(t, f.path("copy"), ft.Files{"result": "<failure/>"})
	out := f.run(t, 2, "lib", "--kind", "source", "--source", "copy")
	ft.Contains(t, out, "Tests: 0 passed, 1 failed", "failed: only")
}

func (f standInFarm) script(t *testing.T) {
	f.commitScripts(t, ft.Files{"words/lib": "scripted"})
	script := ft.Must(f.command("app", "--with-upstream", "--script").Output())(t)
	f.Write(t, f.path("alone"), ft.Files{"build.sh": string(script)})
	ft.OK(t, os.RemoveAll(f.path("farm")))

	f.Run(t, f.path("alone"), "sh", "build.sh")

	ft.Contains(t, f.wordOfApp(t, "alone/rosfarm-script/apt"), "app(scripted)")
}
