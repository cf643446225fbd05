package doc_test

import (
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

func TestDifference(t *testing.T) {
	const earlier = "a:\n  x: 1.10\n  list:\n  - one\n  - two\nb:\n  y: 2\nc:\n  z: 3\n"
	parse := func(text string) *doc.Node {
		return doc.Reader{Diags: &diag.List{}}.Parse(t.Context(), fetch.Location{}, []byte(text))
	}

	tests := []struct {
		old, now, keys string
		// line is 0 for no difference.
		line int
	}{
		{old: "y: 2", now: "y: 2 # remark"},
		{old: "a:", now: "# remark\na:"},
		{old: "1.10", now: "1.1", line: 2},
		{old: "y: 2", now: "y: 5", keys: "a"},
		{old: "y: 2", now: "y: 5", keys: "b y", line: 7},
		{old: "y: 2", now: "y: 2\n  new:\n    deep: 1", line: 8},
		{old: "  - one\n", now: "", keys: "a list", line: 4},
		{old: "  - two\n", now: "  - two\n  - three\n", line: 6},
		{old: "b:\n  y: 2\n", now: "", keys: "b y", line: 6},
		{old: "b:\n  y: 2\n", now: "", keys: "b never"},
		{old: "c:\n  z: 3\n", now: "", line: 7},
	}
	for _, test := range tests {
		now := strings.Replace(earlier, test.old, test.now, 1)
		pos, differs := doc.Difference(parse(earlier), parse(now), strings.Fields(test.keys)...)
		if pos.Line != test.line || differs != (test.line > 0) {
			t.Errorf("%+v: got line %d, %v", test, pos.Line, differs)
		}
	}
}
