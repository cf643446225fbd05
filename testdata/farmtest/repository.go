package farmtest

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// AptIndex returns a Packages or Sources file for "name=version ..." of the distribution "test".
func AptIndex(packages string) string {
	var index strings.Builder
	for _, p := range strings.Fields(packages) {
		name, version, _ := strings.Cut(p, "=")
		fmt.Fprintf(&index, "Package: ros-test-%s\nVersion: %s\nArchitecture: all\nDescription: d\n more\n\n", name, version)
	}
	return index.String()
}

// Compressors gives the real command for each extension of a compressed file.
var Compressors = map[string][]string{
	".gz":   {"gzip", "-n"},
	".bz2":  {"bzip2", "-1"},
	".xz":   {"xz", "-0"},
	".lzma": {"xz", "-0", "--format=lzma"},
	".zst":  {"zstd"},
	".lz4":  {"lz4"},
}

// Compress returns text as a file with the given extension holds it. That may be "".
func Compress(t testing.TB, extension, text string) string {
	t.Helper()
	if extension == "" {
		return text
	}
	command := Compressors[extension]
	Need(t, command[0])
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Stdin = strings.NewReader(text)
	return string(Must(cmd.Output())(t))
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
