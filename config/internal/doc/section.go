package doc

import (
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config/diag"
)

// Section reads a mapping with a fixed set of keys. It learns that set from
// the keys that are asked for, and Done reports the others.
type Section struct {
	Value
	known []string
}

// Section reads the value as a mapping. An absent or null one is empty.
func (v Value) Section() *Section {
	if !v.node.Is(List) || len(v.node.Items) > 0 {
		v.expect(Mapping, "a mapping")
	}
	return &Section{Value: v, known: make([]string, 0, 8)}
}

// Get returns the value of a key.
func (s *Section) Get(key string) Value {
	s.known = append(s.known, key)
	return s.child(key, s.node.Get(key))
}

// First returns the value of the first of several spellings that is set.
func (s *Section) First(keys ...string) Value {
	v := s.Get(keys[0])
	for _, key := range keys[1:] {
		if other := s.Get(key); !v.Set() && other.Set() {
			v = other
		}
	}
	return v
}

// Require is Get for a key that must have a value.
func (s *Section) Require(key string) Value {
	v := s.Get(key)
	if v.Set() && (v.node.Kind != Scalar || v.node.Text != "") || s.Set() && s.node.Kind != Mapping {
		return v
	}
	for k := range s.node.Pairs {
		if k.Text != key && strings.EqualFold(k.Text, key) {
			return v // Done reports the spelling
		}
	}
	v.Errorf("%s lacks the required key %q", s.name, key)
	return v
}

// Ignore accepts keys that have no effect here.
func (s *Section) Ignore(keys ...string) { s.known = append(s.known, keys...) }

// Unknown says what to make of a key that nobody asked for.
type Unknown int

// The treatments.
const (
	// Warn suits most mappings: real files carry keys of other tools.
	Warn Unknown = iota
	// Refuse is for mappings in which a misspelt key would drop whole jobs.
	Refuse
	// WarnIfNear is for mappings that may hold arbitrary data.
	WarnIfNear
)

// Done warns about each key that nobody asked for.
func (s *Section) Done() { s.Finish(Warn) }

// Finish reports the keys that nobody asked for. A known key in the wrong case
// is always an error, since its writer certainly meant it to count.
func (s *Section) Finish(unknown Unknown) {
	for key := range s.node.Pairs {
		if slices.Contains(s.known, key.Text) || strings.HasPrefix(key.Text, ".") || strings.HasPrefix(key.Text, "x-") {
			continue // the prefixes mark holders of anchors
		}
		i := slices.IndexFunc(s.known, func(k string) bool { return strings.EqualFold(k, key.Text) })
		switch near := diag.Suggest(key.Text, s.known); {
		case i >= 0:
			s.diags.Errorf(key.Pos(), "key %q is in the wrong case; write %q", key.Text, s.known[i])
		case unknown == Refuse:
			s.diags.Errorf(key.Pos(), "unknown key %q in %s%s", key.Text, s.name, near)
		case unknown == Warn || near != "":
			s.diags.Warnf("unknown-key", key.Pos(), "unknown key %q is ignored%s", key.Text, near)
		}
	}
}
