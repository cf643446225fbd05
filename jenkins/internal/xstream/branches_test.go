package xstream_test

import (
	"bytes"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"
	"testing"
	"text/template/parse"

	"github.com/rosfarm/rosfarm/templates"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// TestEveryBranchIsReached renders the plans with templates that print a mark
// in each branch. So a new job type or element cannot escape the other tests here.
func TestEveryBranchIsReached(t *testing.T) {
	var m marker
	marked := ft.Files{}
	for _, file := range ft.Must(fs.Glob(templates.Embedded(), "*/*.xml"))(t) {
		source := ft.Must(fs.ReadFile(templates.Embedded(), file))(t)
		marked[file] = m.markFile(t, path.Base(file), string(source))
	}
	overrides := t.TempDir()
	ft.OK(t, marked.WriteTo(overrides))

	output := bytes.Join(documents(t, overrides), nil)

	for _, mark := range m.marks {
		if !bytes.Contains(output, []byte(mark)) {
			t.Errorf("no job or view reaches %s; extend testdata/farms/full, or add a farm to plans", mark)
		}
	}
	if len(m.marks) <= len(marked) {
		t.Error("no branches were found")
	}
	t.Logf("%d templates and branches in %d files", len(m.marks), len(marked))
}

// marker puts a different text at the start of each template and branch.
type marker struct{ marks []string }

func (m *marker) markFile(t *testing.T, name, source string) string {
	file := parse.New(name)
	file.Mode = parse.SkipFuncCheck
	trees := map[string]*parse.Tree{}
	ft.Must(file.Parse(source, "", "", trees))(t)

	var out bytes.Buffer
	for _, defined := range slices.Sorted(maps.Keys(trees)) {
		tree := trees[defined]
		if parse.IsEmptyTree(tree.Root) {
			continue
		}

		m.markList(tree, tree.Root)
		if defined == name {
			out.WriteString(tree.Root.String())
		} else {
			fmt.Fprintf(&out, "{{define %q}}%s{{end}}", defined, tree.Root)
		}
	}
	return out.String()
}

func (m *marker) markList(tree *parse.Tree, list *parse.ListNode) {
	if list == nil {
		return
	}
	location, _ := tree.ErrorContext(list)

	for _, node := range list.Nodes {
		switch n := node.(type) {
		case *parse.IfNode:
			m.markBranches(tree, &n.BranchNode)
		case *parse.RangeNode:
			m.markBranches(tree, &n.BranchNode)
		case *parse.WithNode:
			m.markBranches(tree, &n.BranchNode)
		}
	}

	mark := fmt.Sprintf("[branch %d at %s]", len(m.marks), location)
	m.marks = append(m.marks, mark)
	var text parse.Node = &parse.TextNode{NodeType: parse.NodeText, Text: []byte(mark)}
	list.Nodes = slices.Insert(list.Nodes, 0, text)
}

func (m *marker) markBranches(tree *parse.Tree, branch *parse.BranchNode) {
	m.markList(tree, branch.List)
	m.markList(tree, branch.ElseList)
}
