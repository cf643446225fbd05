package aptrepo_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/jenkins/local/internal/aptrepo"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

var (
	binaries = aptrepo.Index{Suite: "noble", Arch: "amd64"}
	sources  = aptrepo.Index{Suite: "noble", Arch: aptrepo.Source}
)

// debs builds a folder of binary packages of the source package lib.
func debs(t *testing.T, version, compression string, names ...string) string {
	out := t.TempDir()
	for _, name := range names {
		root := t.TempDir()
		control := "Package: " + name + "\nSource: lib\nVersion: " + version +
			"\nArchitecture: amd64\nMaintainer: m <m@example.org>\nDescription: short\n long\n .\n longer\n"
		ft.OK(t, ft.Files{"DEBIAN/control": control}.WriteTo(root))
		ft.Run(t, root, "dpkg-deb", "--build", "-Z"+compression, root, out)
	}
	return out
}

func sourcePackage(t *testing.T) string {
	dir := t.TempDir()
	ft.OK(t, ft.Files{
		"debian/control": "Source: lib\nMaintainer: m <m@example.org>\n\nPackage: lib\nArchitecture: any\n",
		"debian/changelog": "lib (1) noble; urgency=low\n\n  * New.\n\n" +
			" -- m <m@example.org>  Mon, 01 Jan 2024 00:00:00 +0000\n",
		"debian/source/format": "3.0 (native)\n",
	}.WriteTo(filepath.Join(dir, "lib")))
	ft.Run(t, dir, "dpkg-source", "--build", "lib")
	ft.OK(t, os.RemoveAll(filepath.Join(dir, "lib")))
	return dir
}

// apt returns a function that runs apt's programs on just this repository, in a folder of their own.
func apt(t *testing.T, repository string) func(command ...string) string {
	dir := t.TempDir()
	line := " [trusted=yes] copy:" + repository + " noble main\n"
	ft.OK(t, ft.Files{
		"etc/apt/sources.list":            "deb" + line + "deb-src" + line,
		"var/lib/dpkg/status":             "",
		"etc/apt/apt.conf.d/empty":        "",
		"etc/apt/preferences.d/empty":     "",
		"var/lib/apt/lists/partial/.keep": "",
		"apt.conf":                        `Dir "` + dir + `"; APT::Architecture "amd64"; APT::Sandbox::User "root";`,
	}.WriteTo(dir))
	return func(command ...string) string {
		return ft.Run(t, dir, append([]string{"env", "APT_CONFIG=" + filepath.Join(dir, "apt.conf")}, command...)...)
	}
}

func TestAptReadsWhatWasImported(t *testing.T) {
	ft.Need(t, "apt-get", "dpkg-deb", "dpkg-source")
	dir := filepath.Join(t.TempDir(), "apt")
	repository := ft.Must(aptrepo.Open(dir))(t)
	ft.OK(t, repository.Provide(binaries, sources))
	apt(t, dir)("apt-get", "update", "--error-on=any")

	ft.OK(t, repository.Import(sources, "lib", sourcePackage(t)))
	ft.OK(t, repository.Import(binaries, "lib", debs(t, "1", "xz", "lib", "lib-dbgsym")))
	reader := apt(t, dir)
	reader("apt-get", "update", "--error-on=any")
	ft.Contains(t, reader("apt-cache", "policy"), "o="+aptrepo.Origin)
	ft.Contains(t, reader("apt-get", "source", "lib"), "extracting lib")

	// A build that has read the index can still fetch what an import replaces meanwhile.
	first := repository.Build(binaries, "lib")
	ft.OK(t, repository.Import(binaries, "lib", debs(t, "2", "zstd", "lib")))
	reader("apt-get", "download", "lib=1", "lib-dbgsym=1")

	reopened := ft.Must(aptrepo.Open(dir))(t)
	ft.OK(t, reopened.Tidy())
	if second := reopened.Build(binaries, "lib"); second == first || second != repository.Build(binaries, "lib") {
		t.Errorf("the builds are %s and %s", first, second)
	}
	later := apt(t, dir)
	later("apt-get", "update", "--error-on=any")
	later("apt-get", "download", "lib=2")
	if names := later("apt-cache", "pkgnames"); strings.TrimSpace(names) != "lib" {
		t.Errorf("the repository has %q", names)
	}
	if _, err := os.Stat(filepath.Join(dir, "pool/noble/lib", first)); err == nil {
		t.Error("the first build is still in the pool")
	}
}

func TestABadUploadChangesNothing(t *testing.T) {
	ft.Need(t, "dpkg-deb", "dpkg-source")
	dir := t.TempDir()
	repository := ft.Must(aptrepo.Open(dir))(t)
	ft.OK(t, repository.Import(binaries, "lib", debs(t, "1", "gzip", "lib")))
	before := ft.Run(t, dir, "find", ".", "-type", "f", "-exec", "cksum", "{}", "+")

	damaged := debs(t, "2", "gzip", "lib")
	ft.OK(t, ft.Files{"other.deb": "not a package"}.WriteTo(damaged))
	incomplete := sourcePackage(t)
	ft.OK(t, os.Remove(filepath.Join(incomplete, "lib_1.tar.xz")))

	ft.Contains(t, repository.Import(binaries, "lib", damaged), "other.deb")
	ft.Contains(t, repository.Import(binaries, "app", debs(t, "2", "gzip", "lib")), "not to app")
	ft.Contains(t, repository.Import(binaries, "lib", t.TempDir()), "uploaded no package")
	ft.Contains(t, repository.Import(sources, "lib", incomplete), "not uploaded", "lib_1.tar.xz")

	if after := ft.Run(t, dir, "find", ".", "-type", "f", "-exec", "cksum", "{}", "+"); after != before {
		t.Errorf("the repository was\n%s\nand is now\n%s", before, after)
	}
}

func TestAnImportThatWasKilledIsCompleted(t *testing.T) {
	ft.Need(t, "apt-get", "dpkg-deb")
	dir := t.TempDir()
	repository := ft.Must(aptrepo.Open(dir))(t)
	ft.OK(t, repository.Provide(binaries, sources))
	release := filepath.Join(dir, "dists/noble/Release")
	earlier := ft.Must(os.ReadFile(release))(t)
	ft.OK(t, repository.Import(binaries, "lib", debs(t, "1", "gzip", "lib")))
	ft.OK(t, os.WriteFile(release, earlier, 0o644))

	ft.OK(t, ft.Must(aptrepo.Open(dir))(t).Provide())

	reader := apt(t, dir)
	reader("apt-get", "update", "--error-on=any")
	reader("apt-get", "download", "lib")
}
