package index

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"os"
	"testing"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

const repomdFile = "9/x86_64/repodata/repomd.xml"

func repomdFor(href, sum string) string {
	const layout = `<repomd><data type="primary">
<checksum type="sha256">%s</checksum><location href="%s"/>
</data></repomd>`
	return fmt.Sprintf(layout, sum, href)
}

// buildRPM builds ros-test-a into the repository in dir. sections end its spec file.
func buildRPM(t *testing.T, dir, version, sections string) {
	const header = `Name: ros-test-a
Version: %s
Release: 1.el9
Summary: s
License: BSD
BuildArch: noarch
%%description
d
`
	ft.OK(t, ft.Files{"a.spec": fmt.Sprintf(header, version) + sections}.WriteTo(dir))
	ft.Run(t, dir, "rpmbuild", "-ba", "--nodeps",
		"--define", "_topdir "+dir,
		"--define", "_rpmdir "+dir+"/9/x86_64",
		"--define", "_srcrpmdir "+dir+"/9/SRPMS",
		"a.spec")
}

func TestCreaterepo(t *testing.T) {
	ft.Need(t, "rpmbuild", "createrepo_c", "zstd")
	dir := t.TempDir()
	buildRPM(t, dir, "1.9.0", "%files\n")
	buildRPM(t, dir, "1.10.0", "%files\n")

	for _, compression := range []string{"bz2", "xz", "gz"} {
		ft.Run(t, dir, "createrepo_c", "--general-compress-type", compression, "9/x86_64")
		expect(t, read(t, dir, rhel), "a", "2.0.0-1", "outdated 1.10.0-1.el9")
	}

	ft.Run(t, dir, "createrepo_c", "9/SRPMS")
	expect(t, read(t, dir, rhelSources), "a", "1.9.0-1", "outdated 1.10.0-1.el9")

	// Debian's createrepo_c is too old to write zstd, so its index is packed again.
	ft.Run(t, dir+"/9/x86_64", "sh", "-c", "gzip -dc repodata/*primary.xml.gz | zstd -q -o primary.zst")
	packed, err := os.ReadFile(dir + "/9/x86_64/primary.zst")
	ft.OK(t, err)
	sum := fmt.Sprintf("%x", sha256.Sum256(packed))
	ft.OK(t, ft.Files{repomdFile: repomdFor("primary.zst", sum)}.WriteTo(dir))
	expect(t, read(t, dir, rhel), "a", "1.10.0-1", "current 1.10.0-1.el9")
}

func TestRPMProvides(t *testing.T) {
	ft.Need(t, "rpmbuild", "createrepo_c")
	// As on RHEL 10, no binary package has the plain name.
	const onlyDevel = `%package devel
Summary: s
Provides: %{name} = %{version}-%{release}
Provides: ros-test-bare
Provides: ros-test-epoch = 2:1.0.0-1
Provides: ros-test-range >= 1.0.0-1
Provides: ros-test-short = 1.0.0
Requires: ros-test-required = 1.0.0-1
Obsoletes: ros-test-obsolete = 1.0.0-1
%description devel
d
%files devel
`
	dir := t.TempDir()
	buildRPM(t, dir, "1.0.0", onlyDevel)
	ft.Run(t, dir, "createrepo_c", "9/x86_64")

	index := read(t, dir, rhel)
	expect(t, index, "a", "1.0.0-1", "current 1.0.0-1.el9 from ros-test-a-devel")
	expect(t, index, "a", "1.0.0-2", "outdated 1.0.0-1.el9 from ros-test-a-devel")
	expect(t, index, "bare", "1.0.0-1", "outdated from ros-test-a-devel")
	expect(t, index, "epoch", "1.0.0-1", "current 2:1.0.0-1 from ros-test-a-devel")
	expect(t, index, "range", "1.0.0-1", "outdated from ros-test-a-devel")
	expect(t, index, "short", "1.0.0-1", "outdated 1.0.0 from ros-test-a-devel")
	expect(t, index, "required", "1.0.0-1", "absent")
	expect(t, index, "obsolete", "1.0.0-1", "absent")

	t.Run("a package of the very name goes before a provider", func(t *testing.T) {
		buildRPM(t, dir, "0.9.0", "%files\n")
		ft.Run(t, dir, "createrepo_c", "9/x86_64")
		expect(t, read(t, dir, rhel), "a", "1.0.0-1", "outdated 0.9.0-1.el9")
	})
	t.Run("a source package counts only as a source, under its own name", func(t *testing.T) {
		ft.Run(t, dir, "createrepo_c", "9/SRPMS")
		sources := read(t, dir, rhelSources)
		expect(t, sources, "a", "1.0.0-1", "current 1.0.0-1.el9")
		expect(t, sources, "a-devel", "1.0.0-1", "absent")

		ft.OK(t, os.RemoveAll(dir+"/9/x86_64"))
		ft.OK(t, os.Rename(dir+"/9/SRPMS", dir+"/9/x86_64"))
		binaries := read(t, dir, rhel)
		expect(t, binaries, "a", "1.0.0-1", "absent")
		expect(t, binaries, "a-devel", "1.0.0-1", "absent")
	})
}

func TestRPMKnowsItsSourcePackage(t *testing.T) {
	ft.Need(t, "rpmbuild", "createrepo_c")
	dir := t.TempDir()
	buildRPM(t, dir, "1.0.0", "%package devel\nSummary: s\n%description devel\nd\n%files devel\n")
	ft.Run(t, dir, "createrepo_c", "9/x86_64")

	got := maps.Collect(read(t, dir, rhel).Packages())
	if want := map[string]string{"ros-test-a-devel": "ros-test-a"}; !maps.Equal(got, want) {
		t.Errorf("the packages are %v, want %v", got, want)
	}
}
