package manifest

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config/diag"
)

var (
	packageName   = regexp.MustCompile(`^[[:alnum:]][\w-]*$`)
	versionNumber = regexp.MustCompile(`^\d+\.\d+\.\d+$`)
	mailAddress   = regexp.MustCompile(`^[\w%+-]+(\.[\w%+-]+)*@([[:alnum:]%-]+\.)+[[:alpha:]]{2,}$`)
)

// Validate returns every reason for which Python's catkin_pkg would refuse a
// manifest or fail to evaluate its conditions, in the order of the lines. What
// catkin_pkg only warns about, such as a capital in the name, is accepted.
func Validate(data []byte) []*Error {
	var found problems
	if root := readTree(data, &found); root != nil {
		v := validator{problems: &found, root: root}
		v.check()
	}

	slices.SortStableFunc(found, func(a, b *Error) int { return cmp.Compare(a.Line, b.Line) })
	return found
}

// problems collects what is wrong with one manifest.
type problems []*Error

func (p *problems) add(line int, format string, args ...any) {
	*p = append(*p, &Error{Line: line, Message: fmt.Sprintf(format, args...)})
}

// validator checks a well-formed document against the rules for manifests.
type validator struct {
	*problems
	root   *element
	format int
}

func (v *validator) check() {
	format, err := formatOf(v.root.tag)
	if err != nil {
		v.add(v.root.line, "%v", err)
		return
	}
	v.format = format

	v.checkRoot()
	for _, field := range v.root.children {
		v.checkField(field)
		v.checkCondition(field)
	}

	v.checkName()
	v.checkVersion()
	v.checkDescription()
	v.checkPeople()
	v.checkLicenses()
	v.checkExports()
	v.checkRedundancy()
	v.checkGroups()
}

func (v *validator) checkRoot() {
	if v.root.name != "package" {
		v.add(v.root.line, "the root element is <%s>, not <package>", v.root.name)
	}

	written, found := v.root.attribute("format")
	if found && strings.TrimSpace(written) == "" {
		v.add(v.root.line, "the format of <package> is empty; write 1, 2 or 3")
	}
	v.checkAttributes(v.root, fieldRule{attributes: []string{"format"}})
}

// checkField checks that a child of <package> has the shape that the format gives it.
func (v *validator) checkField(field *element) {
	rule, known := fieldRules[field.name]
	if !known {
		hint := diag.Suggest(field.name, slices.Collect(maps.Keys(fieldRules)))
		v.add(field.line, "<%s> is not an element of a manifest%s", field.name, hint)
		return
	}
	if !rule.existsIn(v.format) {
		v.add(field.line, "<%s> is not allowed in format %d; %s", field.name, v.format, remedy(rule))
		return
	}

	v.checkAttributes(field, rule)
	if !rule.holdsXML {
		for _, child := range field.children {
			v.add(child.line, "<%s> must hold only text, not <%s>", field.name, child.name)
		}
	}
}

// remedy says what to do about an element that belongs to another format.
func remedy(rule fieldRule) string {
	if rule.instead != "" {
		return fmt.Sprintf("write <%s>", rule.instead)
	}
	return fmt.Sprintf(`it needs <package format="%d">`, rule.since)
}

func (v *validator) checkAttributes(e *element, rule fieldRule) {
	for _, a := range e.tag.Attr {
		name := a.Name.Local
		ofNameSpace := a.Name.Space != "" || name == "xmlns"

		switch {
		case ofNameSpace || rule.allows(name, v.format):
			continue
		case name == rule.sinceFormat3:
			v.add(e.line, `the attribute %s of <%s> needs <package format="3">`, name, e.name)
		default:
			v.add(e.line, "<%s> cannot have the attribute %s%s", e.name, name, diag.Suggest(name, rule.attributes))
		}
	}
}

func (v *validator) checkCondition(e *element) {
	written, found := e.attribute("condition")
	if !found {
		return
	}
	if _, err := parseCondition(written); err != nil {
		v.add(e.line, "%v, in <%s>", err, e.name)
	}
}

// atLeastOne returns the fields of a name, and reports it if there is none.
func (v *validator) atLeastOne(name string) []*element {
	fields := v.root.all(name)
	if len(fields) == 0 {
		v.add(v.root.line, "the manifest has no <%s>", name)
	}
	return fields
}

// onlyOne reports each of the fields after the first, and returns them all.
func (v *validator) onlyOne(fields []*element) []*element {
	for i, field := range fields {
		if i > 0 {
			v.add(field.line, "<%s> is given again; the first is on line %d", field.name, fields[0].line)
		}
	}
	return fields
}

func (v *validator) exactlyOne(name string) []*element {
	return v.onlyOne(v.atLeastOne(name))
}

func (v *validator) checkName() {
	names := v.exactlyOne("name")
	for _, name := range names {
		if !packageName.MatchString(name.text()) {
			v.add(name.line, "<name> is %.80q; it must be a letter or digit, then letters, digits, _ or -", name.text())
		}
	}

	if len(names) > 0 {
		v.checkSelfDependency(names[0].text())
	}
}

func (v *validator) checkSelfDependency(ownName string) {
	for _, field := range v.root.children {
		namesPackage := strings.HasSuffix(field.name, "depend") && field.name != "group_depend"
		if namesPackage && field.text() == ownName {
			v.add(field.line, "<%s> makes the package %.80s depend on itself", field.name, ownName)
		}
	}
}

func (v *validator) checkVersion() {
	const form = "it must be three numbers, such as 1.2.3"

	for _, version := range v.exactlyOne("version") {
		if !versionNumber.MatchString(version.text()) {
			v.add(version.line, "<version> is %.80q; %s", version.text(), form)
		}

		compatibility, _ := version.attribute("compatibility")
		if compatibility != "" && !versionNumber.MatchString(compatibility) {
			v.add(version.line, "the compatibility of <version> is %.80q; %s", compatibility, form)
		}
	}
}

func (v *validator) checkDescription() {
	for _, description := range v.exactlyOne("description") {
		if description.text() == "" && len(description.children) == 0 && !description.hasMarkup {
			v.add(description.line, "<description> is empty")
		}
	}
}

func (v *validator) checkPeople() {
	people := slices.Concat(v.atLeastOne("maintainer"), v.root.all("author"))
	for _, person := range people {
		email, found := person.attribute("email")
		if !found && person.name == "maintainer" {
			v.add(person.line, "<maintainer> has no email attribute")
		}
		if found && !mailAddress.MatchString(email) {
			v.add(person.line, "the email of <%s> is %.80q, which is not a mail address", person.name, email)
		}
	}
}

func (v *validator) checkLicenses() {
	for _, license := range v.atLeastOne("license") {
		if strings.TrimSpace(license.text()) == "" {
			v.add(license.line, "<license> is empty")
		}
	}
}

func (v *validator) checkExports() {
	for _, export := range v.onlyOne(v.root.all("export")) {
		for _, child := range export.children {
			v.checkCondition(child)
		}
	}
}

// checkRedundancy reports a dependency that another one already states. Only
// an exact repetition counts: another version bound or condition makes it new.
func (v *validator) checkRedundancy() {
	repeating := "depend"
	repeated := []string{"build_depend", "build_export_depend", "exec_depend"}
	if v.format == 1 {
		repeating = "test_depend"
		repeated = []string{"build_depend", "run_depend"}
	}

	stated := map[string]*element{}
	for _, field := range v.root.children {
		if slices.Contains(repeated, field.name) {
			stated[identity(field)] = field
		}
	}

	for _, field := range v.root.all(repeating) {
		if other := stated[identity(field)]; other != nil {
			v.add(field.line, "<%s> on %.80s is redundant with the <%s> on line %d",
				field.name, field.text(), other.name, other.line)
		} else if field.name == "depend" {
			// Of all the elements, only this one may not repeat itself.
			stated[identity(field)] = field
		}
	}
}

// identity is the same for two dependencies whose name, version bounds and condition are.
func identity(dependency *element) string {
	parts := []string{dependency.text()}
	for _, a := range dependency.tag.Attr {
		isBound := slices.Contains(versionBounds, qualified(a.Name))
		if isBound || qualified(a.Name) == "condition" {
			parts = append(parts, a.Name.Local+"="+a.Value)
		}
	}

	slices.Sort(parts[1:])
	return strings.Join(parts, "\x00")
}

func (v *validator) checkGroups() {
	isMember := map[string]bool{}
	for _, membership := range v.root.all("member_of_group") {
		isMember[membership.text()] = true
	}

	for _, group := range v.root.all("group_depend") {
		if isMember[group.text()] {
			v.add(group.line,
				"<group_depend> names %.80s, a group that the package is itself a member of", group.text())
		}
	}
}
