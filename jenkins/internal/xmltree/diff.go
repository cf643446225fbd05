package xmltree

import (
	"slices"
	"strings"
)

// Difference is one place at which two documents differ.
type Difference struct {
	// Path names the elements, each without its Java package.
	Path    string
	Removed []string
	Added   []string
	// Lost is nil unless a wanted element is absent. It then leads from a child of the root down to that element.
	Lost []*Node
}

// lists are the elements whose every child means something. In the others,
// Jenkins writes out fields that we left to their defaults.
var lists = []string{
	"analysisTools", "bindings", "branches", "buildWrappers", "builders", "columns", "configs",
	"credentialIds", "extensions", "jobFilters", "locations", "operationList", "parameterDefinitions",
	"plots", "publishers", "qualityGates", "transfers", "triggers", "types", "userRemoteConfigs",
	"whiteListTargetBranches",
}

// setItems maps the elements that Jenkins keeps as sets to the name of their items.
var setItems = map[string]string{
	"colExclusionSet": "int",
	"strExclusionSet": "string",
	"hudson.security.AuthorizationMatrixProperty": "permission",
}

// neverDefaults are fields that Jenkins does not add by itself.
var neverDefaults = []string{
	"authToken", "credentialsId", "customWorkspace", "displayName", "includeRegex", "refspec",
}

// noCheckout is what Jenkins puts in the place of a checkout that it cannot load.
const noCheckout = "hudson.scm.NullSCM"

// Diff returns what must change to turn have into want. Plugin stamps, the order
// of fields or of a set, and empty or default elements make no difference. Nor do most
// fields that only have holds: they are taken for defaults that Jenkins added.
func Diff(have, want *Node) []Difference {
	var d differ
	d.compare("", have, want)
	return d.found
}

// differ collects differences.
type differ struct {
	found []Difference
	// trail leads from a child of the root to the wanted element at hand.
	trail []*Node
}

func (d *differ) add(difference Difference) {
	d.found = append(d.found, difference)
}

// compare compares two elements that stand at the same path.
func (d *differ) compare(path string, have, want *Node) {
	if !sameType(have, want) {
		difference := Difference{Path: path, Removed: []string{typeName(have)}, Added: []string{typeName(want)}}
		if have.Attr("class") == noCheckout {
			difference.Lost = slices.Clone(d.trail)
		}
		d.add(difference)
		return
	}
	if item, isSet := setItems[want.Name]; isSet {
		d.compareSets(path, have, want, item)
		return
	}
	d.compareText(path, have, want)
	d.compareChildren(path, have, want)
}

// compareSets reports the items that only one side has.
func (d *differ) compareSets(path string, have, want *Node, item string) {
	haveItems := itemsOf(have, item)
	wantItems := itemsOf(want, item)
	if !slices.Equal(haveItems, wantItems) {
		d.add(Difference{
			Path:    path,
			Removed: without(haveItems, wantItems),
			Added:   without(wantItems, haveItems),
		})
	}
}

// itemsOf returns the texts of a set's items, sorted and each once.
func itemsOf(set *Node, item string) []string {
	var items []string
	for _, child := range set.Children {
		if child.Name == item {
			// A permission is saved without this prefix, which is the default.
			items = append(items, strings.TrimPrefix(strings.TrimSpace(child.Text), "EITHER:"))
		}
	}
	slices.Sort(items)
	return slices.Compact(items)
}

// sameType reports whether two elements can be compared part by part. Their
// classes count only if both name one, and there are parts to compare.
func sameType(have, want *Node) bool {
	if have.Name != want.Name {
		return false
	}
	if len(have.Children) == 0 && len(want.Children) == 0 {
		return true
	}

	haveClass := have.Attr("class")
	wantClass := want.Attr("class")
	return haveClass == wantClass || haveClass == "" || wantClass == ""
}

func typeName(n *Node) string {
	return strings.TrimSpace(n.Name + " " + n.Attr("class"))
}

// compareText reports the lines, or the names of a list, that only one side has.
func (d *differ) compareText(path string, have, want *Node) {
	haveText := strings.TrimSpace(have.Text)
	wantText := strings.TrimSpace(want.Text)
	wantsOnlyChildren := wantText == "" && len(want.Children) > 0
	if haveText == wantText || wantsOnlyChildren {
		return
	}

	haveParts := split(want.Name, haveText)
	wantParts := split(want.Name, wantText)
	removed := without(haveParts, wantParts)
	added := without(wantParts, haveParts)

	onlyReordered := len(removed) == 0 && len(added) == 0
	if onlyReordered {
		d.add(Difference{Path: path, Removed: haveParts, Added: wantParts})
		return
	}
	d.add(Difference{Path: path, Removed: removed, Added: added})
}

// split cuts an element's text into names if it is a list of names, and else into lines.
func split(element, text string) []string {
	separators := "\n"
	if element == "upstreamProjects" || element == "recipients" {
		separators = ", \t\n"
	}
	return strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(separators, r) })
}

// without returns the parts that are not among the others.
func without(parts, others []string) []string {
	drop := make(map[string]bool, len(others))
	for _, other := range others {
		drop[other] = true
	}
	return slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return drop[part] })
}

// compareChildren pairs each wanted child with the next present one of its name,
// and reports the children of either side that have no partner.
func (d *differ) compareChildren(path string, have, want *Node) {
	unmatched := slices.Clone(have.Children)
	for _, child := range want.Children {
		childPath := below(path, child)
		d.trail = append(d.trail, child)
		partner := slices.IndexFunc(unmatched, func(n *Node) bool { return n.Name == child.Name })
		switch {
		case partner >= 0:
			d.compare(childPath, unmatched[partner], child)
			unmatched = slices.Delete(unmatched, partner, partner+1)
		case isList(want) || !isDefault(child):
			d.add(Difference{Path: childPath, Added: outline(child), Lost: slices.Clone(d.trail)})
		}
		d.trail = d.trail[:len(d.trail)-1]
	}

	for _, extra := range unmatched {
		if extraMatters(want, extra) {
			// Only its name is shown: a person may have put a secret in its content.
			d.add(Difference{Path: path, Removed: []string{"<" + shortName(extra) + ">"}})
		}
	}
}

// below returns the path of a child of the element at path.
func below(path string, child *Node) string {
	if path == "" {
		return shortName(child)
	}
	return path + "/" + shortName(child)
}

// shortName returns an element's name without its Java package.
func shortName(n *Node) string {
	lastDot := strings.LastIndexByte(n.Name, '.')
	return n.Name[lastDot+1:]
}

func isList(n *Node) bool { return slices.Contains(lists, n.Name) }

// extraMatters reports whether an element that we did not write is a difference.
func extraMatters(parent, extra *Node) bool {
	if isList(parent) {
		return true
	}
	if parent.Name == "properties" || parent.Name == "jobNames" || slices.Contains(neverDefaults, extra.Name) {
		return !isDefault(extra)
	}
	return false
}

// isDefault reports whether an element says no more than its absence would.
func isDefault(n *Node) bool {
	text := strings.TrimSpace(n.Text)
	if n.Name == "weight" && text == "1" {
		return true
	}
	if text != "" && text != "false" && text != "0" && text != "-1" {
		return false
	}

	for _, child := range n.Children {
		if !isDefault(child) {
			return false
		}
	}
	return true
}

// outline lists an added element's values, as "name: first line".
func outline(n *Node) []string {
	if len(n.Children) == 0 {
		firstLine, _, _ := strings.Cut(strings.TrimSpace(n.Text), "\n")
		if firstLine == "" {
			return []string{shortName(n)}
		}
		return []string{shortName(n) + ": " + firstLine}
	}

	var lines []string
	for _, child := range n.Children {
		if !isDefault(child) {
			lines = append(lines, outline(child)...)
		}
	}
	return lines
}
