package xstream

import (
	"cmp"
	"encoding/xml"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/jenkins/internal/xmltree"
)

// These classes have code of their own that runs when they are loaded.
const (
	shellClass       = "hudson.tasks.Shell"
	permissionsClass = "hudson.security.AuthorizationMatrixProperty"
)

// loadShell gives a command Unix line ends.
func loadShell(n *xmltree.Node) {
	if command := n.Find("command"); command != nil {
		command.Text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(command.Text)
	}
}

// loadPermissions leaves the strategy of inheritance, and then each permission once, sorted.
func loadPermissions(n *xmltree.Node) {
	var permissions []*xmltree.Node
	for _, child := range n.Children {
		if child.Name == "permission" {
			child.Text = strings.TrimPrefix(child.Text, "EITHER:")
			permissions = append(permissions, child)
		}
	}
	slices.SortFunc(permissions, func(a, b *xmltree.Node) int {
		return cmp.Or(strings.Compare(permissionID(a.Text), permissionID(b.Text)), strings.Compare(a.Text, b.Text))
	})

	strategy := inheritanceStrategy(n)
	n.Children = append([]*xmltree.Node{strategy}, slices.CompactFunc(permissions, sameValue)...)
}

// permissionID returns the middle of "USER:hudson.model.Item.Build:name".
func permissionID(entry string) string {
	entry = strings.TrimPrefix(entry, "USER:")
	entry = strings.TrimPrefix(entry, "GROUP:")
	id, _, _ := strings.Cut(entry, ":")
	return id
}

func inheritanceStrategy(property *xmltree.Node) *xmltree.Node {
	if given := property.Find("inheritanceStrategy"); given != nil {
		return given
	}

	strategy := "InheritParentStrategy"
	if old := property.Find("blocksInheritance"); old != nil && old.Text == "true" {
		strategy = "NonInheritingStrategy"
	}
	class := xml.Attr{
		Name:  xml.Name{Local: "class"},
		Value: "org.jenkinsci.plugins.matrixauth.inheritance." + strategy,
	}
	return &xmltree.Node{Name: "inheritanceStrategy", Attrs: []xml.Attr{class}}
}
