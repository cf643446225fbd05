package manifest

import "slices"

// fieldRule says where a child of <package> is allowed, and with which attributes.
type fieldRule struct {
	// since and until are the first and last formats that have the element; 0 sets no bound.
	since, until int
	attributes   []string
	// sinceFormat3 is an attribute that the earlier formats lack.
	sinceFormat3 string
	// holdsXML allows elements inside it.
	holdsXML bool
	// instead is what the other formats have in its place.
	instead string
}

var versionBounds = []string{"version_lt", "version_lte", "version_eq", "version_gte", "version_gt"}

var fieldRules = map[string]fieldRule{
	"name":        {},
	"version":     {attributes: []string{"compatibility"}},
	"description": {holdsXML: true},
	"maintainer":  {attributes: []string{"email"}},
	"author":      {attributes: []string{"email"}},
	"license":     {sinceFormat3: "file"},
	"url":         {attributes: []string{"type"}},
	"export":      {holdsXML: true},

	"build_depend":     {attributes: versionBounds, sinceFormat3: "condition"},
	"buildtool_depend": {attributes: versionBounds, sinceFormat3: "condition"},
	"test_depend":      {attributes: versionBounds, sinceFormat3: "condition"},
	"conflict":         {attributes: versionBounds, sinceFormat3: "condition"},
	"replace":          {attributes: versionBounds, sinceFormat3: "condition"},

	"run_depend": {until: 1, attributes: versionBounds, instead: "exec_depend"},

	"depend":                  {since: 2, attributes: versionBounds, sinceFormat3: "condition"},
	"build_export_depend":     {since: 2, attributes: versionBounds, sinceFormat3: "condition"},
	"buildtool_export_depend": {since: 2, attributes: versionBounds, sinceFormat3: "condition"},
	"doc_depend":              {since: 2, attributes: versionBounds, sinceFormat3: "condition"},
	"exec_depend":             {since: 2, attributes: versionBounds, sinceFormat3: "condition", instead: "run_depend"},

	"group_depend":    {since: 3, sinceFormat3: "condition"},
	"member_of_group": {since: 3, sinceFormat3: "condition"},
}

func (r fieldRule) existsIn(format int) bool {
	return format >= r.since && (r.until == 0 || format <= r.until)
}

func (r fieldRule) allows(attribute string, format int) bool {
	if attribute == r.sinceFormat3 {
		return format >= 3
	}
	return slices.Contains(r.attributes, attribute)
}
