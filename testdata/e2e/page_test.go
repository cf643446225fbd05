package e2e_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/testdata/e2e"
	"github.com/rosfarm/rosfarm/testdata/e2e/machine"
	"github.com/rosfarm/rosfarm/testdata/farmtest"
)

var shellBlock = regexp.MustCompile("(?s)```sh\n(.*?)```")

// TestOwnPackagesPage follows the page. A farm of ours plays the part of ROS.
func TestOwnPackagesPage(t *testing.T) {
	ros := e2e.New(t)
	ros.Add(t, "ros_workspace")
	runReleases(t, ros, 0, "ros_workspace")
	ros.Run(t, ros.Home, "find", "work/apt", "-name", "*.deb", "-exec",
		"reprepro", "--basedir", "www/repos/building", "includedeb", machine.Suite, "{}", "+")
	ros.Run(t, ros.Home, "git", "config", "--global", "url."+ros.GitURL("ros_buildfarm")+".insteadOf",
		"https://github.com/ros-infrastructure/ros_buildfarm.git")

	var blocks []string
	for _, match := range shellBlock.FindAllStringSubmatch(readFile(t, farmtest.Path("docs/own-packages.md")), -1) {
		blocks = append(blocks, match[1])
	}
	const format = "DISTRO=%s OS=debian CODE=%s ROS_APT=%s/repos/building ROS_KEY=\n"
	settings := fmt.Sprintf(format, e2e.Distro, machine.Suite, ros.URL)
	building := strings.Join(blocks[1:len(blocks)-1], "")
	installing := blocks[len(blocks)-1]

	dir := ros.Path("reader")
	ros.Write(t, dir, nil)
	built := ros.Run(t, dir, "sh", "-ec", settings+building)
	farmtest.Contains(t, built, "3 jobs: 3 succeeded.")

	const machineWithROS = `sudo() { "$@"; }
		echo "deb [trusted=yes] $ROS_APT $CODE main" >/etc/apt/sources.list.d/ros.list
		`
	installed := ros.Run(t, dir, "docker", "run", "--rm", "--network=host", "-v", dir+":/reader:ro", "-w", "/reader",
		machine.MinimalImage(t), "sh", "-ec", settings+machineWithROS+installing)
	farmtest.Contains(t, installed, "Hello from a package")
}
