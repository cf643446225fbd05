package e2e_test

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/testdata/e2e"
	"github.com/rosfarm/rosfarm/testdata/e2e/machine"
	"github.com/rosfarm/rosfarm/testdata/farmtest"
)

// page holds the blocks of commands in docs/own-packages.md, but for the first, which has the settings.
type page struct{ workspace, threeCommands, signing, installing, nextRelease, upgrading string }

var shellBlock = regexp.MustCompile("(?s)```sh\n(.*?)```")

func readPage(t *testing.T) page {
	var p page
	blocks := []*string{&p.workspace, &p.threeCommands, &p.signing, &p.installing, &p.nextRelease, &p.upgrading}
	matches := shellBlock.FindAllStringSubmatch(readFile(t, farmtest.Path("docs/own-packages.md")), -1)
	if len(matches) != len(blocks)+1 {
		t.Fatalf("the page has %d blocks of commands", len(matches))
	}
	for i, block := range blocks {
		*block = matches[i+1][1]
	}
	return p
}

// newRobot starts a fresh container that has curl and the base's repository. It returns a shell in that.
func newRobot(t *testing.T, base *e2e.Base, settings string) func(commands string) string {
	id := strings.TrimSpace(base.Run(t, base.Home,
		"docker", "run", "--detach", "--network=host", machine.MinimalImage(t), "sleep", "infinity"))
	t.Cleanup(func() { base.Run(t, base.Home, "docker", "rm", "--force", id) })

	shell := func(commands string) string {
		t.Helper()
		const asRoot = "sudo() { \"$@\"; }\n"
		return base.Run(t, base.Home, "docker", "exec", id, "sh", "-ec", settings+asRoot+commands)
	}
	// It then forgets the mirror, so that an upgrade takes nothing from Debian.
	shell(fmt.Sprintf(`apt-get update -qq
		apt-get install -qq --no-install-recommends curl
		: >/etc/apt/mirror.list
		curl -fsS -o /etc/apt/ros.asc %s
		echo 'deb [signed-by=/etc/apt/ros.asc] %s %s main' >/etc/apt/sources.list.d/ros.list`,
		base.Key, base.Apt, machine.Suite))
	return shell
}

// TestOwnPackagesPage follows the page. Beside the page's package, its workspace has a
// repository that needs that and an official package, and a fork that has deleted a file.
func TestOwnPackagesPage(t *testing.T) {
	p := readPage(t)
	base := e2e.NewBase(t)
	settings := fmt.Sprintf("DISTRO=%s TARGET=debian:%s:amd64 BASE='%s' WWW=%s URL=%s/ours\n",
		e2e.Distro, machine.Suite, base.Flags, base.Path("www/ours"), base.URL)
	dir := base.Path("reader")
	reader := func(commands string) string {
		t.Helper()
		output := base.Run(t, dir, "sh", "-ec", settings+commands)
		t.Log(output)
		return output
	}

	base.WritePackage(t, dir+"/src/app", "app")
	base.WritePackage(t, dir+"/src/tools", "tools")
	farmtest.OK(t, os.Remove(dir+"/src/tools/files/deleted"))
	base.Own(t, dir)
	reader(p.workspace)
	reader(`for repository in src/*; do (cd "$repository"; git init -q; git add .; git commit -qm first); done`)

	farmtest.Contains(t, reader(p.threeCommands), "9 jobs: 8 succeeded, 1 unstable.", "Failed tests: fails\n")
	farmtest.Contains(t, reader(p.signing), "9 jobs: 9 unchanged.", "is signed by")
	if sources := reader(`find "$WWW" -name '*.dsc' -o -name '*.tar.*'`); sources != "" {
		t.Errorf("source packages are published:\n%s", sources)
	}

	robot := newRobot(t, base, settings)
	farmtest.Contains(t, robot(p.installing), "Hello from a package")
	robot(`apt-get install -qq "ros-$DISTRO-app"`)
	const look = `cd "/opt/ros/$DISTRO"; bin/app; echo tools: share/tools/*; dpkg-query --show "ros-$DISTRO-tools"`
	const fork = "tools: share/tools/kept\nros-" + e2e.Distro + "-tools\t1.0.0-101"
	farmtest.Contains(t, robot(look), "built with: Hello from a package, one\n", fork)

	base.Publish(t, "words", "1.0.1-1", farmtest.Files{"share/words/word": "two\n"})
	base.Publish(t, "tools", "2.0.0-1", farmtest.Files{"share/tools/kept": "", "share/tools/deleted": ""})
	farmtest.Contains(t, reader("rosfarm run farm --all --dry-run"), "words changed from 1.0.0-1", "2 to build")

	farmtest.Contains(t, reader(p.nextRelease), "1.0.0-2", "9 jobs: 4 succeeded, 1 unstable, 4 unchanged.")
	farmtest.Contains(t, robot(p.upgrading), "Hello again from a package")
	farmtest.Contains(t, robot(look), "built with: Hello again from a package, two\n", fork)

	const goBack = `earlier=$(apt-cache madison "ros-$DISTRO-hello" | awk 'NR == 2 { print $3 }')
		apt-get install -qq --allow-downgrades "ros-$DISTRO-hello=$earlier"
		"/opt/ros/$DISTRO/bin/hello"`
	farmtest.Contains(t, robot(goBack), "Hello from a package")
	e2e.CheckHosts(t, base.Run(t, dir, "sh", "-c", "cat rosfarm-work/logs/*"))
}
