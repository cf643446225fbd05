package index

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/fetch"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// fileServer serves files with the quirks of some real servers.
type fileServer struct {
	files ft.Files
	// hidesAbsence answers 403 for an absent file, as S3 does.
	hidesAbsence bool
	// labelsGzip gives every gzip file a Content-Encoding.
	labelsGzip bool
}

func (s *fileServer) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	content, found := s.files[strings.TrimPrefix(path.Clean(r.URL.Path), "/")]
	switch {
	case !found && s.hidesAbsence:
		http.Error(w, "denied", http.StatusForbidden)
		return
	case !found:
		http.NotFound(w, r)
		return
	case s.labelsGzip && strings.HasPrefix(content, "\x1f\x8b"):
		w.Header().Set("Content-Encoding", "gzip")
	}
	w.Header().Set("Content-Length", strconv.Itoa(len(content)))
	_, _ = io.WriteString(w, content) // the client may have left
}

func serve(t *testing.T, handler http.Handler) string {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server.URL
}

// sumsOf returns the SHA256 field for pairs of a file's name and its content.
func sumsOf(pairs ...string) string {
	field := "SHA256:\n"
	for pair := range slices.Chunk(pairs, 2) {
		field += fmt.Sprintf(" %x %d %s\n", sha256.Sum256([]byte(pair[1])), len(pair[1]), pair[0])
	}
	return field
}

func TestRepositoriesThatAptReads(t *testing.T) {
	const name = "main/binary-amd64/Packages"
	text := ft.AptIndex("a=2-1")
	stale := ft.AptIndex("a=1-1")
	gz := ft.Gzip(text)
	xz := ft.Compress(t, ".xz", text)
	byHash := fmt.Sprintf("dists/noble/main/binary-amd64/by-hash/SHA256/%x", sha256.Sum256([]byte(text)))
	signed := "-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA256\n\n- " + releaseFor(text) +
		"-----BEGIN PGP SIGNATURE-----\n\nAAAA\n-----END PGP SIGNATURE-----\n"

	tests := map[string]struct {
		files   ft.Files
		warning string
	}{
		"flat":                 {files: ft.Files{"Release": sumsOf("Packages", text), "Packages": text}},
		"flat without Release": {files: ft.Files{"Packages.gz": gz}},
		"a stale Release":      {files: ft.Files{inReleaseFile: signed, releaseFile: releaseFor(stale), packagesFile: text}},
		"by-hash": {
			files: ft.Files{releaseFile: "Acquire-By-Hash: yes\n" + releaseFor(text), packagesFile: stale, byHash: text},
		},
		"gz": {files: ft.Files{
			releaseFile: sumsOf(name, text, name+".gz", gz, name+".xz", xz), packagesFile + ".gz": gz,
		}},
		"a plain file that is stored as gzip": {files: ft.Files{releaseFile: releaseFor(text), packagesFile: gz}},
		"a stale gz": {files: ft.Files{
			releaseFile:          sumsOf(name, text, name+".gz", gz, name+".xz", xz),
			packagesFile + ".gz": ft.Gzip(stale), packagesFile + ".xz": xz,
		}},
		"a stale gz that is listed as it is": {
			files: ft.Files{
				releaseFile:          sumsOf(name, text, name+".gz", ft.Gzip(stale)),
				packagesFile + ".gz": ft.Gzip(stale), packagesFile: text,
			},
			warning: "Packages.gz: it cannot be used: the sha256 checksum of its content is not the listed one",
		},
		"listed only compressed": {
			files:   ft.Files{releaseFile: sumsOf(name+".gz", gz), packagesFile + ".gz": gz},
			warning: "apt would skip",
		},
		"an entry without a version": {
			files:   ft.Files{packagesFile: text + "Package: b\nArchitecture: all\n"},
			warning: "Packages:7: the entry has no Version",
		},
		"an entry without an architecture": {
			files:   ft.Files{packagesFile: "Package: ros-test-a\nVersion: 2-1\n"},
			warning: "Packages:1: the entry has no Architecture",
		},
		"a foreign architecture": {
			files: ft.Files{packagesFile: text + "Package: ros-test-a\nVersion: 3-1\nArchitecture: arm64\n"},
		},
		"expired": {
			files:   ft.Files{releaseFile: "Valid-Until: Fri, 1 Jan 2016 00:00:00 UTC\n" + releaseFor(text), packagesFile: text},
			warning: "its Valid-Until, 2016-01-01 00:00:00 UTC, has passed",
		},
		"from the future": {
			files:   ft.Files{releaseFile: "Date: Thu, 01 Jan 2099 00:00:00 GMT\n" + releaseFor(text), packagesFile: text},
			warning: "is yet to come",
		},
		"no strong hash": {files: ft.Files{releaseFile: "Codename: noble\n", packagesFile: text}, warning: "no strong hash"},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			for _, quirky := range []bool{false, true} {
				index := read(t, serve(t, &fileServer{files: test.files, hidesAbsence: quirky, labelsGzip: quirky}), noble)
				expect(t, index, "a", "9-1", "outdated 2-1")
				ft.Contains(t, index.Warnings(), test.warning)
				if test.warning == "" && len(index.Warnings()) > 0 {
					t.Errorf("warnings: %v", index.Warnings())
				}
			}
		})
	}
}

func TestListedAsEmptyAndAbsent(t *testing.T) {
	index := read(t, serve(t, &fileServer{files: ft.Files{releaseFile: releaseFor("")}}), noble)
	expect(t, index, "a", "1-1", "absent")
}

func TestComponents(t *testing.T) {
	a := ft.AptIndex("a=1-1")
	b := ft.AptIndex("b=1-1")
	sums := sumsOf("stable/binary-amd64/Packages", a, "stable/source/Sources", a, "extra/binary-all/Packages", b,
		"stable/debian-installer/binary-amd64/Packages", "absent")

	for _, field := range []string{"", "Components: stable extra ../..\n", "Components: updates/stable updates/extra\n"} {
		url := serve(t, &fileServer{files: ft.Files{
			releaseFile: field + sums,
			"dists/noble/stable/binary-amd64/Packages": a,
			"dists/noble/stable/source/Sources":        a,
			"dists/noble/extra/binary-all/Packages":    b,
		}})
		index := ft.Must(ReadAny(t.Context(), fetch.New(), url, noble))(t)
		expect(t, index, "a", "1-1", "current 1-1")
		expect(t, index, "b", "1-1", "current 1-1")
		expect(t, ft.Must(ReadAny(t.Context(), fetch.New(), url, nobleSources))(t), "a", "1-1", "current 1-1")

		_, err := Read(t.Context(), fetch.New(), url, noble)
		ft.Contains(t, err, `no such index; a farm's packages are in the component main, and Release lists "extra stable"`)
	}
}

func TestARefusalIsNeverAnAbsentIndex(t *testing.T) {
	// refusing serves the files, and answers other requests below the prefix with the status.
	refusing := func(status int, prefix string, files ft.Files) string {
		return serve(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if _, found := files[r.URL.Path[1:]]; !found && strings.HasPrefix(r.URL.Path, prefix) {
				w.WriteHeader(status)
				fmt.Fprint(w, "<html>Sign in</html>")
				return
			}
			(&fileServer{files: files}).ServeHTTP(w, r)
		}))
	}

	for _, status := range []int{http.StatusUnauthorized, http.StatusForbidden, http.StatusOK} {
		for name, url := range map[string]string{
			"everything":        refusing(status, "/", nil),
			"dists":             refusing(status, "/dists/", nil),
			"a listed index":    refusing(status, "/dists/noble/main", ft.Files{releaseFile: releaseFor("text")}),
			"an unlisted index": refusing(status, "/dists/noble/main", ft.Files{releaseFile: "Codename: noble\n"}),
		} {
			_, err := Read(t.Context(), fetch.New(), url, noble)
			if !fetch.IsWithheld(err) || errors.Is(err, ErrNoIndex) {
				t.Errorf("%d for %s: %v", status, name, err)
			}
		}

		_, err := Read(t.Context(), fetch.New(), refusing(status, "/", nil), rhel)
		if !fetch.IsWithheld(err) || errors.Is(err, ErrNoIndex) {
			t.Errorf("%d for rpm: %v", status, err)
		}
		// The server says plainly that it lacks the suite, and keeps only what lies beside dists closed.
		_, err = Read(t.Context(), fetch.New(), refusing(status, "/InRelease", nil), noble)
		if !errors.Is(err, ErrNoIndex) {
			t.Errorf("%d beside dists: %v", status, err)
		}
	}
}

func TestXMLBase(t *testing.T) {
	const primary = `<metadata><package><name>ros-test-a</name><version ver="1" rel="1"/></package></metadata>`
	files := ft.Files{"else/where/p.xml": primary}
	other := serve(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("Authorization") != "" || r.URL.RawQuery != "" {
			t.Errorf("another server got a secret, with %s", r.URL)
		}
		(&fileServer{files: files}).ServeHTTP(w, r)
	}))
	own := serve(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if _, password, _ := r.BasicAuth(); password != "secret" || r.URL.RawQuery != "token=secret" {
			t.Errorf("the repository lacks its secrets, for %s", r.URL)
		}
		(&fileServer{files: files}).ServeHTTP(w, r)
	}))
	private := strings.Replace(own, "//", "//me:secret@", 1) + "?token=secret"
	setBase := func(base string) {
		files[repomdFile] = strings.Replace(repomdFor("p.xml", ""), "href=", `xml:base="`+base+`" href=`, 1)
	}

	for _, server := range []string{other, strings.TrimPrefix(other, "http:"), own, "../.."} {
		setBase(server + "/else/where/")
		expect(t, read(t, private, rhel), "a", "1-1", "current 1-1")
	}

	setBase("file:///else/where")
	_, err := Read(t.Context(), fetch.New(), private, rhel)
	ft.Contains(t, err, "xml:base: a remote file may not refer to the local file")

	_, err = resolveBase(ft.Must(fetch.Parse("https://example.org/9"))(t), "http://example.org/9")
	ft.Contains(t, err, "from https to http")
}

func TestForeignRPM(t *testing.T) {
	const entry = `<package><name>ros-test-%s</name><arch>%[1]s</arch><version ver="1" rel="1"/></package>`
	primary := "<metadata>"
	for _, arch := range []string{"x86_64", "noarch", "aarch64", "i686", "src"} {
		primary += fmt.Sprintf(entry, arch)
	}
	primary += "</metadata>"

	for target, want := range map[config.Target][]string{
		rhel:                                  {"ros-test-noarch", "ros-test-x86_64"},
		rhelSources:                           {"ros-test-src"},
		{OS: "rhel", Code: "9", Arch: "i386"}: {"ros-test-i686", "ros-test-noarch"},
	} {
		dir := "9/" + cmp.Or(target.Arch, "SRPMS")
		files := ft.Files{dir + "/repodata/repomd.xml": repomdFor("p.xml", ""), dir + "/p.xml": primary}
		got := slices.Sorted(maps.Keys(read(t, serve(t, &fileServer{files: files}), target).offers))
		if !slices.Equal(got, want) {
			t.Errorf("%s has %v, want %v", target, got, want)
		}
	}
}
