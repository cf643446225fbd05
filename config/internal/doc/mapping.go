package doc

import (
	"slices"

	"gopkg.in/yaml.v3"
)

// plotsKey is where a repeated key may have another value, and the last one wins
// as in Python. Real farms have such keys there, and they can change only a chart.
const plotsKey = "show_plots"

func (b *builder) fillMapping(n *Node, y *yaml.Node, depth int) {
	splitBareKeys(y)
	n.Kind = Mapping
	n.Items = make([]*Node, 0, len(y.Content))
	keys := keySet{mapping: n}
	var merges []*Node

	for i := 0; i < len(y.Content); i += 2 {
		isMerge := y.Content[i].Tag == "!!merge"
		key, value := b.buildPair(y.Content[i], y.Content[i+1], depth+1)

		switch {
		case b.failed:
			return
		case isMerge:
			merges = append(merges, value)
		case key.Kind != Scalar:
			b.diags.Errorf(key.Pos(), "a key must be a name")
		default:
			b.addPair(&keys, key, value)
		}
	}

	// The mapping's own keys win, and then, as in Python, those of the last merge key.
	for _, value := range slices.Backward(merges) {
		b.merge(&keys, value)
	}
	if y.Tag == "!!set" {
		turnIntoList(n)
	}
}

func (b *builder) buildPair(writtenKey, writtenValue *yaml.Node, depth int) (key, value *Node) {
	// A key such as "null" is the name that was written.
	if writtenKey.Tag == "!!null" && writtenKey.Value != "" {
		writtenKey.Tag = "!!str"
	}
	key = b.build(writtenKey, depth)

	wasInPlots := b.inPlots
	b.inPlots = wasInPlots || key.Text == plotsKey
	value = b.build(writtenValue, depth)
	b.inPlots = wasInPlots
	return key, value
}

func (b *builder) addPair(keys *keySet, key, value *Node) {
	i := keys.find(key.Text)
	if i < 0 {
		keys.add(key, value)
		return
	}

	items := keys.mapping.Items
	firstLine := items[i].line
	switch {
	case equal(items[i+1], value):
		b.diags.Warnf("duplicate-key", key.Pos(),
			"duplicate key %q has the same value as on line %d; remove one of them", key.Text, firstLine)
	case isEmpty(items[i+1]) && !isEmpty(value):
		b.diags.Warnf("duplicate-key", key.Pos(),
			"duplicate key %q replaces the empty one on line %d; remove that one", key.Text, firstLine)
	case b.inPlots:
		b.diags.Warnf("duplicate-key", key.Pos(), "duplicate key %q replaces the one on line %d", key.Text, firstLine)
	default:
		b.diags.Errorf(key.Pos(),
			"duplicate key %q; it is first given on line %d, with another value", key.Text, firstLine)
		return
	}
	items[i+1] = value
}

// isEmpty reports whether a value holds nothing that could be lost: null, "", [] or {}.
func isEmpty(n *Node) bool {
	return len(n.Items) == 0 && (n.Kind != Scalar || n.Text == "")
}

// merge adds the keys that are still missing from a mapping or a list of mappings.
func (b *builder) merge(keys *keySet, value *Node) {
	sources := []*Node{value}
	if value.Kind == List {
		sources = value.Items
	}

	for _, source := range sources {
		if source.Kind != Mapping {
			b.diags.Errorf(source.Pos(), "the merge key << needs a mapping or a list of mappings")
		}
		for key, value := range source.Pairs {
			if keys.find(key.Text) < 0 {
				keys.add(key, value)
			}
		}
	}
}

// turnIntoList makes a mapping the list of its keys, which is how Python uses a !!set.
func turnIntoList(n *Node) {
	var keys []*Node
	for key := range n.Pairs {
		keys = append(keys, key)
	}
	n.Kind = List
	n.Items = keys
}

// maxUnindexedKeys is the size up to which a search is quicker than a map.
const maxUnindexedKeys = 16

// keySet finds a mapping's keys: by search while it is small, as most are.
type keySet struct {
	mapping *Node
	index   map[string]int
}

// find returns the index of a key in the mapping's items, or -1.
func (s *keySet) find(name string) int {
	if s.index != nil {
		if i, found := s.index[name]; found {
			return i
		}
		return -1
	}

	for i := 0; i < len(s.mapping.Items); i += 2 {
		if s.mapping.Items[i].Text == name {
			return i
		}
	}
	return -1
}

func (s *keySet) add(key, value *Node) {
	if s.index != nil {
		s.index[key.Text] = len(s.mapping.Items)
	}
	s.mapping.Put(key, value)

	if s.index == nil && len(s.mapping.Items)/2 > maxUnindexedKeys {
		s.buildIndex()
	}
}

func (s *keySet) buildIndex() {
	items := s.mapping.Items
	s.index = make(map[string]int, cap(items)/2)
	for i := 0; i < len(items); i += 2 {
		s.index[items[i].Text] = i
	}
}
