package doc

import (
	"fmt"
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
	v.expectMapping()
	return &Section{Value: v, known: make([]string, 0, 8)}
}

// Get returns the value of a key.
func (s *Section) Get(key string) Value {
	s.known = append(s.known, key)
	return s.child(key, s.node.Get(key))
}

// First returns the value of the first of several spellings that is set.
func (s *Section) First(keys ...string) Value {
	s.Ignore(keys...)
	for _, key := range keys {
		if v := s.Get(key); v.Set() {
			return v
		}
	}
	return s.Get(keys[0])
}

// Require is Get for a key that must have a value.
func (s *Section) Require(key string) Value {
	v := s.Get(key)
	if !v.isBlank() {
		return v
	}

	wrongShape := s.Set() && s.node.Kind != Mapping
	if wrongShape {
		return v // Section has reported it
	}

	if written := s.inWrongCase(key); written != nil {
		s.diags.Errorf(written.Pos(), "key %q is in the wrong case; write %q", written.Text, key)
		s.Ignore(written.Text)
	} else {
		v.Errorf("%s lacks the required key %q", s.name, key)
	}
	return v
}

// inWrongCase returns the key that differs from name only in case, or nil.
func (s *Section) inWrongCase(name string) *Node {
	for key := range s.node.Pairs {
		if key.Text != name && strings.EqualFold(key.Text, name) {
			return key
		}
	}
	return nil
}

// Ignore accepts keys that have no effect here.
func (s *Section) Ignore(keys ...string) {
	s.known = append(s.known, keys...)
}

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
func (s *Section) Done() {
	s.Finish(Warn)
}

// Finish reports the keys that nobody asked for. A known key in the wrong case
// is one of them, as it is to the Python tools.
func (s *Section) Finish(treatment Unknown) {
	for key := range s.node.Pairs {
		if !slices.Contains(s.known, key.Text) && !holdsAnchors(key.Text) {
			s.reportUnknown(key, treatment)
		}
	}
}

// holdsAnchors recognises the customary names for keys that exist only to define anchors.
func holdsAnchors(key string) bool {
	return strings.HasPrefix(key, ".") || strings.HasPrefix(key, "x-")
}

func (s *Section) reportUnknown(key *Node, treatment Unknown) {
	hint := s.hintFor(key.Text)
	if treatment == Refuse {
		s.diags.Errorf(key.Pos(), "unknown key %q in %s%s", key.Text, s.name, hint)
	} else if treatment == Warn || hint != "" {
		s.diags.Warnf("unknown-key", key.Pos(), "unknown key %q is ignored%s", key.Text, hint)
	}
}

// hintFor names the known key that an unknown one was probably meant to be, if any.
func (s *Section) hintFor(unknown string) string {
	for _, known := range s.known {
		if strings.EqualFold(known, unknown) {
			return fmt.Sprintf("; it is in the wrong case, so write %q", known)
		}
	}
	return diag.Suggest(unknown, s.known)
}
