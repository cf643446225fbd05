package manifest

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
)

// sample breaks several of catkin_pkg's rules, which Parse must not mind.
const sample = `<?xml version="1.0"?>
<!-- a comment -->
<package format="3">
  <name> app </name>
  <version>1.10</version>
  <description>Two   words &amp; <b>more</b></description>
  <maintainer email="a@example.org">A</maintainer>
  <author email="not@example.org">B</author>
  <buildtool_depend>tool</buildtool_depend>
  <run_depend>run</run_depend>
  <test_depend version_gte="1" condition="$ROS_VERSION &lt; 2">old</test_depend>
  <doc_depend>docs</doc_depend>
  <member_of_group>g</member_of_group>
  <export><depend>nested</depend><empty/></export>
</package>
`

func TestParse(t *testing.T) {
	got, err := Parse([]byte(sample))
	if err != nil {
		t.Fatal(err)
	}

	want := &Manifest{
		Name:        "app",
		Version:     "1.10",
		Maintainers: []string{"a@example.org"},
		People:      []Person{{Name: "A", Email: "a@example.org"}},
		Dependencies: []Dependency{
			{Name: "tool", Kind: Build, Element: "buildtool_depend"},
			{Name: "run", Kind: Exec, Element: "run_depend"},
			{Name: "old", Kind: Test, Element: "test_depend"},
			{Name: "g", Kind: Member, Element: "member_of_group"},
		},
	}
	if diff := cmp.Diff(want, got, cmpopts.IgnoreUnexported(Dependency{})); diff != "" {
		t.Fatal(diff)
	}

	for _, dependency := range got.Dependencies {
		wantApplies := dependency.Name != "old"
		if dependency.Applies(vars) != wantApplies {
			t.Errorf("%s: Applies is not %v", dependency.Name, wantApplies)
		}
	}
}

func TestEncodings(t *testing.T) {
	const document = `<?xml version="1.0" encoding="%s"?><package><name>%s</name></package>`

	for _, c := range []struct {
		declared string
		encoding encoding.Encoding
		letter   string
	}{
		{declared: "ISO-8859-1", encoding: charmap.ISO8859_1, letter: "é"},
		{declared: "KOI8-R", encoding: charmap.KOI8R, letter: "я"},
		{declared: "Shift_JIS", encoding: japanese.ShiftJIS, letter: "日"},
		{declared: "UTF-16", encoding: unicode.UTF16(unicode.BigEndian, unicode.UseBOM), letter: "é"},
		{declared: "UTF-8", encoding: unicode.UTF8BOM, letter: "é"},
	} {
		saved, err := c.encoding.NewEncoder().Bytes(fmt.Appendf(nil, document, c.declared, c.letter))
		if err != nil {
			t.Fatal(err)
		}

		m, err := Parse(saved)
		if err != nil || m.Name != c.letter {
			t.Errorf("%s: got %v, %v; want the name %s", c.declared, m, err, c.letter)
		}
	}
}

func TestErrors(t *testing.T) {
	for want, document := range map[string]string{
		"line 1: the root element is <html>":            "<html></html>",
		`package format "4" is unknown`:                 `<package format="4"/>`,
		"has no <name>":                                 "<package/>",
		"line 2: the manifest is cut off inside <name>": "<package>\n<name>a",
		"closes no open element":                        "<package></name>",
		"follows the end of the manifest":               "<package/><package/>",
		"line 2: merge conflict marker":                 "<package>\n<<<<<<< HEAD",
		`line 2: condition "x"`:                         "<package>\n<depend condition='x'>b</depend></package>",
		"deeper than the limit":                         "<package>" + strings.Repeat("<a>", 100),
	} {
		_, err := Parse([]byte(document))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %q", document, err, want)
		}
	}
}

// FuzzManifest checks that what a cache stores is stable, and can be read again.
func FuzzManifest(f *testing.F) {
	f.Add([]byte(sample))
	f.Fuzz(func(t *testing.T, data []byte) {
		problems := Validate(data)
		original, err := Parse(data)
		if err != nil {
			if len(problems) == 0 {
				t.Fatalf("the manifest is valid, but cannot be read: %v", err)
			}
			return
		}

		compact, err := Compact(data)
		if err != nil {
			t.Fatal(err)
		}
		again, err := Compact([]byte(compact))
		if err != nil || again != compact {
			t.Fatalf("%q becomes %q (%v)", compact, again, err)
		}

		stored, err := Parse([]byte(compact))
		if err != nil || len(stored.Dependencies) != len(original.Dependencies) {
			t.Fatalf("%q is read as %v (%v)", compact, stored, err)
		}
	})
}
