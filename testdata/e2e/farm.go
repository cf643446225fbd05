// Package e2e sets up a small but real farm on this machine, in which jobs run
// on Docker with ros_buildfarm's own agent scripts. Everything that they fetch
// comes from loopback or from the machine's Debian mirror.
package e2e

import (
	"bytes"
	"errors"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/rosfarm/rosfarm/testdata/e2e/machine"
	"github.com/rosfarm/rosfarm/testdata/farmtest"
)

// Distro is the name of the farm's distribution.
const Distro = "tiny"

// Farm is a farm of one distribution, which builds for Debian bookworm on amd64.
// Its files are in the home of the user who runs its jobs:
//
//	www/farm/            the index and the build files
//	www/rosdistro/       the distribution and its cache
//	www/repos/building/  an apt repository, kept by reprepro, at first empty
//	git/NAME.git         each package's sources, as a working copy
//	git/NAME-release.git its release repository
//
// www is served at URL, and git at URL/git.
type Farm struct {
	*machine.User

	URL string
	// Index is the URL of the farm's index.
	Index string
	// Mux serves URL. Tests may add to it.
	Mux *http.ServeMux

	protected    atomic.Bool
	distribution distribution
	// releaseKeys identifies the state of each package's release repository.
	releaseKeys map[string]string
}

// New returns a Farm without packages.
func New(t testing.TB) *Farm {
	t.Helper()
	agentScripts := os.Getenv("ROS_BUILDFARM_DIR")
	if agentScripts == "" {
		farmtest.Missing(t, "ROS_BUILDFARM_DIR, a checkout of ros_buildfarm,")
	}
	farmtest.Need(t, "git", "reprepro", "git-bloom-release", "rosdep")
	for _, module := range []string{"em", "yaml", "psutil"} {
		farmtest.NeedPython(t, module)
	}

	machine.JobImage(t)

	f := &Farm{
		User:         machine.NewUser(t),
		distribution: newDistribution(),
		releaseKeys:  map[string]string{},
	}
	f.serve(t)
	f.Index = f.URL + "/farm/index.yaml"
	f.InstallRosfarm(t)

	f.WriteFiles(t, f.Path("www"), readFiles(t, "www"))
	f.Run(t, f.Path("www/repos/building"), "reprepro", "export")
	f.writeDistribution(t)
	f.ImportRepository(t, "ros_buildfarm", agentScripts)
	f.setUpBloom(t)
	return f
}

// Path returns a path in the user's home.
func (f *Farm) Path(parts ...string) string {
	return filepath.Join(f.Home, filepath.Join(parts...))
}

// WriteFiles writes files below dir for the user, with $URL and $DISTRO filled in.
func (f *Farm) WriteFiles(t testing.TB, dir string, files farmtest.Files) {
	t.Helper()
	values := strings.NewReplacer("$URL", f.URL, "$DISTRO", Distro)

	filled := farmtest.Files{}
	for name, content := range files {
		filled[name] = values.Replace(content)
	}
	f.Write(t, dir, filled)
}

// Edit replaces text that must be in a file of the home.
func (f *Farm) Edit(t testing.TB, path, old, replacement string) {
	t.Helper()
	dir, name := filepath.Split(f.Path(path))

	files := farmtest.Files{name: string(farmtest.Must(os.ReadFile(f.Path(path)))(t))}
	f.WriteFiles(t, dir, files.Edit(name, old, replacement))
}

// readFiles returns the files below a folder of this package.
func readFiles(t testing.TB, dir string) farmtest.Files {
	t.Helper()
	return farmtest.ReadFiles(t, farmtest.Path("testdata", "e2e", dir))
}

// Result is what a command printed, and its exit code.
type Result struct {
	Stdout, Stderr string
	Code           int
}

// String returns all that the command printed.
func (r Result) String() string {
	return r.Stdout + r.Stderr
}

// Rosfarm runs the command as the user, in the home. It may fail.
func (f *Farm) Rosfarm(t testing.TB, args ...string) Result {
	t.Helper()
	var stdout, stderr bytes.Buffer
	cmd := f.Command(append([]string{"rosfarm"}, args...)...)
	cmd.Stdout = &stdout
	cmd.Stderr = &stderr

	var exit *exec.ExitError
	if err := cmd.Run(); !errors.As(err, &exit) {
		farmtest.OK(t, err)
	}
	return Result{
		Stdout: stdout.String(),
		Stderr: stderr.String(),
		Code:   cmd.ProcessState.ExitCode(),
	}
}

// DebianName returns the name of a package's .deb.
func DebianName(pkg string) string {
	return "ros-" + Distro + "-" + strings.ReplaceAll(pkg, "_", "-")
}

// installScript takes the apt source, the .deb's name, the distribution and a command.
const installScript = `set -e
echo "deb [trusted=yes] $1" >/etc/apt/sources.list.d/farm.list
apt-get update -qq
DEBIAN_FRONTEND=noninteractive apt-get install -qq "$2"
. "/opt/ros/$3/setup.sh"
eval "$4"`

// InstallAndRun installs a package in a fresh container of the minimal image, runs
// a shell command there, and returns the output of both. The repository is a
// URL or a folder.
func (f *Farm) InstallAndRun(t testing.TB, repository, pkg, command string) string {
	t.Helper()
	docker := []string{"docker", "run", "--rm", "--network=host"}
	if filepath.IsAbs(repository) {
		docker = append(docker, "--volume", repository+":/repository:ro")
		repository = "file:/repository"
	}

	source := repository + " " + machine.Suite + " main"
	docker = append(docker, machine.MinimalImage(t),
		"sh", "-c", installScript, "install", source, DebianName(pkg), Distro, command)
	return f.Run(t, f.Home, docker...)
}
