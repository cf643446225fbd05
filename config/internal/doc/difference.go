package doc

import "github.com/rosfarm/rosfarm/config/diag"

// Difference returns the first place at which a tree differs from an earlier one, below
// a path of keys, and whether there is any. What is gone has the place of what now follows it.
func Difference(earlier, now *Node, keys ...string) (diag.Pos, bool) {
	if len(keys) == 0 {
		return firstDifference(earlier, now)
	}

	old := earlier.Get(keys[0])
	key, value := now.pairOf(keys[0])
	switch {
	case value != nil && old == nil && len(keys) == 1:
		return key.Pos(), true
	case value != nil:
		return Difference(old, value, keys[1:]...)
	case old.below(keys[1:]) != nil:
		return placeOfGone(earlier, now, keys[0]), true
	}
	return diag.Pos{}, false
}

func firstDifference(earlier, now *Node) (diag.Pos, bool) {
	switch {
	case earlier.Is(Mapping) && now.Is(Mapping):
		return mappingDifference(earlier, now)
	case earlier == nil || now == nil:
		return now.Pos(), earlier != now
	case equal(earlier, now) && earlier.Text == now.Text:
		return diag.Pos{}, false
	case earlier.Is(List) && now.Is(List):
		return listDifference(earlier, now), true
	}
	return now.Pos(), true
}

func mappingDifference(earlier, now *Node) (diag.Pos, bool) {
	unmatched := make(map[string]*Node, len(earlier.Items)/2)
	for key, value := range earlier.Pairs {
		unmatched[key.Text] = value
	}

	for key, value := range now.Pairs {
		old := unmatched[key.Text]
		if old == nil {
			return key.Pos(), true
		}
		if pos, differs := firstDifference(old, value); differs {
			return pos, true
		}
		delete(unmatched, key.Text)
	}

	for key := range earlier.Pairs {
		if unmatched[key.Text] != nil {
			return placeOfGone(earlier, now, key.Text), true
		}
	}
	return diag.Pos{}, false
}

func listDifference(earlier, now *Node) diag.Pos {
	for i, item := range now.Items {
		if i == len(earlier.Items) || !equal(earlier.Items[i], item) {
			return item.Pos()
		}
	}
	return now.last().Pos()
}

// placeOfGone returns the place of the first key that followed one that is gone, or else the mapping's end.
func placeOfGone(earlier, now *Node, gone string) diag.Pos {
	remaining := map[string]*Node{}
	for key := range now.Pairs {
		remaining[key.Text] = key
	}

	passed := false
	for key := range earlier.Pairs {
		if passed && remaining[key.Text] != nil {
			return remaining[key.Text].Pos()
		}
		passed = passed || key.Text == gone
	}
	return now.last().Pos()
}

func (n *Node) pairOf(name string) (key, value *Node) {
	for key, value := range n.Pairs {
		if key.Text == name {
			return key, value
		}
	}
	return nil, nil
}

// below returns the node at a path of keys, or nil.
func (n *Node) below(keys []string) *Node {
	for _, key := range keys {
		n = n.Get(key)
	}
	return n
}

// last returns the node of a tree that is written last.
func (n *Node) last() *Node {
	for n != nil && len(n.Items) > 0 {
		n = n.Items[len(n.Items)-1]
	}
	return n
}
