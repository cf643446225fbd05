package jenkinstest

import (
	"strconv"
	"strings"
)

// tree is a parsed tree parameter, such as "jobs[name,lastBuild[number]]{0,5}".
// It selects fields of an object and a range of a list. A nil *tree selects everything.
type tree struct {
	fields map[string]*tree
	// The range includes from and excludes to.
	from, to int
}

// unbounded, as the end of a range, is the end of the list.
const unbounded = -1

// field reports whether a field is selected, and returns the selection within it.
func (t *tree) field(name string) (inner *tree, selected bool) {
	if t == nil {
		return nil, true
	}
	inner, selected = t.fields[name]
	return inner, selected || name == "_class"
}

// items returns the selected range of a list.
func (t *tree) items(list []model) []model {
	if t == nil {
		return list
	}
	if t.to >= 0 && t.to < len(list) {
		list = list[:t.to]
	}
	return list[min(t.from, len(list)):]
}

// parseTree returns nil for an empty parameter, and false for a malformed one.
func parseTree(parameter string) (*tree, bool) {
	if parameter == "" {
		return nil, true
	}

	p := treeParser{rest: parameter}
	fields := p.fields()
	if p.malformed || p.rest != "" {
		return nil, false
	}
	return &tree{fields: fields, to: unbounded}, true
}

// treeParser reads a tree parameter from left to right.
type treeParser struct {
	rest      string
	malformed bool
}

// fields reads a list of name[fields]{range}, in which only the names are required.
func (p *treeParser) fields() map[string]*tree {
	fields := map[string]*tree{}
	for {
		name := p.until(",[]{}")
		if name == "" {
			p.malformed = true
		}

		inner := &tree{to: unbounded}
		if p.accept("[") {
			inner.fields = p.fields()
			p.expect("]")
		}
		if p.accept("{") {
			inner.from, inner.to = parseRange(p.until("}"))
			p.expect("}")
		}
		fields[name] = inner

		if !p.accept(",") {
			return fields
		}
	}
}

// until reads up to one of the given characters, or to the end.
func (p *treeParser) until(stops string) string {
	end := strings.IndexAny(p.rest, stops)
	if end < 0 {
		end = len(p.rest)
	}
	text := p.rest[:end]
	p.rest = p.rest[end:]
	return text
}

// accept reads the token if it comes next, and reports whether it did.
func (p *treeParser) accept(token string) bool {
	rest, found := strings.CutPrefix(p.rest, token)
	p.rest = rest
	return found
}

func (p *treeParser) expect(token string) {
	if !p.accept(token) {
		p.malformed = true
	}
}

// parseRange reads "from,to", of which either may be left out, or the index of one item.
func parseRange(text string) (from, to int) {
	first, second, isPair := strings.Cut(text, ",")
	from, _ = strconv.Atoi(first) // an empty bound is 0

	switch {
	case !isPair:
		return from, from + 1
	case second == "":
		return from, unbounded
	}
	to, _ = strconv.Atoi(second)
	return from, to
}
