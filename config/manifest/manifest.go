// Package manifest reads package.xml, formats 1, 2 and 3 (REP 127, 140, 149).
//
// Only what planning needs is kept: name, version, maintainers, dependencies
// and groups. Conditions are parsed once and evaluated on demand, so one
// [Manifest] serves every build file.
package manifest

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/rosfarm/rosfarm/config/internal/text"
)

const maxDepth = 64

// Kind says why one package names another package or a group.
type Kind uint8

// The kinds. Build covers buildtool and build_export dependencies too.
const (
	Build Kind = iota
	Exec
	Test
	// Group depends on every member of the named group.
	Group
	// Member puts the package itself in the named group.
	Member
	// ToolExport is a buildtool_export dependency.
	ToolExport
)

var kinds = map[string]Kind{
	"depend": Build, "build_depend": Build, "buildtool_depend": Build,
	"build_export_depend": Build, "buildtool_export_depend": ToolExport,
	"exec_depend": Exec, "run_depend": Exec, "test_depend": Test,
	"group_depend": Group, "member_of_group": Member,
}

// Dependency is one element that names a package, a system dependency or a group.
type Dependency struct {
	Name string
	Kind Kind
	// Element is the element's name, such as "buildtool_depend".
	Element string
	when    condition
}

// Applies evaluates the element's condition, if it has one.
func (d Dependency) Applies(vars map[string]string) bool { return d.when == nil || d.when(vars) }

// Manifest is a package.xml.
type Manifest struct {
	Name, Version string
	// Maintainers holds mail addresses.
	Maintainers  []string
	Dependencies []Dependency
}

// Error is a problem in a manifest.
type Error struct {
	Line    int
	Message string
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Message) }

// Parse reads a manifest in any encoding. Its error is an [*Error].
func Parse(data []byte) (*Manifest, error) {
	m := &Manifest{}
	var (
		depth   int
		element xml.StartElement
		content []byte
	)
	err := walk(data, func(token xml.Token) error {
		switch t := token.(type) {
		case xml.StartElement:
			if depth++; depth == 1 {
				return checkRoot(t)
			} else if depth == 2 {
				element, content = t, content[:0]
			}
		case xml.CharData:
			if depth == 2 {
				content = append(content, t...)
			}
		case xml.EndElement:
			if depth--; depth == 1 {
				return m.add(element, bytes.TrimSpace(content))
			}
		}
		return nil
	})
	switch {
	case err != nil:
		return nil, err
	case m.Name == "":
		return nil, &Error{1, "the manifest has no <name>"}
	}
	return m, nil
}

func checkRoot(e xml.StartElement) error {
	if e.Name.Local != "package" {
		return fmt.Errorf("the root element is <%s>, not <package>", e.Name.Local)
	}
	switch format := attribute(e, "format"); format {
	case "", "1", "2", "3":
		return nil
	default:
		return fmt.Errorf("package format %q is unknown; rosfarm reads 1, 2 and 3", format)
	}
}

func (m *Manifest) add(e xml.StartElement, content []byte) (err error) {
	switch e.Name.Local {
	case "name":
		m.Name = string(content)
	case "version":
		m.Version = string(content)
	case "maintainer":
		if email := attribute(e, "email"); email != "" {
			m.Maintainers = append(m.Maintainers, email)
		}
	default:
		if kind, ok := kinds[e.Name.Local]; ok {
			d := Dependency{Name: string(content), Kind: kind, Element: e.Name.Local}
			if c := attribute(e, "condition"); c != "" {
				d.when, err = parseCondition(c)
			}
			m.Dependencies = append(m.Dependencies, d)
		}
	}
	return err
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

// walk visits the tokens of a well-formed document. It matches the tags itself:
// the decoder's own matching also resolves name spaces, which costs a third more.
func walk(data []byte, visit func(xml.Token) error) error {
	data, err := text.Decode(data)
	if err != nil {
		return &Error{1, err.Error()}
	}
	dec := xml.NewDecoder(bytes.NewReader(data))
	dec.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	open := make([]xml.Name, 0, 4)
	for roots := 0; ; {
		token, err := dec.RawToken()
		switch t := token.(type) {
		case xml.StartElement:
			if len(open) == 0 {
				roots++
			}
			if open = append(open, t.Name); len(open) > maxDepth {
				err = fmt.Errorf("nesting is deeper than the limit of %d", maxDepth)
			} else if roots > 1 {
				err = fmt.Errorf("<%s> follows the end of the manifest", t.Name.Local)
			}
		case xml.EndElement:
			if len(open) == 0 || open[len(open)-1] != t.Name {
				err = fmt.Errorf("</%s> closes no open element", t.Name.Local)
			} else {
				open = open[:len(open)-1]
			}
		}
		switch {
		case errors.Is(err, io.EOF) && len(open) == 0:
			return nil
		case errors.Is(err, io.EOF):
			err = fmt.Errorf("the manifest is cut off inside <%s>", open[len(open)-1].Local)
		case err == nil:
			err = visit(token)
		}
		if err != nil {
			line, _ := dec.InputPos()
			return &Error{line, describe(data, err)}
		}
	}
}

func describe(data []byte, err error) string {
	if bytes.Contains(data, []byte("\n<<<<<<<")) {
		return "merge conflict marker; finish the merge first"
	}
	if e, ok := errors.AsType[*xml.SyntaxError](err); ok {
		return "invalid XML: " + e.Msg
	}
	return err.Error()
}
