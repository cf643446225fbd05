package index

import (
	"path/filepath"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestPackagesWithAByteOrderMark(t *testing.T) {
	files := ft.Files{packagesFile: "\ufeff" + ft.AptIndex("a=1-1")}
	expect(t, read(t, filepath.Dir(files.Write(t)), noble), "a", "1-1", "current 1-1")
}

func TestPrimaryInADeclaredEncoding(t *testing.T) {
	const metadata = `<metadata><package>
<name>ros-test-a</name><packager>Jürgen</packager><version ver="1" rel="1"/>
</package></metadata>`
	encodings := map[string]encoding.Encoding{
		"UTF-16":     unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"ISO-8859-1": charmap.ISO8859_1,
	}
	for name, declared := range encodings {
		primary, err := declared.NewEncoder().String(`<?xml version="1.0" encoding="` + name + `"?>` + metadata)
		ft.OK(t, err)

		files := ft.Files{repomdFile: repomdFor("p.xml", ""), "9/x86_64/p.xml": primary}
		expect(t, read(t, filepath.Dir(files.Write(t)), rhel), "a", "1-1", "current 1-1")
	}
}
