package aptrepo_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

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
	repository := ft.Must(aptrepo.Open(dir, aptrepo.Options{}))(t)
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

	reopened := ft.Must(aptrepo.Open(dir, aptrepo.Options{}))(t)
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
	repository := ft.Must(aptrepo.Open(dir, aptrepo.Options{}))(t)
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
	repository := ft.Must(aptrepo.Open(dir, aptrepo.Options{}))(t)
	ft.OK(t, repository.Provide(binaries, sources))
	release := filepath.Join(dir, "dists/noble/Release")
	earlier := ft.Must(os.ReadFile(release))(t)
	ft.OK(t, repository.Import(binaries, "lib", debs(t, "1", "gzip", "lib")))
	ft.OK(t, os.WriteFile(release, earlier, 0o644))

	ft.OK(t, ft.Must(aptrepo.Open(dir, aptrepo.Options{}))(t).Provide())

	reader := apt(t, dir)
	reader("apt-get", "update", "--error-on=any")
	reader("apt-get", "download", "lib")
}

func TestTheLatestImportIsWhatAptTakes(t *testing.T) {
	ft.Need(t, "apt-get", "dpkg-deb")
	dir := t.TempDir()
	// 10 is above 9, and going back to 9 drops both that and the first 9.
	for _, version := range []string{"1", "2", "9", "10", "9"} {
		repository := ft.Must(aptrepo.Open(dir, aptrepo.Options{Keep: 3}))(t)
		ft.OK(t, repository.Provide(sources))
		ft.OK(t, repository.Import(binaries, "lib", debs(t, version, "gzip", "lib", "lib-dbgsym")))
		ft.OK(t, repository.Tidy())
	}

	reader := apt(t, dir)
	reader("apt-get", "update", "--error-on=any")
	ft.Contains(t, reader("apt-cache", "policy", "lib"), "Candidate: 9\n")
	reader("apt-get", "download", "lib=2", "lib-dbgsym=2", "lib=9")
	if pool := ft.Must(filepath.Glob(dir + "/pool/noble/lib/*"))(t); len(pool) != 2 {
		t.Errorf("the pool has %q", pool)
	}
}

func TestClashes(t *testing.T) {
	ft.Need(t, "dpkg-deb")
	tests := []struct {
		// a installs /opt/tool, and b the path. Both have version 2.
		a, b, path string
		clash      bool
	}{
		{path: "opt/other"},
		{path: "opt/tool", clash: true},
		{path: "opt/tool/inside", clash: true},
		{path: "opt/tool", a: "Conflicts: c,\n b"},
		{path: "opt/tool", b: "Replaces: a (<= 2)"},
		{path: "opt/tool", b: "Breaks: a"},
		{path: "opt/tool", b: "Replaces: a (<< 2)\nConflicts: aa", clash: true},
		{path: "opt/tool", a: "Conflicts: tool", b: "Provides: tool"},
		{path: "opt/tool", a: "Conflicts: tool (>= 1)", b: "Provides: tool (= 1)"},
		{path: "opt/tool", a: "Conflicts: tool (>= 1)", b: "Provides: tool", clash: true},
		{path: "opt/tool", a: "Replaces: tool", b: "Provides: tool", clash: true},
	}
	for _, test := range tests {
		repository := ft.Must(aptrepo.Open(t.TempDir(), aptrepo.Options{}))(t)
		add := func(name, relations, path, compression string) {
			root := t.TempDir()
			control := relations + "\nPackage: " + name +
				"\nVersion: 2\nArchitecture: all\nMaintainer: m <m@example.org>\nDescription: d\n"
			ft.OK(t, ft.Files{"DEBIAN/control": strings.TrimLeft(control, "\n"), path: name}.WriteTo(root))
			out := t.TempDir()
			ft.Run(t, root, "dpkg-deb", "--build", "-z1", "-Z"+compression, root, out)
			ft.OK(t, repository.Import(binaries, name, out))
		}
		add("a", test.a, "opt/tool", "xz")
		add("b", test.b, test.path, "zstd")

		var want []aptrepo.Clash
		if test.clash {
			want = []aptrepo.Clash{{Packages: [2]string{"a", "b"}, Files: []string{"/opt/tool"}}}
		}
		if diff := cmp.Diff(want, ft.Must(repository.Clashes(binaries, t.TempDir()))(t)); diff != "" {
			t.Errorf("%+v (-want +got):\n%s", test, diff)
		}
	}
}
