package doc

import (
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
)

// checkShortcut reports whether the shortcut was taken, and fails if it gives another tree than the parser.
func checkShortcut(t *testing.T, text string) bool {
	t.Helper()
	got, taken := decodeByShortcut([]byte(text))
	if !taken {
		return false
	}

	want, err := decode([]byte(text))
	if err != nil {
		t.Fatalf("the shortcut accepts %q, of which the parser says: %v", text, err)
	}
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("the shortcut and the parser read %q differently", text)
	}
	return true
}

func TestShortcutIsTakenOnlyForWholeValues(t *testing.T) {
	const manifest = `<?xml version="1.0" ?><package><author>Štogl, 'a' [b] {c} d#e http://f</author></package>`
	cases := []struct {
		name  string
		text  string
		taken bool
	}{
		{name: "a cache", text: "type: cache\nxmls:\n  a: X\n  b: 'X2'\n  c: X\n", taken: true},
		{name: "with a comment", text: "a: X # why\nb: X\n", taken: true},
		{name: "continued on the next line", text: "a: X\n  more\n"},
		{name: "in a block of text", text: "a: |\n  b: X\n"},
		{name: "in quotes", text: "a: \"\n  b: X\n  \"\n"},
		{name: "in brackets", text: "{\n  a: X\n}\n"},
		{name: "in a comment", text: "# a: X\nb: c\n"},
		{name: "after another kind of line break", text: "a: 'b\u2028 c'\nd: X\ne: X\n"},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			text := strings.ReplaceAll(c.text, ": X", ": "+manifest)
			if taken := checkShortcut(t, text); taken != c.taken {
				t.Errorf("the shortcut is taken: %v, want %v", taken, c.taken)
			}
		})
	}
}

func TestShortcutReadsWhatTheParserReads(t *testing.T) {
	starts := []string{
		"a: <?xml", "b: <?xml", "  c: <?xml", "  d: <?xml", "e:", "f: |", "- g: <?xml", "? h: <?xml", "'i: <?xml", "",
	}
	pieces := []string{
		"a", "a", "1", "é", " ", "\t", ":", ": ", " #", "#", ",", "[", "]", "{", "}", "'", `"`, "&a", "*a", "---",
		"\u0085", "\u00a0", "\u2028", "\ufeff", "\uffff", "\x7f", "\x01", "\xff", "\r",
	}
	random := rand.New(rand.NewPCG(1, 2))

	taken := 0
	for range 20_000 {
		var text strings.Builder
		for range 1 + random.IntN(3) {
			text.WriteString(starts[random.IntN(len(starts))])
			for range random.IntN(3) {
				text.WriteString(pieces[random.IntN(len(pieces))])
			}
			text.WriteString("\n")
		}
		if checkShortcut(t, text.String()) {
			taken++
		}
	}
	if taken < 2000 {
		t.Errorf("only %d texts took the shortcut", taken)
	}
}
