package xstream

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rosfarm/rosfarm/jenkins/internal/xmltree"
)

// Load changes a document into what Jenkins keeps of it. It returns a sentence for
// each element that is lost, and an error if that is the root.
func Load(root *xmltree.Node, classes Classes) (lost []string, err error) {
	l := &loader{classes: classes}
	if err := l.value(root, classOf(root.Name), Unknown); err != nil {
		return nil, err
	}
	return l.lost, nil
}

type loader struct {
	classes Classes
	lost    []string
}

// unescapeName undoes the escapes of "_" and "$" in an element's name.
var unescapeName = strings.NewReplacer("__", "_", "_-", "$").Replace

// plainItems are the names of a collection's items that are no objects.
var plainItems = map[string]string{"string": Text, "int": Integer}

// classOf returns the type that the name of a root or an item stands for.
func classOf(element string) string {
	return cmp.Or(Aliases[element], plainItems[element], unescapeName(element))
}

// value loads an element of the type actual into a place of the type declared.
func (l *loader) value(n *xmltree.Node, actual, declared string) error {
	if isPlain(actual) {
		if declared != Unknown && declared != actual {
			return fmt.Errorf("%s is no %s", actual, declared)
		}
		return loadPlain(n, actual)
	}

	class := l.classes(actual)
	switch {
	case class == nil:
		return fmt.Errorf("there is no class %s", actual)
	case declared != Unknown && declared != actual && !slices.Contains(class.Supertypes, declared):
		return fmt.Errorf("%s is no %s", actual, declared)
	case len(class.Constants) > 0:
		return loadConstant(n, class.Constants)
	case class.Abstract:
		return fmt.Errorf("%s is abstract", actual)
	case n.Attr("reference") != "":
		return nil // the object stands elsewhere
	case actual == permissionsClass:
		loadPermissions(n)
		return nil
	}

	l.keep(n, actual, func(child *xmltree.Node) error { return l.field(child, class) })
	if actual == shellClass {
		loadShell(n)
	}
	return nil
}

// keep drops the children that cannot be loaded.
func (l *loader) keep(n *xmltree.Node, place string, load func(*xmltree.Node) error) {
	n.Children = slices.DeleteFunc(n.Children, func(child *xmltree.Node) bool {
		err := load(child)
		if err != nil {
			l.lost = append(l.lost, fmt.Sprintf("<%s> in %s: %v", child.Name, place, err))
		}
		return err != nil
	})
}

func (l *loader) field(n *xmltree.Node, owner *Class) error {
	declared, stored := owner.Fields[unescapeName(n.Name)]
	if !stored {
		return errors.New("there is no such field, or it is transient")
	}

	if item, ok := strings.CutPrefix(declared, ListOf); ok {
		l.items(n, item)
		return nil
	}
	if item, ok := strings.CutPrefix(declared, SetOf); ok {
		l.items(n, item)
		reorderSet(n)
		return nil
	}
	return l.value(n, cmp.Or(n.Attr("class"), declared), declared)
}

// items loads a collection.
func (l *loader) items(n *xmltree.Node, declared string) {
	place := n.Name

	// This kind of list is an object around an array.
	if array := n.Find("a"); array != nil && n.Attr("class") == "java.util.Arrays$ArrayList" {
		n = array
	}
	l.keep(n, place, func(item *xmltree.Node) error { return l.value(item, classOf(item.Name), declared) })
}

func isPlain(name string) bool {
	return slices.Contains([]string{Text, Boolean, Integer, Decimal, Unknown}, name)
}

// loadPlain checks a value, and writes it as Java does.
func loadPlain(n *xmltree.Node, plainType string) error {
	if plainType == Unknown {
		return errors.New("its class is unknown")
	}
	if len(n.Children) > 0 {
		return errors.New("it holds elements instead of a value")
	}

	switch plainType {
	case Boolean:
		n.Text = strconv.FormatBool(strings.EqualFold(n.Text, "true"))
	case Integer:
		number, err := strconv.ParseInt(n.Text, 10, 64)
		if err != nil {
			return fmt.Errorf("%q is no whole number", n.Text)
		}
		n.Text = strconv.FormatInt(number, 10)
	case Decimal:
		number, err := strconv.ParseFloat(n.Text, 64)
		if err != nil {
			return fmt.Errorf("%q is no number", n.Text)
		}
		n.Text = strconv.FormatFloat(number, 'f', -1, 64)
		if !strings.Contains(n.Text, ".") {
			n.Text += ".0"
		}
	}
	return nil
}

// loadConstant reads an enum's constant in any case, and writes its proper name.
func loadConstant(n *xmltree.Node, constants []string) error {
	for _, constant := range constants {
		if strings.EqualFold(constant, n.Text) {
			n.Text = constant
			return nil
		}
	}
	return fmt.Errorf("%q is none of %s", n.Text, strings.Join(constants, ", "))
}

// reorderSet drops repetitions. Java orders a set by hash; backwards stands in for that.
func reorderSet(n *xmltree.Node) {
	slices.SortStableFunc(n.Children, func(a, b *xmltree.Node) int { return strings.Compare(b.Text, a.Text) })
	n.Children = slices.CompactFunc(n.Children, sameValue)
}

func sameValue(a, b *xmltree.Node) bool {
	return len(a.Children) == 0 && a.Name == b.Name && a.Text == b.Text
}
