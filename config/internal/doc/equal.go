package doc

import "slices"

// equal reports whether two trees hold the same data, as Python reads them.
// Layout, comments, the order of keys and the spelling of a value do not count.
func equal(a, b *Node) bool {
	if a.Kind != b.Kind || len(a.Items) != len(b.Items) {
		return false
	}

	switch a.Kind {
	case Scalar:
		return equalScalars(a, b)
	case List:
		return slices.EqualFunc(a.Items, b.Items, equal)
	case Mapping:
		return slices.EqualFunc(a.sortedPairs(), b.sortedPairs(), equalPairs)
	default:
		return true
	}
}

func equalPairs(a, b pair) bool {
	return a.key.Text == b.key.Text && equal(a.value, b.value)
}

func equalScalars(a, b *Node) bool {
	if a.Relative || b.Relative {
		return resolved(a) == resolved(b)
	}
	return pythonValue(a) == pythonValue(b)
}

// resolved returns a scalar's text, or the URL that its !relative_url leads to.
func resolved(n *Node) string {
	if !n.Relative {
		return n.Text
	}

	loc, err := n.Location().Resolve(n.Text)
	if err != nil {
		return n.Text
	}
	return loc.URL()
}

// pythonValue returns the bool, float64 or string that a scalar stands for.
func pythonValue(n *Node) any {
	if value, ok := plainBool(n); ok {
		return value
	}
	if value, ok := plainNumber(n); ok {
		return value
	}
	return n.Text
}
