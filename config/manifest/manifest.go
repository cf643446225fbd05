// Package manifest reads package.xml, formats 1, 2 and 3 (REP 127, 140, 149).
//
// There are two ways to read one. [Parse] is lenient and quick, and keeps only
// what plans and reports need: name, version, maintainers, website, dependencies and groups.
// [Validate] is as strict as Python's catkin_pkg, and decides whether a manifest
// may be published in a cache.
//
// Conditions are parsed once and evaluated on demand, so one [Manifest] serves
// every build file.
package manifest

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"strconv"
	"strings"
)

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
	"depend":                  Build,
	"build_depend":            Build,
	"buildtool_depend":        Build,
	"build_export_depend":     Build,
	"buildtool_export_depend": ToolExport,
	"exec_depend":             Exec,
	"run_depend":              Exec,
	"test_depend":             Test,
	"group_depend":            Group,
	"member_of_group":         Member,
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
func (d Dependency) Applies(vars map[string]string) bool {
	return d.when == nil || d.when(vars)
}

// Manifest is a package.xml.
type Manifest struct {
	Name, Version string
	// Maintainers holds mail addresses.
	Maintainers  []string
	Dependencies []Dependency
	// People are the maintainers with their names, also those without an address.
	People []Person
	// Website is the first URL of that type.
	Website string
}

// Person is a maintainer.
type Person struct {
	Name  string `json:"name"`
	Email string `json:"email"`
}

// Error is a problem in a manifest.
type Error struct {
	Line    int
	Message string
}

func (e *Error) Error() string {
	return fmt.Sprintf("line %d: %s", e.Line, e.Message)
}

// The depths at which a manifest's elements stand.
const (
	rootDepth  = 1
	fieldDepth = 2
)

// Parse reads a manifest in any encoding. Its error is an [*Error].
func Parse(data []byte) (*Manifest, error) {
	m := &Manifest{}
	var field xml.StartElement
	var content []byte

	problem := walk(data, func(t token) error {
		switch value := t.value.(type) {
		case xml.StartElement:
			if t.depth == rootDepth {
				_, err := formatOf(value)
				return err
			}
			if t.depth == fieldDepth {
				field = value
				content = content[:0]
			}
		case xml.CharData:
			if t.depth == fieldDepth {
				content = append(content, value...)
			}
		case xml.EndElement:
			if t.depth == fieldDepth {
				return m.add(field, bytes.TrimSpace(content))
			}
		}
		return nil
	})
	if problem != nil {
		return nil, problem
	}

	if m.Name == "" {
		return nil, &Error{Line: 1, Message: "the manifest has no <name>"}
	}
	return m, nil
}

// formatOf returns the format that a root element declares. The default is 1.
func formatOf(root xml.StartElement) (int, error) {
	if root.Name.Local != "package" {
		return 0, fmt.Errorf("the root element is <%s>, not <package>", root.Name.Local)
	}

	written := trimmedAttribute(root, "format")
	if written == "" {
		return 1, nil
	}
	format, err := strconv.Atoi(written)
	if err != nil || format < 1 || format > 3 {
		return 0, fmt.Errorf("package format %q is unknown; rosfarm reads 1, 2 and 3", written)
	}
	return format, nil
}

// add records a child of <package>, if a plan or a report needs it.
func (m *Manifest) add(field xml.StartElement, content []byte) error {
	switch field.Name.Local {
	case "name":
		m.Name = string(content)
	case "version":
		m.Version = string(content)
	case "maintainer":
		email := trimmedAttribute(field, "email")
		m.People = append(m.People, Person{Name: string(content), Email: email})
		if email != "" {
			m.Maintainers = append(m.Maintainers, email)
		}
	case "url":
		kind := trimmedAttribute(field, "type")
		if m.Website == "" && (kind == "" || kind == "website") {
			m.Website = string(content)
		}
	default:
		return m.addDependency(field, content)
	}
	return nil
}

func (m *Manifest) addDependency(field xml.StartElement, content []byte) error {
	kind, isDependency := kinds[field.Name.Local]
	if !isDependency {
		return nil
	}

	dependency := Dependency{Name: string(content), Kind: kind, Element: field.Name.Local}
	if written := trimmedAttribute(field, "condition"); written != "" {
		when, err := parseCondition(written)
		if err != nil {
			return err
		}
		dependency.when = when
	}
	m.Dependencies = append(m.Dependencies, dependency)
	return nil
}

// attribute returns the value of an attribute that has no prefix.
func attribute(e xml.StartElement, name string) (value string, found bool) {
	for _, a := range e.Attr {
		if a.Name.Local == name && a.Name.Space == "" {
			return a.Value, true
		}
	}
	return "", false
}

func trimmedAttribute(e xml.StartElement, name string) string {
	value, _ := attribute(e, name)
	return strings.TrimSpace(value)
}
