package index

import (
	"slices"
	"strings"
)

// Entry is one version of a package, as its index describes it.
type Entry struct {
	Name, Version string
	// Source names the source package that it was built from.
	Source string
	// Maintainer is as written, usually "NAME <ADDRESS>". It may be empty.
	Maintainer string

	// A deb's depends and an rpm's requires stay text until they are asked for, since most never are.
	depends, requires string
}

// Dependency lists alternatives, one of which must be installed.
type Dependency []Relation

// Relation names a package, or something that packages provide.
type Relation struct {
	Name string
	// Operator and Version are empty if any version will do.
	Operator Operator
	Version  string
}

// Operator says how a version must compare with that of a [Relation].
type Operator string

// The operators, as rpm writes them.
const (
	Lower   Operator = "<"
	AtMost  Operator = "<="
	Equal   Operator = "="
	AtLeast Operator = ">="
	Higher  Operator = ">"
)

// debianOperators includes the obsolete < and >, which allow an equal version.
var debianOperators = map[string]Operator{
	"<<": Lower, "<=": AtMost, "<": AtMost, "=": Equal, "": Equal, ">=": AtLeast, ">": AtLeast, ">>": Higher,
}

// Dependencies returns what must be installed with the package: a deb's Pre-Depends
// and Depends, or an rpm's requirements. A source package has none. Each call parses them anew.
func (e *Entry) Dependencies() []Dependency {
	var all []Dependency
	for item := range strings.SplitSeq(e.depends, ",") {
		if dependency := parseDebianDependency(item); len(dependency) > 0 {
			all = append(all, dependency)
		}
	}
	for line := range strings.Lines(e.requires) {
		all = append(all, parseRequirement(strings.TrimSpace(line))...)
	}
	return all
}

func parseDebianDependency(text string) Dependency {
	var alternatives Dependency
	for item := range strings.SplitSeq(text, "|") {
		if relation := parseDebianRelation(item); relation.Name != "" {
			alternatives = append(alternatives, relation)
		}
	}
	return alternatives
}

// parseDebianRelation reads text such as "name:any (>= 1.0-1)".
func parseDebianRelation(text string) Relation {
	name, constraint, isConstrained := strings.Cut(text, "(")
	name = strings.TrimSpace(name)
	if end := strings.IndexAny(name, ":[< \t\n"); end >= 0 { // an architecture or a build profile follows
		name = name[:end]
	}
	if !isConstrained {
		return Relation{Name: name}
	}

	constraint, _, _ = strings.Cut(constraint, ")")
	constraint = strings.TrimSpace(constraint)
	version := strings.TrimLeft(constraint, "<=>")
	operator := strings.TrimSuffix(constraint, version)
	return Relation{Name: name, Operator: debianOperators[operator], Version: strings.TrimSpace(version)}
}

// parseRequirement reads text such as "name >= 1.0" or "(a or b)". A requirement that
// holds only under a condition, or has parentheses within parentheses, yields nothing.
func parseRequirement(text string) []Dependency {
	if strings.HasPrefix(text, "(") {
		text = strings.TrimSuffix(text[1:], ")")
	}
	words := strings.Fields(text)

	var all []Dependency
	var alternatives Dependency
	for len(words) > 0 && !strings.HasPrefix(words[0], "(") {
		relation := Relation{Name: words[0]}
		words = words[1:]
		if len(words) >= 2 && slices.Contains([]Operator{Lower, AtMost, Equal, AtLeast, Higher}, Operator(words[0])) {
			relation.Operator = Operator(words[0])
			relation.Version = words[1]
			words = words[2:]
		}
		alternatives = append(alternatives, relation)
		if len(words) == 0 {
			return append(all, alternatives)
		}

		switch words[0] {
		case "or":
		case "and", "with":
			all = append(all, alternatives)
			alternatives = nil
		default:
			return nil
		}
		words = words[1:]
	}
	return nil
}

func (e *Entry) textSize() int {
	return len(e.Name) + len(e.Version) + len(e.Source) + len(e.Maintainer) + len(e.depends) + len(e.requires)
}

// mostRelations bounds the number of relations in the entry's dependencies, without parsing them.
func (e *Entry) mostRelations() int {
	return strings.Count(e.depends, ",") + strings.Count(e.depends, "|") + strings.Count(e.requires, " ")
}
