package main

import (
	"fmt"
	"path/filepath"
)

const workspaceManifest = `<package format="3">
  <name>%s</name><version>1.0.0</version><description>A node.</description>
  <maintainer email="me@example.org">Me</maintainer><license>Apache-2.0</license>
  <buildtool_depend>ament_cmake</buildtool_depend><depend>rclcpp</depend><depend>eigen</depend><depend>%s</depend>
  <export><build_type>ament_cmake</build_type></export>
</package>
`

// benchRelease releases a workspace into a farm on Jazzy. Each package has a git repository of its own.
func benchRelease() {
	const packages, filesEach = 20, 30
	src := filepath.Join(scratch, "workspace")
	dependency := "std_msgs"
	for i := range packages {
		name := fmt.Sprintf("node_%d", i)
		dir := filepath.Join(src, name)
		write(dir+"/package.xml", fmt.Sprintf(workspaceManifest, name, dependency))
		for j := range filesEach - 1 {
			write(fmt.Sprintf("%s/src/part_%d.cpp", dir, j), fmt.Sprintf("int %s_%d;\n", name, j))
		}
		git(dir, "", "init", "--quiet")
		git(dir, "", "add", "--all")
		git(dir, "", "-c", "user.name=bench", "-c", "user.email=bench@example.org", "commit", "--quiet", "--message=Start")
		dependency = name
	}

	var farm string
	farms := 0
	release := func() cost { return once(rosfarm, "release", farm, src).ofProcessor() }
	releaseAll := func() cost {
		farms++
		farm = filepath.Join(scratch, fmt.Sprintf("own-%d", farms))
		once(rosfarm, "init", farm, "--on", "jazzy", "--target", "ubuntu:noble:amd64",
			"--from", jazzy+"/rosdistro/index-v4.yaml",
			"--rosdep", jazzy+"/rosdep", "--apt", "http://127.0.0.1:9/apt", "--apt-key", "none")
		return release()
	}

	table("`release` of 20 packages", "Processor time")
	row("All are new", median(3, releaseAll))
	row("None has changed", median(9, release))
}
