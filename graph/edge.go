package graph

import "strings"

// Kind says why an edge exists.
type Kind uint8

// The kinds of edge. All but Implicit are named after an element of package.xml.
const (
	// Build is a build_depend, or a depend.
	Build Kind = iota
	Exec
	// Implicit is a dependency that the release tools add to every package.
	Implicit
	Test
	Group
	BuildTool
	BuildExport
	BuildToolExport
)

// kinds gives each kind its label. Where two nodes are joined for several
// reasons, the kind of the lowest rank is kept.
var kinds = [...]struct {
	label string
	rank  int
}{
	Build:           {label: "build", rank: 0},
	BuildTool:       {label: "buildtool", rank: 1},
	BuildExport:     {label: "build_export", rank: 2},
	BuildToolExport: {label: "buildtool_export", rank: 3},
	Exec:            {label: "exec", rank: 4},
	Implicit:        {label: "implicit", rank: 5},
	Test:            {label: "test", rank: 6},
	Group:           {label: "group", rank: 7},
}

// Edge says that From depends on To.
type Edge struct {
	From, To ID
	Kind     Kind
	// Note is the group's name for Group, and the package's name for Implicit.
	Note string
}

// Label describes the edge, for instance as "build", "buildtool_export" or "group NAME".
func (e Edge) Label() string {
	label := kinds[e.Kind].label
	if e.Note != "" {
		return label + " " + e.Note
	}
	return label
}

// Far returns the end of the edge that a walk in direction d arrives at.
func (e Edge) Far(d Direction) ID {
	if d == Upstream {
		return e.To
	}
	return e.From
}

// compareEdges orders the edges that leave one node: by their other end, and
// among parallel edges the one to keep first.
func compareEdges(a, b Edge) int {
	if a.To != b.To {
		return int(a.To - b.To)
	}
	if a.Kind != b.Kind {
		return kinds[a.Kind].rank - kinds[b.Kind].rank
	}
	return strings.Compare(a.Note, b.Note)
}

// Direction is a way to walk along edges.
type Direction int

// The directions.
const (
	// Upstream walks from a package to its dependencies.
	Upstream Direction = iota
	// Downstream walks from a package to its dependants.
	Downstream
)

// Opposite returns the other direction.
func (d Direction) Opposite() Direction {
	if d == Upstream {
		return Downstream
	}
	return Upstream
}
