package doc_test

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/config/internal/doc"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// readFiles reads the index.yaml among the files.
func readFiles(t *testing.T, files ft.Files) (doc.Value, *diag.List) {
	t.Helper()
	reader := doc.Reader{Fetcher: fetch.New(), Diags: &diag.List{}}
	loc := ft.Must(fetch.Parse(files.Write(t)))(t)
	root := reader.Read(t.Context(), loc, diag.Pos{})
	return reader.Value(root), reader.Diags
}

func read(t *testing.T, text string) (doc.Value, *diag.List) {
	t.Helper()
	return readFiles(t, ft.Files{"index.yaml": text})
}

// data returns a tree in the types of encoding/json, with each scalar as text.
func data(n *doc.Node) any {
	switch {
	case n.Is(doc.Scalar):
		return n.Text
	case n.Is(doc.List):
		items := []any{}
		for _, item := range n.Items {
			items = append(items, data(item))
		}
		return items
	case n.Is(doc.Mapping):
		pairs := map[string]any{}
		for key, value := range n.Pairs {
			pairs[key.Text] = data(value)
		}
		return pairs
	default:
		return nil
	}
}

// inPython evaluates an expression for each text, which PyYAML has loaded as "data".
func inPython[T any](t *testing.T, expression string, texts []string) []T {
	t.Helper()
	ft.NeedPython(t, "yaml")
	const program = `
import json, sys, yaml
results = [eval(sys.argv[1], {"data": yaml.safe_load(text)}) for text in sys.argv[2:]]
print(json.dumps(results, default=sorted))
`
	command := append([]string{ft.Python, "-c", program, expression}, texts...)
	var results []T
	ft.OK(t, json.Unmarshal([]byte(ft.Run(t, "", command...)), &results))
	return results
}

func TestSyntaxAsPyYAML(t *testing.T) {
	texts := []string{
		"{amd64:, arm64:}",
		"[a:, b, 'c:', d: e]",
		"{ubuntu:{noble:[amd64], jammy:{arm64:}}}",
		"{url: http://host:80/a, 'quoted':value}",
		`a: "http:\/\/host \\/"`,
		`a: "\ud83d\ude00 \u00e9 \N\_\x41"`,
		"%YAML 1.2\n%OTHER directive\n---\na: b\n...\n",
		"%TAG !y! tag:yaml.org,2002:\n---\na: !y!str 1\n",
		"a: !!set {x, z}\nb: !!seq [c]\nd: !!map {}\ne: ! f\ng: !!null ''\n",
		"a: &a {k: a, x: a}\nb: &b {k: b, z: b}\n" +
			"list: {<<: [*a, *b]}\ntwice: {<<: *a, <<: *b}\nown: {k: own, <<: *a}\n",
		"a: &a {k: a}\nb: &b {<<: *a}\nc: {<<: *b, '<<': text}\n",
		"&key a: &value b\n*value : *key\n? c\n? d\n: e\n",
		"null: a\n=: b\n",
		"a: |\n  \u00a0text\n  note:\u00a0more\nb: 'one\n  \u00a0two'\nc: one\n  \u00a0two\n",
		"a: 'one\n```\ntwo'\n",
		"a: >-\n  one\n  two\n\n   three\nb: |+\n  kept\n\nc: |2\n    indented\n",
		"a: [\nb, # comment\n# another\nc,\n]\nd: { # comment\n}\n",
		"a:\n- - b\n-\n- c: d\ne: ~\nf: Null\ng: a#b\nh: -x\ni: :y\n",
	}

	for i, want := range inPython[any](t, "data", texts) {
		root, diags := read(t, texts[i])
		if err := diags.Err(); err != nil {
			t.Errorf("%q: %v", texts[i], err)
		} else if diff := cmp.Diff(want, data(root.Node())); diff != "" {
			t.Errorf("%q (-Python +rosfarm):\n%s", texts[i], diff)
		}
	}
}

func TestNumbersAsPython(t *testing.T) {
	texts := strings.Fields(`90 '90' +90 -3 0 1_000 010 '010' 09 0x1F 0b11 1:30 -1:00:01 90.0 90.9 .5 1.5e+2`)
	texts = append(texts, "!!int '010'")

	for i, want := range inPython[int](t, "int(data)", texts) {
		value, diags := read(t, texts[i])
		if got := value.Int(-10_000, 10_000); got != want || diags.Err() != nil {
			t.Errorf("%s is %d, want %d (%v)", texts[i], got, want, diags.Err())
		}
	}

	value, diags := read(t, "060")
	value.Int(0, 100)
	ft.Contains(t, diags.Warnings(), "060, which is read as 48")
}

func TestBooleansAsPython(t *testing.T) {
	flags := []string{"yes", "No", "ON", "off", "true", "FALSE", "0", "1", "2", "0.0", "!!bool 'no'"}
	for i, want := range inPython[bool](t, "bool(data)", flags) {
		value, diags := read(t, flags[i])
		if got := value.Bool(!want); got != want || diags.Err() != nil {
			t.Errorf("%s is %v, want %v (%v)", flags[i], got, want, diags.Err())
		}
	}

	words := []string{"yes", "Off", "TRUE", "tRUE", "'yes'", "y", "!!str on", "!!bool 'on'"}
	for i, want := range inPython[string](t, "str(data)", words) {
		value, _ := read(t, words[i])
		if got := value.PythonText(); got != want {
			t.Errorf("%s prints as %s, want %s", words[i], got, want)
		}
	}
}

func TestRepeatedKey(t *testing.T) {
	for _, c := range []struct {
		first, second string
		equal         bool
	}{
		{first: "", second: "null", equal: true},
		{first: "a", second: "'a' # comment", equal: true},
		{first: "yes", second: "True", equal: true},
		{first: "16", second: "0x10", equal: true},
		{first: "{a: [1, {b: ~}], c: d}", second: "\n  c: d\n  a:\n  - 1\n  - b:", equal: true},
		{first: "&x {a: b}", second: "{<<: *x}", equal: true},
		{first: "!relative_url a", second: "!relative_url ./a", equal: true},

		{first: "a", second: "b"},
		{first: "", second: "[]"},
		{first: "a", second: ""},
		{first: "yes", second: "'yes'"},
		{first: "[a, b]", second: "[b, a]"},
		{first: "{a: {b: 1}}", second: "{a: {b: 2}}"},
		{first: "{a: 1}", second: "{b: 1}"},
		{first: "!relative_url a", second: "a"},
		{first: "9007199254740992", second: "9007199254740993"},
	} {
		text := fmt.Sprintf("key: %s\nkey: %s\n", c.first, c.second)
		t.Run(text, func(t *testing.T) {
			_, diags := read(t, text)
			if c.equal {
				ft.OK(t, diags.Err())
				ft.Contains(t, diags.Warnings(), `:2:1: warning: duplicate key "key" has the same value as on line 1`)
			} else {
				ft.Contains(t, diags.Err(), `:2:1: duplicate key "key"; it is first given on line 1`)
			}
		})
	}
}

func TestValueAfterEmptyKey(t *testing.T) {
	for _, empty := range []string{"", "~", "null", "''", "[]", "{}"} {
		root, diags := read(t, "key: "+empty+"\nkey: {a: b}\n")
		ft.OK(t, diags.Err())
		ft.Contains(t, diags.Warnings(), `:2:1: warning: duplicate key "key" replaces the empty one on line 1`)
		if got := root.Node().Get("key").TextOf("a"); got != "b" {
			t.Errorf("after %q, the value has a: %q", empty, got)
		}
	}
}

func TestLineOfASyntaxError(t *testing.T) {
	for text, want := range map[string]string{
		"a: 1\nb: [c\nd: 2\n":           ":2:1: invalid YAML",
		"a: 1\nb: {c: d\ne: 2\n":        ":2:1: invalid YAML",
		"a: 1\nb:\n  c: 1\n d: 2\ne:\n": ":4:1: invalid YAML",
		"a: 1\nb: c: d\ne: 2\n":         ":2:1: invalid YAML",
	} {
		_, diags := read(t, text)
		ft.Contains(t, diags.Err(), want)
	}
}

func TestIncludes(t *testing.T) {
	root, diags := readFiles(t, ft.Files{
		"index.yaml":     "empty: !include empty.yaml\nurl: !include sub/url.yaml\n",
		"empty.yaml":     "# - none_at_present\n",
		"sub/url.yaml":   "!include inner.yaml",
		"sub/inner.yaml": "!relative_url target.yaml",
	})
	ft.OK(t, diags.Err())

	section := root.Section()
	if empty := section.Get("empty"); empty.Set() {
		t.Errorf("an empty file is read as %v", data(empty.Node()))
	}
	ft.Contains(t, section.Get("url").Text(), filepath.Join("sub", "target.yaml"))
}

func TestMisplacedCharacters(t *testing.T) {
	for text, want := range map[string]string{
		"a:\n\u00a0\u00a0b: c\n": ":2:1: a no-break space",
		"a:\n  b:\u00a0c\n":      ":2:5: a no-break space",
		"a: b\nc:\u00a0d\n":      ":2:3: a no-break space",
		"```yaml\na: b\n```\n":   ":1:1: this is a Markdown code fence",
		"a: b\nc: \x01\n":        ":2:4: control character U+0001",
		"a: \"\\q\"\n":           "invalid YAML: found unknown escape character",
	} {
		_, diags := read(t, text)
		ft.Contains(t, diags.Err(), want)
	}
}

func TestTooManyNodes(t *testing.T) {
	const want = "limit of 1200000 YAML nodes"
	for name, text := range map[string]string{
		"flow list":      "[" + strings.Repeat("a,", 1_300_000) + "]",
		"flow mapping":   "{" + strings.Repeat("a,", 700_000) + "}",
		"pairs in lists": "[" + strings.Repeat("a: b,", 450_000) + "]",
		"block list":     strings.Repeat("-\n", 1_300_000),
		"nested lists":   strings.Repeat("- - - - a\n", 350_000),
		"block mapping":  strings.Repeat("a:\n", 700_000),
		"aliases":        "- &a a\n" + strings.Repeat("- *a\n", 1_300_000),
	} {
		t.Run(name, func(t *testing.T) {
			_, diags := read(t, text)
			ft.Contains(t, diags.Err(), want)
		})
	}

	t.Run("includes share the limit", func(t *testing.T) {
		// Commas count even in a comment, which keeps this test small.
		half := "# " + strings.Repeat(",", 350_000) + "\n"
		_, diags := readFiles(t, ft.Files{"index.yaml": half + "!include other.yaml", "other.yaml": half + "a"})
		ft.Contains(t, diags.Err(), "other.yaml:1:1", want)
	})
}
