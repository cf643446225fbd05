package jenkins

import (
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/jenkins/internal/xmltree"
	"github.com/rosfarm/rosfarm/templates"
)

// loss is an element of a wanted configuration that the controller does not have.
type loss struct {
	// name is its path, and its plugin if that is known.
	name string
	// vital says that it is a whole step, trigger, wrapper, publisher or checkout.
	vital bool
}

// vitalParts are the children of a job that say what it does, and when.
var vitalParts = []string{"scm", "triggers", "builders", "publishers", "buildWrappers"}

// lossesAmong returns the differences that are losses, each once, and whether all of them are.
func lossesAmong(differences []xmltree.Difference) (losses []loss, all bool) {
	all = true
	for _, difference := range differences {
		if difference.Lost == nil {
			all = false
			continue
		}
		if lost := lossOf(difference); !slices.Contains(losses, lost) {
			losses = append(losses, lost)
		}
	}
	return losses, all
}

func lossOf(difference xmltree.Difference) loss {
	trail := difference.Lost
	part := trail[0].Name

	// The others are lists, whose items are vital too.
	depth := 2
	if part == "scm" {
		depth = 1
	}
	return loss{
		name:  difference.Path + describePlugin(trail),
		vital: slices.Contains(vitalParts, part) && len(trail) <= depth,
	}
}

// describePlugin names the plugin of the innermost element that has one, or returns "".
func describePlugin(trail []*xmltree.Node) string {
	for _, element := range slices.Backward(trail) {
		class := element.Attr("class")
		tags := "<" + element.Name + ` class="` + class + `"><` + class
		ids := templates.Document{XML: []byte(tags)}.Plugins()

		// A user's template may have an element that we do not know, with Jenkins' stamp.
		if stamp, _, _ := strings.Cut(element.Attr("plugin"), "@"); stamp != "" {
			ids = []string{stamp}
		}
		if len(ids) > 0 {
			return " (plugin " + strings.Join(ids, " or ") + ")"
		}
	}
	return ""
}

func describeLosses(losses []loss) string {
	var names []string
	for _, lost := range losses {
		names = append(names, lost.name)
	}
	return strings.Join(names, ", ")
}
