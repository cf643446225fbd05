package xmltree

import (
	"slices"
	"strings"
)

// Difference is one place at which two documents differ.
type Difference struct {
	// Path names the elements, each without its Java package.
	Path           string
	Removed, Added []string
}

// lists are the elements whose every child means something. In the others,
// Jenkins writes out fields that we left to their defaults.
var lists = []string{
	"builders", "publishers", "triggers", "buildWrappers", "parameterDefinitions", "extensions", "userRemoteConfigs",
	"branches", "locations", "credentialIds", "bindings", "configs", "transfers", "operationList", "columns", "jobFilters",
	"qualityGates", "types", "analysisTools", "plots", "whiteListTargetBranches",
}

// neverDefaults are fields that Jenkins does not add by itself.
var neverDefaults = []string{"customWorkspace", "authToken", "displayName", "includeRegex", "credentialsId", "refspec"}

// Diff returns what must change to turn have into want. Plugin stamps, the order
// of fields, and empty or default elements make no difference. Nor do most
// fields that only have holds: they are taken for defaults that Jenkins added.
func Diff(have, want *Node) []Difference {
	var d differ
	d.compare("", have, want)
	return d.found
}

type differ struct{ found []Difference }

func (d *differ) compare(path string, have, want *Node) {
	if a, b := have.Attr("class"), want.Attr("class"); have.Name != want.Name || a != b && a != "" && b != "" && len(want.Children)+len(have.Children) > 0 {
		d.found = append(d.found, Difference{path, []string{strings.TrimSpace(have.Name + " " + a)}, []string{strings.TrimSpace(want.Name + " " + b)}})
		return
	}
	if a, b := strings.TrimSpace(have.Text), strings.TrimSpace(want.Text); a != b && (b != "" || len(want.Children) == 0) {
		d.found = append(d.found, textDifference(path, want.Name, a, b))
	}
	unmatched := slices.Clone(have.Children)
	for _, child := range want.Children {
		below := strings.TrimPrefix(path+"/"+short(child.Name), "/")
		if i := slices.IndexFunc(unmatched, func(n *Node) bool { return n.Name == child.Name }); i >= 0 {
			d.compare(below, unmatched[i], child)
			unmatched = slices.Delete(unmatched, i, i+1)
		} else if slices.Contains(lists, want.Name) || !trivial(child) {
			d.found = append(d.found, Difference{Path: below, Added: outline(child)})
		}
	}
	for _, extra := range unmatched {
		if counts(want.Name, extra) {
			// Not its content, which a person may have put a secret in.
			d.found = append(d.found, Difference{Path: path, Removed: []string{"<" + short(extra.Name) + ">"}})
		}
	}
}

// counts reports whether an element that we did not write is a difference.
func counts(parent string, extra *Node) bool {
	switch {
	case slices.Contains(lists, parent):
		return true
	case parent == "properties", parent == "jobNames", slices.Contains(neverDefaults, extra.Name):
		return !trivial(extra)
	}
	return false
}

func trivial(n *Node) bool {
	switch text := strings.TrimSpace(n.Text); text {
	case "", "false", "0", "-1":
		return !slices.ContainsFunc(n.Children, func(child *Node) bool { return !trivial(child) })
	default:
		return n.Name == "weight" && text == "1"
	}
}

func short(name string) string { return name[strings.LastIndexByte(name, '.')+1:] }

// outline lists an added element's values.
func outline(n *Node) []string {
	if len(n.Children) == 0 {
		first, _, _ := strings.Cut(strings.TrimSpace(n.Text), "\n")
		return []string{strings.TrimSuffix(short(n.Name)+": "+first, ": ")}
	}
	var lines []string
	for _, child := range n.Children {
		if !trivial(child) {
			lines = append(lines, outline(child)...)
		}
	}
	return lines
}

// textDifference keeps the lines, or the names of a list, that only one side has.
func textDifference(path, element, have, want string) Difference {
	split := func(s string) []string {
		separators := "\n"
		if element == "upstreamProjects" || element == "recipients" {
			separators = ", \t\n"
		}
		return strings.FieldsFunc(s, func(r rune) bool { return strings.ContainsRune(separators, r) })
	}
	a, b := split(have), split(want)
	d := Difference{path, without(a, b), without(b, a)}
	if len(d.Removed)+len(d.Added) == 0 { // the same parts in another order
		d.Removed, d.Added = a, b
	}
	return d
}

func without(parts, others []string) []string {
	drop := make(map[string]bool, len(others))
	for _, s := range others {
		drop[s] = true
	}
	return slices.DeleteFunc(slices.Clone(parts), func(s string) bool { return drop[s] })
}
