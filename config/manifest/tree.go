package manifest

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"regexp"
	"strings"
)

// element is an XML element as catkin_pkg sees it.
type element struct {
	tag      xml.StartElement
	name     string
	line     int
	children []*element
	// characters is the element's own text. catkin_pkg leaves CDATA sections out of it.
	characters []byte
	// hasMarkup says that the element holds a comment, an instruction or a CDATA section.
	hasMarkup bool
}

func (e *element) text() string {
	return strings.Trim(string(e.characters), whiteSpace)
}

func (e *element) attribute(name string) (value string, found bool) {
	return attribute(e.tag, name)
}

// all returns the children of the given name.
func (e *element) all(name string) []*element {
	var found []*element
	for _, child := range e.children {
		if child.name == name {
			found = append(found, child)
		}
	}
	return found
}

var (
	// declaration matches a whole, well-formed XML declaration.
	declaration = regexp.MustCompile(`^<\?xml` +
		`\s+version\s*=\s*("[\w.-]*"|'[\w.-]*')` +
		`(\s+encoding\s*=\s*("[A-Za-z][\w.-]*"|'[A-Za-z][\w.-]*'))?` +
		`(\s+standalone\s*=\s*("(yes|no)"|'(yes|no)'))?` +
		`\s*\?>$`)
	// spacedInstruction matches an instruction whose name ends at a space or at its end.
	spacedInstruction = regexp.MustCompile(`^<\?[\pL\w.-]+(\s|\?>$)`)
	// spacedAttributes matches a start tag that has a space before each attribute.
	spacedAttributes = regexp.MustCompile(`^<[^\s"']+(\s+[^\s"']+\s*=\s*("[^"]*"|'[^']*'))*\s*/?>$`)
)

// treeReader builds the elements of a document. It also reports the faults
// that Go's decoder lets pass and Python's does not.
type treeReader struct {
	*problems
	root *element
	open []*element
	// prefixes counts the open elements that declare each name space prefix.
	prefixes map[string]int
	started  bool
}

// readTree returns the root element, or nil if the document cannot be read to its end.
func readTree(data []byte, found *problems) *element {
	r := &treeReader{problems: found, prefixes: map[string]int{"xml": 1, "xmlns": 1}}
	if problem := walk(data, r.visit); problem != nil {
		found.add(problem.Line, "%s", problem.Message)
		return nil
	}

	if r.root == nil {
		found.add(1, "the manifest has no <package>")
	}
	return r.root
}

func (r *treeReader) visit(t token) error {
	switch value := t.value.(type) {
	case xml.StartElement:
		r.start(t, value)
	case xml.EndElement:
		r.end()
	case xml.CharData:
		r.characters(t, value)
	case xml.Comment:
		r.markup(t)
	case xml.ProcInst:
		r.markup(t)
		r.checkInstruction(t, value)
	case xml.Directive:
		if r.root != nil || !bytes.HasPrefix(value, []byte("DOCTYPE")) {
			r.invalid(t, "%.20q is neither a comment nor a DOCTYPE before <package>", t.source)
		}
	}

	r.started = true
	return nil
}

func (r *treeReader) invalid(t token, format string, args ...any) {
	r.add(t.line, "invalid XML: %s", fmt.Sprintf(format, args...))
}

// current returns the innermost open element, or nil outside the root.
func (r *treeReader) current() *element {
	if len(r.open) == 0 {
		return nil
	}
	return r.open[len(r.open)-1]
}

func (r *treeReader) start(t token, tag xml.StartElement) {
	e := &element{tag: tag, name: qualified(tag.Name), line: t.line}
	if parent := r.current(); parent != nil {
		parent.children = append(parent.children, e)
	} else {
		r.root = e
	}
	r.open = append(r.open, e)

	r.countPrefixes(tag, +1)
	r.checkPrefix(t, tag.Name)
	r.checkAttributes(t, e)
}

func (r *treeReader) end() {
	r.countPrefixes(r.current().tag, -1)
	r.open = r.open[:len(r.open)-1]
}

func (r *treeReader) countPrefixes(tag xml.StartElement, change int) {
	for _, a := range tag.Attr {
		if a.Name.Space == "xmlns" {
			r.prefixes[a.Name.Local] += change
		}
	}
}

func (r *treeReader) checkPrefix(t token, name xml.Name) {
	if name.Space != "" && r.prefixes[name.Space] == 0 {
		r.invalid(t, "no xmlns:%s declares the prefix of %s", name.Space, qualified(name))
	}
	if strings.Contains(name.Local, ":") {
		r.invalid(t, "the name %s has a stray colon", qualified(name))
	}
}

func (r *treeReader) checkAttributes(t token, e *element) {
	seen := map[xml.Name]bool{}
	for _, a := range e.tag.Attr {
		r.checkPrefix(t, a.Name)
		if seen[a.Name] {
			r.invalid(t, "<%s> has the attribute %s twice", e.name, qualified(a.Name))
		}
		seen[a.Name] = true
	}

	if len(e.tag.Attr) > 1 && !spacedAttributes.Match(t.source) {
		r.invalid(t, "the attributes of <%s> need spaces between them", e.name)
	}
}

func (r *treeReader) characters(t token, content xml.CharData) {
	e := r.current()
	switch {
	case e == nil:
		r.checkOutside(t)
	case !bytes.HasPrefix(t.source, []byte("<![CDATA[")):
		e.characters = append(e.characters, content...)
	case len(content) > 0:
		e.hasMarkup = true
	}
}

// checkOutside reports text before or after the root element.
func (r *treeReader) checkOutside(t token) {
	stray := bytes.TrimLeft(t.source, whiteSpace)
	if len(stray) == 0 {
		return
	}

	leadingSpace := bytes.TrimSuffix(t.source, stray)
	t.line += bytes.Count(leadingSpace, []byte("\n"))
	r.invalid(t, "the text %.20q stands outside <package>", bytes.TrimSpace(stray))
}

// markup notes a comment or an instruction.
func (r *treeReader) markup(t token) {
	if e := r.current(); e != nil {
		e.hasMarkup = true
	}
	if bytes.ContainsFunc(t.source, isForbidden) {
		r.invalid(t, "a comment or instruction holds a control character")
	}
}

func (r *treeReader) checkInstruction(t token, instruction xml.ProcInst) {
	if !spacedInstruction.Match(t.source) {
		r.invalid(t, "a space must follow <?%s", instruction.Target)
	}
	if !strings.EqualFold(instruction.Target, "xml") {
		return
	}

	if r.started {
		r.invalid(t, "nothing may stand before <?xml ...?>, not even a blank line or a comment")
	} else if !declaration.Match(t.source) {
		r.invalid(t, `the declaration must have the form <?xml version="1.0" encoding="UTF-8"?>`)
	}
}

// isForbidden reports the characters that XML allows nowhere.
func isForbidden(r rune) bool {
	isControl := r < ' ' && !strings.ContainsRune(whiteSpace, r)
	return isControl || r == 0xfffe || r == 0xffff
}
