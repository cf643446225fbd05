package farmloop

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/testdata/e2e"
	"github.com/rosfarm/rosfarm/testdata/e2e/machine"
	"github.com/rosfarm/rosfarm/testdata/farmtest"
)

// queueDir is where the repository host takes uploads, in the user's home.
const queueDir = "www/repos/building/queue"

var stages = []string{"building", "testing", "main"}

// updaterFile returns the reprepro-updater.ini that "rosfarm setup" wrote into
// a folder, with the repositories moved from /var/repos/ubuntu to root.
func updaterFile(t *testing.T, folder, root string) string {
	t.Helper()
	written := farmtest.Must(os.ReadFile(filepath.Join(folder, "reprepro-updater.ini")))(t)
	return strings.ReplaceAll(string(written), "/var/repos/ubuntu", root)
}

// pythonWrapper keeps imports out of /var/repos/ubuntu/building. That is the default
// of include_folder.py, the one script that does not read reprepro-updater.ini.
const pythonWrapper = `#!/bin/sh
case "$*" in
*/include_folder.py*) set -- "$@" --repo-path "$HOME/www/repos/building" ;;
esac
exec ` + farmtest.Python + ` "$@"
`

// updaterDir returns the checkout of reprepro-updater.
func updaterDir(t *testing.T) string {
	t.Helper()
	dir := os.Getenv("REPREPRO_UPDATER_DIR")
	if dir == "" {
		farmtest.Missing(t, "REPREPRO_UPDATER_DIR, a checkout of reprepro-updater's branch refactor,")
	}
	farmtest.NeedPython(t, "debian")
	return dir
}

// setUpRepositories makes the user's home a repository host, as the checklist of "rosfarm setup" says.
func setUpRepositories(t *testing.T, farm *e2e.Farm, updater string) {
	t.Helper()
	farm.ImportRepository(t, "reprepro-updater", updater)
	farm.Run(t, farm.GitDir("reprepro-updater"), "git", "branch", "refactor")
	farm.Run(t, farm.Home, "git", "config", "--global",
		"url."+farm.URL+"/git/.insteadOf", "https://github.com/ros-infrastructure/")

	farm.Run(t, farm.Home, "rosfarm", "setup", farm.Index, "--out", "controller")
	ini := updaterFile(t, farm.Path("controller"), farm.Path("www/repos"))
	farm.Write(t, farm.Path(".buildfarm"), farmtest.Files{"reprepro-updater.ini": ini})
	farm.Write(t, farm.Bin, farmtest.Files{"python3": pythonWrapper})

	farm.Run(t, farm.Home, "git", "clone", "--quiet", farm.GitURL("reprepro-updater"))
	for _, stage := range stages {
		farm.Run(t, farm.Path("reprepro-updater"),
			"PYTHONPATH=src", "python3", "scripts/setup_repo.py", "--commit", "ubuntu_"+stage)
	}
}

// listed returns what reprepro lists in a stage.
func listed(t *testing.T, farm *e2e.Farm, stage string) string {
	t.Helper()
	return farm.Run(t, farm.Path("www/repos", stage), "reprepro", "list", machine.Suite)
}
