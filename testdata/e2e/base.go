package e2e

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/testdata/e2e/machine"
	"github.com/rosfarm/rosfarm/testdata/farmtest"
)

// Base plays the official ROS for an overlay: a distribution, and a signed apt
// repository. It has ros_workspace, words and tools, whose .debs are made without a job.
type Base struct {
	*Farm
	// Apt is the URL of its repository, and Key that of the repository's key.
	Apt, Key string
	// Flags make "rosfarm init --on" take it.
	Flags string
}

const baseIndex = `type: index
version: 4
distributions:
  $DISTRO:
    distribution: [distribution.yaml]
    distribution_cache: cache.yaml
    distribution_status: active
    distribution_type: ros2
    python_version: 3
`

// baseEntry is the format of a release. Its repository does not exist, since nothing may fetch it.
const baseEntry = `%s: {release: {url: '$URL/absent.git', version: 1.0.0-1,` +
	` tags: {release: 'release/$DISTRO/{package}/{version}'}}}`

const baseKey = "official@example.org"

// NewBase returns a Base whose packages have the version 1.0.0-1.
func NewBase(t testing.TB) *Base {
	t.Helper()
	farmtest.Need(t, "gpg", "gpgconf", "dpkg-deb")
	b := &Base{Farm: New(t)}
	b.Apt = b.URL + "/base/apt"
	b.Key = b.URL + "/base/key.asc"
	b.Flags = fmt.Sprintf("--from %[1]s/base/index.yaml --rosdep %[1]s/base/rosdep.yaml --apt %s --apt-key %s",
		b.URL, b.Apt, b.Key)
	b.writeIndex(t, "ros_workspace", "tools", "words")

	t.Cleanup(func() { b.Run(t, b.Home, "gpgconf", "--kill", "all") })
	b.Run(t, b.Home, "gpg", "--batch", "--passphrase", "", "--quick-generate-key", baseKey, "ed25519", "sign", "never")
	b.Run(t, b.Home, "gpg", "--armor", "--output", "www/base/key.asc", "--export", baseKey)

	b.Publish(t, "ros_workspace", "1.0.0-1", farmtest.Files{"setup.sh": ""})
	b.Publish(t, "words", "1.0.0-1", farmtest.Files{"share/words/word": "one\n"})
	b.Publish(t, "tools", "1.0.0-1", farmtest.Files{"share/tools/kept": "", "share/tools/deleted": ""})

	// This is where a source job looks for the tarball of its version.
	tarball := fmt.Sprintf("www/base/apt/pool/main/r/%[1]s/%[1]s_1.0.0.orig.tar.gz", DebianName("tools"))
	b.WritePackage(t, b.Path("official/tools"), "tools")
	b.Run(t, b.Home, "tar", "--create", "--gzip", "--file", tarball, "--directory", "official", "tools")

	b.Run(t, b.Home, "git", "config", "--global", "url."+b.GitURL("ros_buildfarm")+".insteadOf",
		"https://github.com/ros-infrastructure/ros_buildfarm.git")
	return b
}

func (b *Base) writeIndex(t testing.TB, packages ...string) {
	t.Helper()
	var entries, manifests []string
	for _, name := range packages {
		entries = append(entries, fmt.Sprintf(baseEntry, name))
		manifests = append(manifests, fmt.Sprintf("%s: '%s'", name, farmtest.Manifest(name, "1.0.0")))
	}
	distribution := fmt.Sprintf("{type: distribution, version: 2, release_platforms: {debian: [%s]}, repositories: {%s}}",
		machine.Suite, strings.Join(entries, ", "))
	cache := fmt.Sprintf("{type: cache, version: 2, name: $DISTRO, distribution_file: [%s], release_package_xmls: {%s}}",
		distribution, strings.Join(manifests, ", "))

	b.WriteFiles(t, b.Path("www/base"), farmtest.Files{
		"index.yaml":        baseIndex,
		"distribution.yaml": distribution,
		"cache.yaml":        cache,
		"rosdep.yaml":       machine.RosdepRules(t),
		"apt/conf/distributions": "Codename: " + machine.Suite +
			"\nArchitectures: amd64 source\nComponents: main\nSignWith: " + baseKey + "\n",
	})
}

// Publish puts a version of a package into the repository. Its files are below the distribution's prefix.
func (b *Base) Publish(t testing.TB, name, version string, files farmtest.Files) {
	t.Helper()
	const control = "Package: %s\nVersion: %s%s\nArchitecture: amd64\nSection: misc\nPriority: optional\n" +
		"Maintainer: test <test@example.org>\nDescription: official\n"
	root := b.Path("official/root")
	farmtest.OK(t, os.RemoveAll(root))
	b.Write(t, root+"/opt/ros/"+Distro, files)
	b.Write(t, root, farmtest.Files{"DEBIAN/control": fmt.Sprintf(control, DebianName(name), version, machine.Suite)})
	b.Own(t, b.Path("official"))

	b.Run(t, b.Path("official"), "dpkg-deb", "--build", "--root-owner-group", root, "new.deb")
	b.Run(t, b.Home, "reprepro", "--basedir", "www/base/apt", "includedeb", machine.Suite, "official/new.deb")
}

// WritePackage copies a package of the folder "packages" to dir.
func (f *Farm) WritePackage(t testing.TB, dir, name string) {
	t.Helper()
	f.Write(t, dir, readFiles(t, "packages/"+name))
}
