package index

import (
	"crypto/sha256"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/rosfarm/rosfarm/config/fetch"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

const (
	inReleaseFile = "dists/noble/InRelease"
	releaseFile   = "dists/noble/Release"
	packagesFile  = "dists/noble/main/binary-amd64/Packages"
	archAllFile   = "dists/noble/main/binary-all/Packages"
)

// releaseFor returns a Release file that lists the given text as the index of amd64.
func releaseFor(index string) string {
	return "Codename: noble\nSHA256:\n" + releaseLine("amd64", index)
}

func releaseLine(arch, index string) string {
	return fmt.Sprintf(" %x %d main/binary-%s/Packages\n", sha256.Sum256([]byte(index)), len(index), arch)
}

// includeProvider builds a package with a Provides field, and imports it.
func includeProvider(t *testing.T, repository, name, provides string) {
	control := "Package: " + name + "\nVersion: 7.0-1\nArchitecture: amd64\nProvides: " + provides +
		"\nMaintainer: m <m@example.org>\nSection: misc\nPriority: optional\nDescription: d\n"
	dir := t.TempDir()
	ft.OK(t, ft.Files{"root/DEBIAN/control": control}.WriteTo(dir))
	ft.OK(t, os.Chmod(filepath.Join(dir, "root/DEBIAN"), 0o755))

	ft.Run(t, dir, "dpkg-deb", "--build", "root", "package.deb")
	ft.Run(t, repository, "reprepro", "includedeb", "noble", filepath.Join(dir, "package.deb"))
}

func TestReprepro(t *testing.T) {
	const version = "1.0.0-1noble.20260101.101010"
	dir := t.TempDir()
	ft.Reprepro(t, dir)
	expect(t, read(t, dir, noble), "a", "1.0.0-1", "absent")

	ft.IncludeDeb(t, dir, "ros-test-a", version)
	expect(t, read(t, "file://"+dir, noble), "a", "1.0.0-1", "current "+version)
	expect(t, read(t, dir, nobleSources), "a", "1.0.0-1", "absent")

	// Release still lists the form that is removed.
	ft.OK(t, os.Remove(filepath.Join(dir, packagesFile+".gz")))
	expect(t, read(t, dir, noble), "a", "1.0.0-10", "outdated "+version)

	ft.Need(t, "xz")
	ft.Run(t, dir, "xz", packagesFile)
	ft.OK(t, os.Remove(filepath.Join(dir, releaseFile)))
	expect(t, read(t, dir, noble), "a", "1.0.0", "current "+version)
}

func TestRepreproWithOnlyBzip2(t *testing.T) {
	ft.Need(t, "reprepro", "dpkg-deb")
	const distributions = `Codename: noble
Architectures: amd64
Components: main
DebIndices: Packages Release .bz2
`
	dir := t.TempDir()
	ft.OK(t, ft.Files{"conf/distributions": distributions}.WriteTo(dir))
	ft.IncludeDeb(t, dir, "ros-test-a", "1.0.0-1noble")

	expect(t, read(t, dir, noble), "a", "1.0.0-1", "current 1.0.0-1noble")
}

func TestDebProvides(t *testing.T) {
	dir := t.TempDir()
	ft.Reprepro(t, dir)
	ft.IncludeDeb(t, dir, "ros-test-both", "1.0.0-1noble")
	includeProvider(t, dir, "bundle",
		"ros-test-a (= 1.0.0-1noble), ros-test-bare, ros-test-epoch (= 2:1.0.0-1), ros-test-both (= 2.0.0-1)")
	includeProvider(t, dir, "another", "ros-test-a, ros-test-both")
	index := read(t, dir, noble)

	expect(t, index, "a", "1.0.0-1", "current 1.0.0-1noble from bundle")
	expect(t, index, "a", "7.0-1", "outdated 1.0.0-1noble from bundle")
	expect(t, index, "bare", "7.0-1", "outdated from bundle")
	expect(t, index, "epoch", "1.0.0-1", "current 2:1.0.0-1 from bundle")
	expect(t, index, "both", "1.0.0-1", "current 1.0.0-1noble")
	expect(t, index, "both", "2.0.0-1", "outdated 1.0.0-1noble")
	expect(t, index, "both", "3.0.0-1", "outdated 1.0.0-1noble")
}

func TestProvidesAsWrittenByHand(t *testing.T) {
	const packages = `package: p
version: 1
provides: ros-test-a(=1.0.0-1),
 ros-test-b:any ( = 1.0.0-1 ) , ros-test-c (>= 1.0.0-1),
`
	index := read(t, filepath.Dir(ft.Files{packagesFile: packages}.Write(t)), noble)

	expect(t, index, "a", "1.0.0-1", "current 1.0.0-1 from p")
	expect(t, index, "b", "1.0.0-1", "current 1.0.0-1 from p")
	expect(t, index, "c", "1.0.0-1", "outdated from p")
}

func TestBinaryAll(t *testing.T) {
	own := ft.AptIndex("a=1-1")
	all := ft.AptIndex("b=1-1")
	listsBoth := releaseFor(own) + releaseLine("all", all)
	repository := func(files ft.Files) string { return filepath.Dir(files.Write(t)) }

	t.Run("listed", func(t *testing.T) {
		index := read(t, repository(ft.Files{releaseFile: listsBoth, packagesFile: own, archAllFile: all}), noble)
		expect(t, index, "a", "1-1", "current 1-1")
		expect(t, index, "b", "1-1", "current 1-1")
	})
	t.Run("not listed", func(t *testing.T) {
		dir := repository(ft.Files{releaseFile: releaseFor(own), packagesFile: own, archAllFile: all})
		expect(t, read(t, dir, noble), "b", "1-1", "absent")
	})
	t.Run("the only architecture", func(t *testing.T) {
		release := "Architectures: all\nSHA256:\n" + releaseLine("all", all)
		dir := repository(ft.Files{releaseFile: release, archAllFile: all})
		expect(t, read(t, dir, noble), "b", "1-1", "current 1-1")
	})
	t.Run("absent", func(t *testing.T) {
		dir := repository(ft.Files{releaseFile: listsBoth, packagesFile: own})
		_, err := Read(t.Context(), fetch.New(), dir, noble)
		ft.Contains(t, err, "binary-all/Packages is listed in Release but absent")
	})
	for _, field := range []string{"No-Support-for-Architecture-all: Packages", "Architectures: amd64"} {
		t.Run("ignored with "+field, func(t *testing.T) {
			dir := repository(ft.Files{releaseFile: field + "\n" + listsBoth, packagesFile: own, archAllFile: all})
			expect(t, read(t, dir, noble), "a", "1-1", "current 1-1")
			expect(t, read(t, dir, noble), "b", "1-1", "absent")
		})
	}
}

func TestIndexThatIsBeingReplaced(t *testing.T) {
	old := ft.AptIndex("a=1-1")
	current := ft.AptIndex("a=2-1")
	var releaseRequests atomic.Int64
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case strings.HasSuffix(r.URL.Path, "/InRelease"):
			http.NotFound(w, r)
		case !strings.HasSuffix(r.URL.Path, "/Release"):
			fmt.Fprint(w, current)
		case releaseRequests.Add(1) == 1:
			fmt.Fprint(w, releaseFor(old))
		default:
			fmt.Fprint(w, releaseFor(current))
		}
	}))
	defer server.Close()

	expect(t, read(t, server.URL+"/building/", noble), "a", "2-1", "current 2-1")
}
