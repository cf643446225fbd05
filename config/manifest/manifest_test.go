package manifest

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
)

var vars = map[string]string{"ROS_VERSION": "2", "ROS_DISTRO": "jazzy"}

func TestConditions(t *testing.T) {
	for text, want := range map[string]bool{
		"$ROS_VERSION == 2": true, "$ROS_VERSION!=2": false, "2 == $ROS_VERSION": true,
		"$ROS_DISTRO >= humble": true, "$ROS_DISTRO < 'iron'": false, `$ROS_DISTRO <= "jazzy"`: true, "10 > 9": false,
		"$UNSET == ''": true, "$UNSET != 1": true, "'a or b' == 'a or b'": true, "order == order": true,
		"1 == 1 or 1 == 2 and 1 == 2": true, "(1 == 1 or 1 == 2) and 1 == 2": false, "((a-b == a-b))and(1==1)": true,
	} {
		if c, err := parseCondition(text); err != nil || c(vars) != want {
			t.Errorf("%s: want %v (%v)", text, want, err)
		}
	}
	for _, text := range []string{
		"$ROS_VERSION", "a = b", "(a == b", "a == b)", "a == 'b", "a == b and", "$ == a", "a == b c", "a == b android == c",
		strings.Repeat("(", 100) + "a==b" + strings.Repeat(")", 100), strings.Repeat("a==b or ", 1000) + "a==b",
	} {
		if _, err := parseCondition(text); err == nil {
			t.Errorf("%.40s is accepted", text)
		}
	}
}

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

func summary(m *Manifest) string {
	s := fmt.Sprint(m.Name, " ", m.Version, m.Maintainers)
	for _, d := range m.Dependencies {
		s += fmt.Sprint(" ", d.Name, d.Kind, d.Applies(vars))
	}
	return s
}

func TestParse(t *testing.T) {
	m, err := Parse([]byte(sample))
	if want := "app 1.10[a@example.org] tool0 true run1 true old2 false g4 true"; err != nil || summary(m) != want {
		t.Fatalf("got %v, %v", m, err)
	}
}

func TestEncodings(t *testing.T) {
	for name, c := range map[string]struct {
		encoding.Encoding
		letter string
	}{
		"ISO-8859-1": {charmap.ISO8859_1, "é"}, "KOI8-R": {charmap.KOI8R, "я"}, "Shift_JIS": {japanese.ShiftJIS, "日"},
		"UTF-16": {unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "é"}, "UTF-8": {unicode.UTF8BOM, "é"},
	} {
		data, _ := c.NewEncoder().String(`<?xml version="1.0" encoding="` + name + `"?><package><name>` + c.letter + "</name></package>")
		if m, err := Parse([]byte(data)); err != nil || m.Name != c.letter {
			t.Errorf("%s: %v, %v", name, m, err)
		}
	}
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		"<html></html>":           "line 1: the root element is <html>",
		`<package format="4"/>`:   `package format "4" is unknown`,
		"<package/>":              "has no <name>",
		"<package>\n<name>a":      "line 2: the manifest is cut off inside <name>",
		"<package></name>":        "closes no open element",
		"<package>\n<<<<<<< HEAD": "line 2: merge conflict marker",
		"<package><name>a</name>\n<depend condition='x'>b</depend></package>": `line 2: condition "x"`,
		"<package>" + strings.Repeat("<a>", 100):                              "deeper than the limit",
	} {
		if _, err := Parse([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzCondition(f *testing.F) {
	f.Add(`($ROS_VERSION == 2 or 'a' < "b") and x != y`)
	f.Fuzz(func(t *testing.T, text string) {
		c, err := parseCondition(text)
		if err != nil {
			return
		}
		if wrapped, err := parseCondition("(" + text + ")"); err == nil && wrapped(vars) != c(vars) {
			t.Errorf("parentheses change the value of %q", text)
		}
	})
}

// FuzzManifest checks that what a cache stores is stable, and can be read again.
func FuzzManifest(f *testing.F) {
	f.Add([]byte(sample))
	f.Fuzz(func(t *testing.T, data []byte) {
		m, err := Parse(data)
		if err != nil {
			return
		}
		compact, err := Compact(data)
		if err != nil {
			t.Fatal(err)
		}
		if again, err := Compact([]byte(compact)); err != nil || again != compact {
			t.Fatalf("%q becomes %q (%v)", compact, again, err)
		}
		if stored, err := Parse([]byte(compact)); err != nil || len(stored.Dependencies) != len(m.Dependencies) {
			t.Fatalf("%q is read as %v (%v)", compact, stored, err)
		}
	})
}
