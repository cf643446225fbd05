package e2e

import (
	"os"
	"testing"

	"github.com/rosfarm/rosfarm/testdata/e2e/machine"
	"github.com/rosfarm/rosfarm/testdata/farmtest"
)

// generatorLibraries holds what the generator of the script imports and Debian lacks.
// It does not use jenkinsapi, and our packages have no conditions.
var generatorLibraries = farmtest.Files{
	"jenkinsapi/jenkins.py":               "class Jenkins: pass\n",
	"jenkinsapi/views.py":                 "class Views: pass\n",
	"jenkinsapi/utils/crumb_requester.py": "class CrumbRequester: pass\n",

	"sitecustomize.py": "import rosdistro\nrosdistro.get_package_condition_context = lambda index, name: {}\n",
}

// PeerScript writes the script with which ros_buildfarm itself builds a release, and returns its path.
func (f *Farm) PeerScript(t testing.TB, pkg string) string {
	t.Helper()

	// The script clones the agent scripts from where this copy came from.
	peer := f.Path("ros_buildfarm")
	if _, err := os.Stat(peer); err != nil {
		f.Run(t, f.Home, "git", "clone", "--quiet", f.GitURL("ros_buildfarm"), peer)
		f.Write(t, f.Path("python"), generatorLibraries)
	}

	script := f.Path("peer-" + pkg + ".sh")
	f.Run(t, peer, "sh", "-c", `PYTHONPATH=.:../python "$@" >"$0"`, script,
		farmtest.Python, "scripts/release/generate_release_script.py",
		f.Index, Distro, "default", pkg, "debian", machine.Suite, "amd64")
	return script
}

// RunPeerScript runs such a script in a new folder, and returns the folder and the output.
func (f *Farm) RunPeerScript(t testing.TB, script string) (dir, log string) {
	t.Helper()
	dir = farmtest.Must(os.MkdirTemp(f.Home, "peer-"))(t)
	f.Own(t, dir)

	return dir, f.Run(t, dir, "sh", script)
}
