package index

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/fetch"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

var (
	noble        = config.Target{OS: "ubuntu", Code: "noble", Arch: "amd64"}
	nobleSources = config.Target{OS: "ubuntu", Code: "noble"}
	rhel         = config.Target{OS: "rhel", Code: "9", Arch: "x86_64"}
	rhelSources  = config.Target{OS: "rhel", Code: "9"}
)

func TestMain(m *testing.M) {
	pauses = []time.Duration{0, 0}
	os.Exit(m.Run())
}

func read(t *testing.T, repository string, target config.Target) *Index {
	t.Helper()
	index, err := Read(t.Context(), fetch.New(), repository, target)
	ft.OK(t, err)
	return index
}

// expect checks what Find says of ros-test-NAME, as "absent" or "STATE[ VERSION][ from PROVIDER]".
func expect(t *testing.T, index *Index, name, release, want string) {
	t.Helper()
	offer, found := index.Find("ros-test-" + name)

	got := "absent"
	target := noble
	if strings.Contains(offer.Version, ".el") {
		target = rhel
	}
	if ParseVersion(target, offer.Version).IsOf(release) {
		got = "current"
	} else if found {
		got = "outdated"
	}
	if offer.Version != "" {
		got += " " + offer.Version
	}
	if offer.Provider != "" {
		got += " from " + offer.Provider
	}

	if got != want {
		t.Errorf("%s at release %s: got %q, want %q", name, release, got, want)
	}
}

func TestUnreadableIsNeverEmpty(t *testing.T) {
	withPrimary := func(primary string) ft.Files {
		return ft.Files{repomdFile: repomdFor("p.xml", ""), "9/x86_64/p.xml": primary}
	}
	tests := []struct {
		want   string
		target config.Target
		files  ft.Files
		// noIndex says that the error is ErrNoIndex, which status tolerates in a later stage.
		noIndex bool
	}{
		{want: "no such index", target: noble, noIndex: true},
		{want: "not a Debian index", target: noble, files: ft.Files{packagesFile: "<html>\nNot found\n</html>\n"}},
		{
			want:   "the entry at line 4 lacks Package",
			target: noble,
			files:  ft.Files{packagesFile: "Package: a\nVersion: 1\n\nVersion: 2\n"},
		},
		{
			want:   "unexpected EOF",
			target: noble,
			files:  ft.Files{packagesFile + ".gz": "\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\x03\x4b"},
		},
		{want: "it cannot be used", target: noble, files: ft.Files{packagesFile + ".bz2": "BZh91AY&SY"}},
		{want: "Release: it cannot be used: it is empty", target: noble, files: ft.Files{releaseFile: "", packagesFile: ""}},
		{want: "end in CR alone", target: noble, files: ft.Files{packagesFile: "Package: a\rVersion: 1\r"}},
		{want: "it has no bytes", target: noble, files: ft.Files{packagesFile + ".gz": ""}},
		{want: "it has no bytes", target: noble, files: ft.Files{packagesFile + ".gz": "", packagesFile: ""}},
		{want: "no such index", target: noble, noIndex: true, files: ft.Files{archAllFile: ""}},
		{want: "not a checksum, a size and a name", target: noble, files: ft.Files{releaseFile: "SHA256:\n 661723"}},
		{
			want:   "cut off before its signature",
			target: noble,
			files:  ft.Files{inReleaseFile: "-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA256\n\n" + releaseFor("")},
		},
		{
			want:   "checksum is not the listed one",
			target: noble,
			files:  ft.Files{packagesFile: "", releaseFile: releaseFor("other")},
		},
		{want: "listed in Release but absent", target: noble, files: ft.Files{releaseFile: releaseFor("gone")}},

		{want: "cannot read", target: rhel, noIndex: true},
		{want: "middle of an update", target: rhel, files: ft.Files{repomdFile: repomdFor("gone.xml", "")}},
		{want: "lists no primary", target: rhel, files: ft.Files{repomdFile: repomdFor("../../../outside", "")}},
		{want: "cut off", target: rhel, files: withPrimary("<metadata><package></package>")},
		{want: "not an rpm index", target: rhel, files: withPrimary("<html/>")},
		{want: "not an rpm index", target: rhel, files: withPrimary("")},
		{want: "not open", target: rhel, files: withPrimary("<metadata><package></name></metadata>")},
		{want: "not an rpm index", target: rhel, files: withPrimary("</metadata>")},
	}
	for _, test := range tests {
		_, err := Read(t.Context(), fetch.New(), filepath.Dir(test.files.Write(t)), test.target)
		ft.Contains(t, err, test.want)
		if errors.Is(err, ErrNoIndex) != test.noIndex {
			t.Errorf("%v: want ErrNoIndex to be %t", err, test.noIndex)
		}
	}
}
