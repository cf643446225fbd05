package farmloop

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/testdata/e2e"
	"github.com/rosfarm/rosfarm/testdata/e2e/machine"
	"github.com/rosfarm/rosfarm/testdata/farmtest"
)

// queueDir is where the repository host takes uploads, in the user's home.
const queueDir = "www/repos/building/queue"

var stages = []string{"building", "testing", "main"}

// updaterSection describes one stage to reprepro-updater.
const updaterSection = `[ubuntu_%s]
repository_path = %s
distros = ` + machine.Suite + `
architectures = amd64 source
`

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

// setUpRepositories makes the user's home a repository host, with reprepro-updater's own setup_repo.py.
func setUpRepositories(t *testing.T, farm *e2e.Farm, updater string) {
	t.Helper()
	farm.ImportRepository(t, "reprepro-updater", updater)
	farm.Run(t, farm.GitDir("reprepro-updater"), "git", "branch", "refactor")
	farm.Run(t, farm.Home, "git", "config", "--global",
		"url."+farm.URL+"/git/.insteadOf", "https://github.com/ros-infrastructure/")

	var ini strings.Builder
	for _, stage := range stages {
		fmt.Fprintf(&ini, updaterSection, stage, farm.Path("www/repos", stage))
	}
	farm.Write(t, farm.Path(".buildfarm"), farmtest.Files{"reprepro-updater.ini": ini.String()})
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
