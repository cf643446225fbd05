package index

import (
	"strings"
	"testing"
	"time"

	"github.com/rosfarm/rosfarm/config/fetch"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func parseBytes(t *testing.T, stored string, parse parser) error {
	return file{}.check(t.Context(), strings.NewReader(stored), usage{}, parse)
}

// checkPackages makes sure that whatever has been parsed can be used.
func checkPackages(t *testing.T, packages []offered, compare func(a, b string) int) {
	index := newIndex(compare)
	index.addAll(packages)
	for _, p := range packages {
		if offer, found := index.Find(p.entry.Name); !found || p.entry.Version == "" {
			t.Errorf("%+v is found as %+v", p.entry, offer)
		}
		for _, dependency := range p.entry.Dependencies() {
			if len(dependency) == 0 || dependency[0].Name == "" {
				t.Errorf("%+v has a dependency on nothing", p.entry)
			}
		}
	}
}

// FuzzPackages covers the decompressors too.
func FuzzPackages(f *testing.F) {
	const text = "Package: a\nVersion: 1:1~b-1\nDepends: b (>= 1) | c:any,\n d\nProvides: e (= 2)\n\n" +
		"Package: a\nVersion: 2\n"
	f.Add(text)
	for extension := range ft.Compressors {
		f.Add(ft.Compress(f, extension, text))
	}
	f.Fuzz(func(t *testing.T, stored string) {
		list := &packageList{arch: "amd64"}
		if parseBytes(t, stored, list.parse) == nil {
			checkPackages(t, list.packages, compareDebian)
		}
	})
}

func FuzzRelease(f *testing.F) {
	text := "Components: a/b c\nAcquire-By-Hash: yes\nValid-Until: Fri, 1 Jan 2016 00:00:00 UTC\n" + releaseFor("")
	f.Add(text)
	f.Add("-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA256\n\n" + text + "-----BEGIN PGP SIGNATURE-----\n")
	dir := ft.Must(fetch.Parse("/repository"))(f)

	f.Fuzz(func(t *testing.T, stored string) {
		s := &suite{request: request{target: noble, allComponents: true}, dir: dir}
		if parseBytes(t, stored, s.release.parse) != nil {
			return
		}
		s.release.untimely(time.Time{})
		for _, component := range s.components() {
			for _, name := range s.indexesIn(component) {
				s.release.indexes[name].isEmpty()
				for _, form := range s.formsOf(name) {
					if path, _ := form.location.DiskPath(); !strings.HasPrefix(path, "/repository/") {
						t.Errorf("%s lies outside the repository", path)
					}
				}
			}
		}
	})
}

func FuzzPrimary(f *testing.F) {
	f.Add(`<?xml version="1.0" encoding="latin1"?><metadata><package><name>a</name><arch>noarch</arch>
<version epoch="1" ver="1" rel="1"/><format><sourcerpm>s-1-1.src.rpm</sourcerpm>
<provides><entry name="a" flags="EQ" ver="2"/></provides><requires><entry name="(b or c > 1)"/></requires>
</format></package></metadata>`)
	f.Fuzz(func(t *testing.T, stored string) {
		reader := &primaryReader{arch: "x86_64"}
		if parseBytes(t, stored, reader.parse) == nil {
			checkPackages(t, reader.packages, compareRPM)
		}
	})
}

func FuzzRepomd(f *testing.F) {
	for _, base := range []string{"../a", "https://example.org/a", "https://other.example.org/a"} {
		f.Add(strings.Replace(repomdFor("p.xml", "00"), "href=", `xml:base="`+base+`" href=`, 1))
	}
	dir := ft.Must(fetch.Parse("https://example.org/9/x86_64"))(f)

	f.Fuzz(func(t *testing.T, stored string) {
		var md repomd
		if parseBytes(t, stored, md.parse) != nil {
			return
		}
		primary, err := md.primaryFile(dir)
		if err != nil {
			return
		}
		primary.stored.verifier()
		if !primary.location.Remote() {
			t.Errorf("a server names the local file %s", primary.location)
		}
	})
}
