package freestyle

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/jenkins/internal/xmltree"
)

// junitAttributes holds the attributes that the xunit plugin's schema for JUnit gives each element.
var junitAttributes = map[string]struct{ required, optional string }{
	"testsuites": {optional: "name time tests failures errors"},
	"testsuite": {
		required: "name tests failures errors",
		optional: "group time skipped timestamp hostname id package file log url version",
	},
	"testcase": {required: "name", optional: "time classname group"},
}

// checkJUnit reports the usual reasons for which the plugin refuses a JUnit file, and fails the build.
func checkJUnit(n *xmltree.Node) error {
	attributes, known := junitAttributes[n.Name]
	if !known {
		return fmt.Errorf("the xunit plugin refuses <%s> as the root of a JUnit file", n.Name)
	}

	missing := strings.Fields(attributes.required)
	allowed := slices.Concat(missing, strings.Fields(attributes.optional))
	for _, attr := range n.Attrs {
		name := attr.Name.Local
		isPlain := attr.Name.Space == "" && name != "xmlns"
		if isPlain && !slices.Contains(allowed, name) {
			return fmt.Errorf("the xunit plugin refuses the attribute %s in a JUnit <%s>", name, n.Name)
		}
		missing = slices.DeleteFunc(missing, func(required string) bool { return required == name })
	}
	if len(missing) > 0 {
		return fmt.Errorf("the xunit plugin needs the attribute %s in a JUnit <%s>", missing[0], n.Name)
	}

	for _, child := range n.Children {
		if _, known := junitAttributes[child.Name]; !known {
			continue
		}
		if err := checkJUnit(child); err != nil {
			return err
		}
	}
	return nil
}
