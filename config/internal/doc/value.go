package doc

import "github.com/rosfarm/rosfarm/config/diag"

// Value reads a node as a given type. A value of the wrong shape is reported
// and read as the zero value; an absent or null one is the zero value too.
type Value struct {
	node *Node
	// at is where to report: the node, or for an absent one its parent.
	at    *Node
	name  string
	diags *diag.List
}

// Node returns the node, or nil if it is absent.
func (v Value) Node() *Node {
	return v.node
}

// Name returns the key that the value stands under.
func (v Value) Name() string {
	return v.name
}

// Set reports whether the value is present and not null.
func (v Value) Set() bool {
	return v.node != nil && v.node.Kind != Null
}

// isBlank reports a value that is absent, null or an empty text.
func (v Value) isBlank() bool {
	return !v.Set() || v.node.Kind == Scalar && v.node.Text == ""
}

// Pos returns where the value is, or should have been.
func (v Value) Pos() diag.Pos {
	return v.at.Pos()
}

// Errorf reports an error at the value.
func (v Value) Errorf(format string, args ...any) {
	v.diags.Errorf(v.Pos(), format, args...)
}

// Warnf reports a warning at the value.
func (v Value) Warnf(code, format string, args ...any) {
	v.diags.Warnf(code, v.Pos(), format, args...)
}

func (v Value) child(name string, n *Node) Value {
	child := Value{node: n, at: n, name: name, diags: v.diags}
	if n == nil {
		child.at = v.at
	}
	return child
}

// expect reports whether the value has the given shape. Any other shape but
// null is an error, in which want says what was expected.
func (v Value) expect(kind Kind, want string) bool {
	if v.Set() && v.node.Kind != kind {
		v.Errorf("%s must be %s, not %s", v.name, want, v.node.Kind.describe())
	}
	return v.node.Is(kind)
}

// expectMapping is expect for a mapping, and lets [] stand for an empty one.
func (v Value) expectMapping() bool {
	if v.node.Is(List) && len(v.node.Items) == 0 {
		return false
	}
	return v.expect(Mapping, "a mapping")
}

// Items returns a list's items. A single value counts as a list of one, and {} as an empty one.
func (v Value) Items() []Value {
	if v.node.Is(Scalar) {
		return []Value{v}
	}
	isEmptyMapping := v.node.Is(Mapping) && len(v.node.Items) == 0
	if isEmptyMapping || !v.expect(List, "a list") {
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
	var results []T
	for _, item := range v.Items() {
		if !item.isBlank() {
			results = append(results, read(item))
		}
	}
	return results
}

// Texts returns a list of strings.
func (v Value) Texts() []string {
	return Each(v, Value.Text)
}

// Pairs yields the keys and values of a mapping whose keys are the user's to choose.
func (v Value) Pairs(yield func(key, value Value) bool) {
	if !v.expectMapping() {
		return
	}
	for key, value := range v.node.Pairs {
		if !yield(v.child(v.name, key), v.child(key.Text, value)) {
			return
		}
	}
}
