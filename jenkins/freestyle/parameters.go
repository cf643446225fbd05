package freestyle

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/jenkins/internal/xmltree"
)

// Parameter is a value that a build may be given. Steps see it as a variable.
type Parameter struct {
	Name    string
	Default string
	// Choices lists the values of a boolean or choice parameter. Text has none.
	Choices []string
}

// Check reports a value that the parameter cannot have.
func (p Parameter) Check(value string) error {
	if len(p.Choices) == 0 || slices.Contains(p.Choices, value) {
		return nil
	}
	return fmt.Errorf("the parameter %s must be one of %s, not %q", p.Name, strings.Join(p.Choices, ", "), value)
}

func (p *parser) parameter(n *xmltree.Node) {
	parameter := Parameter{Name: text(n, "name")}
	switch n.Name {
	case "hudson.model.StringParameterDefinition", "hudson.model.TextParameterDefinition":
		parameter.Default = rawText(n, "defaultValue")
	case "hudson.model.BooleanParameterDefinition":
		parameter.Choices = []string{"true", "false"}
		parameter.Default = fmt.Sprint(isTrue(n, "defaultValue"))
	case "hudson.model.ChoiceParameterDefinition":
		parameter.Choices = choices(n)
		if len(parameter.Choices) > 0 {
			parameter.Default = parameter.Choices[0]
		}
	default:
		p.unknown("parameter type", n.Name)
	}
	p.job.Parameters = append(p.job.Parameters, parameter)
}

// choices reads both forms in which Jenkins writes a list: with an array around it, and without.
func choices(n *xmltree.Node) []string {
	items := children(n, "choices", "a")
	if items == nil {
		items = children(n, "choices")
	}
	var values []string
	for _, item := range items {
		values = append(values, item.Text)
	}
	return values
}

// values returns NAME=VALUE for each of the job's parameters. Like Jenkins, it
// drops the given values that the job does not declare.
func (j *Job) values(given map[string]string) ([]string, error) {
	var variables []string
	for _, parameter := range j.Parameters {
		value, ok := given[parameter.Name]
		if !ok {
			value = parameter.Default
		}
		if err := parameter.Check(value); err != nil {
			return nil, err
		}
		variables = append(variables, parameter.Name+"="+value)
	}
	return variables, nil
}

// addParameters gives the build its parameters, as NAME=VALUE. Like Jenkins, it expands their macros.
func (b *running) addParameters(variables []string) {
	for _, variable := range variables {
		name, value, _ := strings.Cut(variable, "=")
		value = b.expand(value)
		b.env = append(b.env, name+"="+value)
		if value == "" {
			b.emptyParameters = append(b.emptyParameters, name)
		}
	}
}

// stepEnv returns the variables of a shell step. Jenkins leaves an empty parameter unset.
func (b *running) stepEnv() []string {
	return slices.DeleteFunc(slices.Clone(b.env), func(variable string) bool {
		name, _, _ := strings.Cut(variable, "=")
		return slices.Contains(b.emptyParameters, name)
	})
}
