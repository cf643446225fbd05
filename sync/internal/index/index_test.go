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
	"time"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/fetch"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

var (
	noble = config.Target{OS: "ubuntu", Code: "noble", Arch: "amd64"}
	rhel  = config.Target{OS: "rhel", Code: "9", Arch: "x86_64"}
)

const packages = "dists/noble/main/binary-amd64/Packages"

func TestMain(m *testing.M) {
	pauses = []time.Duration{0, 0}
	os.Exit(m.Run())
}

func find(t *testing.T, repository string, target config.Target, release string) string {
	t.Helper()
	return fmt.Sprintln(ft.Must(Read(t.Context(), fetch.New(), repository, target))(t).Find("ros-test-a", release))
}

func TestRelease(t *testing.T) {
	for version, want := range map[string]string{
		"1.2.3-1noble.20260101.101010": "1.2.3-1", "1.2.3-10noble": "1.2.3-10", "1.2.3-1.el9.20260101.101010": "1.2.3-1",
		"2:1.2.3-0precise-20130101-0101-+0000": "1.2.3-0", "1.2.3": "1.2.3", "": "",
	} {
		if got := Release(version); got != want {
			t.Errorf("%s: got %s", version, got)
		}
	}
}

func TestReprepro(t *testing.T) {
	dir := t.TempDir()
	ft.Reprepro(t, dir)
	ft.Contains(t, find(t, dir, noble, "1.0.0-1"), " false")
	ft.IncludeDeb(t, dir, "ros-test-a", "1.0.0-1noble.20260101.101010")
	ft.Contains(t, find(t, "file://"+dir, noble, "1.0.0-1"), "1.0.0-1noble.20260101.101010 true")
	ft.Contains(t, find(t, dir, config.Target{OS: "ubuntu", Code: "noble"}, "1.0.0-1"), " false")

	ft.OK(t, os.Remove(filepath.Join(dir, packages+".gz"))) // still listed
	ft.Contains(t, find(t, dir, noble, "1.0.0-10"), "1.0.0-1noble.20260101.101010 false")
	ft.Need(t, "xz")
	ft.Run(t, dir, "sh", "-c", "xz "+packages+" && rm dists/noble/Release")
	ft.Contains(t, find(t, dir, noble, "1.0.0"), "true")
}

func TestCreaterepo(t *testing.T) {
	ft.Need(t, "rpmbuild", "createrepo_c", "zstd")
	dir := t.TempDir()
	for _, version := range []string{"1.9.0", "1.10.0"} {
		ft.OK(t, ft.Files{"a.spec": "Name: ros-test-a\nVersion: " + version + "\nRelease: 1.el9.20260101.101010\nSummary: s\nLicense: BSD\nBuildArch: noarch\n%description\nd\n%files\n"}.WriteTo(dir))
		ft.Run(t, dir, "rpmbuild", "-ba", "--nodeps", "--define", "_topdir "+dir, "--define", "_rpmdir "+dir+"/9/x86_64", "--define", "_srcrpmdir "+dir+"/9/SRPMS", "a.spec")
	}
	for _, compression := range []string{"xz", "gz"} {
		ft.Run(t, dir, "createrepo_c", "--general-compress-type", compression, "9/x86_64")
		ft.Contains(t, find(t, dir, rhel, "2.0.0-1"), "1.10.0-1.el9.20260101.101010 false")
	}
	ft.Run(t, dir, "createrepo_c", "9/SRPMS")
	ft.Contains(t, find(t, dir, config.Target{OS: "rhel", Code: "9"}, "1.9.0-1"), "1.9.0-1.el9.20260101.101010 true")

	// Debian's createrepo_c is too old to write zstd, so its index is packed again.
	ft.Run(t, dir+"/9/x86_64", "sh", "-c", "gzip -dc repodata/*primary.xml.gz | zstd -q -o primary.zst")
	sum := sha256.Sum256(ft.Must(os.ReadFile(dir + "/9/x86_64/primary.zst"))(t))
	ft.OK(t, ft.Files{"9/x86_64/repodata/repomd.xml": repomdFor("primary.zst", fmt.Sprintf("%x", sum))}.WriteTo(dir))
	ft.Contains(t, find(t, dir, rhel, "1.10.0-1"), "true")
}

func repomdFor(href, sum string) string {
	return `<repomd><data type="primary"><checksum type="sha256">` + sum + `</checksum><location href="` + href + `"/></data></repomd>`
}

func releaseFor(index string) string {
	return fmt.Sprintf("Codename: noble\nSHA256:\n %x %d main/binary-amd64/Packages\n", sha256.Sum256([]byte(index)), len(index))
}

func TestIndexThatIsBeingReplaced(t *testing.T) {
	old, current := ft.AptIndex("a=1-1"), ft.AptIndex("a=2-1")
	var releases atomic.Int64
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case !strings.HasSuffix(r.URL.Path, "/Release"):
			fmt.Fprint(w, current)
		case releases.Add(1) == 1:
			fmt.Fprint(w, releaseFor(old))
		default:
			fmt.Fprint(w, releaseFor(current))
		}
	}))
	defer server.Close()
	ft.Contains(t, find(t, server.URL+"/building/", noble, "2-1"), "2-1 true")
}

func TestUnreadableIsNeverEmpty(t *testing.T) {
	for want, files := range map[string]ft.Files{
		"no such index":                  {},
		"not a Debian index":             {packages: "<html>\nNot found\n</html>\n"},
		"lacks Package or Version":       {packages: "Package: a\nVersion: 1\n\nPackage: b\n"},
		"unexpected EOF":                 {packages + ".gz": "\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\x03\x4b"},
		"checksum is not the listed one": {packages: "", "dists/noble/Release": releaseFor("other")},
		"listed in Release but absent":   {"dists/noble/Release": releaseFor("")},
		"rpm: cannot read":               {},
		"rpm: lists no primary":          {"9/x86_64/repodata/repomd.xml": repomdFor("../../../outside", "")},
		"rpm: cut off":                   {"9/x86_64/repodata/repomd.xml": repomdFor("p.xml", ""), "9/x86_64/p.xml": "<metadata><package></package>"},
		"rpm: not an rpm index":          {"9/x86_64/repodata/repomd.xml": repomdFor("p.xml", ""), "9/x86_64/p.xml": "<html/>"},
	} {
		want, isRPM := strings.CutPrefix(want, "rpm: ")
		_, err := Read(t.Context(), fetch.New(), filepath.Dir(files.Write(t)), map[bool]config.Target{false: noble, true: rhel}[isRPM])
		ft.Contains(t, err, want)
	}
}
