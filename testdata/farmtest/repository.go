package farmtest

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// AptIndex returns a Packages or Sources file for "name=version ..." of the distribution "test".
func AptIndex(packages string) string {
	var index strings.Builder
	for _, p := range strings.Fields(packages) {
		name, version, _ := strings.Cut(p, "=")
		fmt.Fprintf(&index, "Package: ros-test-%s\nVersion: %s\nDescription: d\n more\n\n", name, version)
	}
	return index.String()
}

// Reprepro makes an empty apt repository for noble on amd64, with the real tool.
func Reprepro(t testing.TB, dir string) {
	Need(t, "reprepro", "dpkg-deb")
	distributions := "Codename: noble\nArchitectures: amd64 source\nComponents: main\n"
	OK(t, Files{"conf/distributions": distributions}.WriteTo(dir))
	Run(t, dir, "reprepro", "export")
}

// IncludeDeb builds a package and imports it into a repository that Reprepro made.
func IncludeDeb(t testing.TB, repository, name, version string) {
	dir := t.TempDir()
	control := fmt.Sprintf(`Package: %s
Version: %s
Architecture: amd64
Maintainer: m <m@example.org>
Section: misc
Priority: optional
Description: d
`, name, version)
	OK(t, Files{"root/DEBIAN/control": control}.WriteTo(dir))
	OK(t, os.Chmod(filepath.Join(dir, "root/DEBIAN"), 0o755))

	Run(t, dir, "dpkg-deb", "--build", "root", "package.deb")
	Run(t, repository, "reprepro", "includedeb", "noble", filepath.Join(dir, "package.deb"))
}
