package doc

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/config/internal/auth"
)

// Value reads a node as a given type. A value of the wrong shape is reported
// and read as the zero value; an absent or null one is the zero value too.
type Value struct {
	node  *Node
	at    *Node // where to report: the node, or for an absent one its parent
	name  string
	diags *diag.List
}

// Node returns the node, or nil if it is absent.
func (v Value) Node() *Node { return v.node }

// Set reports whether the value is present and not null.
func (v Value) Set() bool { return v.node != nil && v.node.Kind != Null }

// Pos returns where the value is, or should have been.
func (v Value) Pos() diag.Pos { return v.at.Pos() }

// Errorf reports an error at the value.
func (v Value) Errorf(format string, args ...any) { v.diags.Errorf(v.Pos(), format, args...) }

// Warnf reports a warning at the value.
func (v Value) Warnf(code, format string, args ...any) { v.diags.Warnf(code, v.Pos(), format, args...) }

// Name returns the key that the value stands under.
func (v Value) Name() string { return v.name }

func (v Value) child(name string, n *Node) Value {
	c := Value{node: n, at: n, name: name, diags: v.diags}
	if n == nil {
		c.at = v.at
	}
	return c
}

func (v Value) expect(kind Kind, want string) bool {
	if v.Set() && v.node.Kind != kind {
		v.Errorf("%s must be %s, not %s", v.name, want, [...]string{Scalar: "a single value", List: "a list", Mapping: "a mapping"}[v.node.Kind])
	}
	return v.node.Is(kind)
}

// Block returns a scalar as written, line breaks included.
func (v Value) Block() string {
	if !v.expect(Scalar, "text") {
		return ""
	}
	if strings.ContainsFunc(v.node.Text, isControl) || !utf8.ValidString(v.node.Text) {
		v.Errorf("%s holds a control character, which a job's XML cannot carry", v.name)
		return ""
	}
	if v.node.Relative {
		loc, _ := v.Location()
		return loc.URL()
	}
	return v.node.Text
}

// Text returns a scalar without the white space around it.
func (v Value) Text() string { return strings.TrimSpace(v.Block()) }

// Or returns the text, or fallback if there is none.
func (v Value) Or(fallback string) string {
	if s := v.Text(); s != "" {
		return s
	}
	return fallback
}

// OneOf returns the text, which must be one of choices, or "" if there is none.
func (v Value) OneOf(choices ...string) string {
	s := v.Text()
	if s != "" && !slices.Contains(choices, s) {
		v.Errorf("%s is %q; it must be one of %s%s", v.name, s, strings.Join(choices, ", "), diag.Suggest(s, choices))
	}
	return s
}

// URL returns the text without any password or token, which would otherwise
// reach jobs and reports.
func (v Value) URL() string {
	s := v.Text()
	clean := auth.Redact(s)
	if clean != s {
		v.Warnf("secret-in-url", "%s holds a password or token, which is left out of jobs and reports; give agents and rosfarm their credentials separately", v.name)
	}
	if strings.HasPrefix(s, "-") || strings.Contains(s, "\n") {
		v.Errorf("%s is not a URL: %q", v.name, clean)
	}
	return clean
}

// Location resolves the text as a reference from the file that holds it.
func (v Value) Location() (fetch.Location, bool) {
	if !v.expect(Scalar, "a path or URL") {
		return fetch.Location{}, false
	}
	loc, err := v.node.Location().Resolve(strings.TrimSpace(v.node.Text))
	if err != nil {
		v.Errorf("%s: %v", v.name, err)
	}
	return loc, err == nil
}

func parseBool(s string) (value, ok bool) {
	switch strings.ToLower(s) {
	case "true", "yes", "on":
		return true, true
	case "false", "no", "off":
		return false, true
	}
	return false, false
}

// Flag returns a boolean, quoted or not, or nil if there is none.
func (v Value) Flag() *bool {
	s := v.Text()
	if s == "" {
		return nil
	}
	b, ok := parseBool(s)
	switch strings.ToLower(s) {
	case "y", "1":
		b = true
	case "n", "0":
	default:
		if !ok {
			v.Errorf("%s must be true or false, not %q", v.name, s)
		}
	}
	return &b
}

// Bool returns a boolean, or fallback if there is none.
func (v Value) Bool(fallback bool) bool {
	if b := v.Flag(); b != nil {
		return *b
	}
	return fallback
}

// PythonText returns the text as Python prints it: an unquoted yes is "True".
func (v Value) PythonText() string {
	s := v.Block()
	if b, ok := parseBool(s); ok && v.node.Plain {
		return map[bool]string{true: "True", false: "False"}[b]
	}
	return s
}

// Number returns a whole number within bounds, quoted or not, or nil if there is none.
func (v Value) Number(lowest, highest int) *int {
	s := v.Text()
	if s == "" {
		return nil
	}
	n, err := strconv.Atoi(strings.ReplaceAll(strings.TrimSuffix(s, ".0"), "_", ""))
	switch {
	case err != nil:
		v.Errorf("%s must be a whole number, not %q", v.name, s)
	case n < lowest || n > highest:
		v.Errorf("%s must be between %d and %d, not %d", v.name, lowest, highest, n)
	default:
		return &n
	}
	return nil
}

// Int is Number with 0 for none.
func (v Value) Int(lowest, highest int) int {
	if n := v.Number(lowest, highest); n != nil {
		return *n
	}
	return 0
}

// Items returns a list's items. A single value counts as a list of one.
func (v Value) Items() []Value {
	if v.node.Is(Scalar) {
		return []Value{v}
	}
	if !v.expect(List, "a list") {
		return nil
	}
	items := make([]Value, len(v.node.Items))
	for i, n := range v.node.Items {
		items[i] = v.child(v.name, n)
	}
	return items
}

// Each reads the items of a list that are not empty.
func Each[T any](v Value, read func(Value) T) []T {
	var out []T
	for _, item := range v.Items() {
		if item.Set() && (item.node.Kind != Scalar || item.node.Text != "") {
			out = append(out, read(item))
		}
	}
	return out
}

// Texts returns a list of strings.
func (v Value) Texts() []string { return Each(v, Value.Text) }

// Pairs yields the keys and values of a mapping whose keys are the user's to choose.
func (v Value) Pairs(yield func(key, value Value) bool) {
	if v.node.Is(List) && len(v.node.Items) == 0 || !v.expect(Mapping, "a mapping") {
		return
	}
	for k, n := range v.node.Pairs {
		if !yield(v.child(v.name, k), v.child(k.Text, n)) {
			return
		}
	}
}
