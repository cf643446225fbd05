package freestyle

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/jenkins/internal/xmltree"
)

// call starts other jobs with parameters.
type call struct {
	jobs       []string
	parameters map[string]string
	// file holds more parameters. With needsFile, nothing is started without it.
	file      string
	needsFile bool
	// needsUsable starts nothing once this build has failed.
	needsUsable bool
	// wait lets a result at or beyond failAt fail this build, and one at or beyond
	// unstableAt make it unstable. A threshold may be empty.
	wait       bool
	failAt     Result
	unstableAt Result
}

func (p *parser) calls(n *xmltree.Node) []step {
	var steps []step
	for _, config := range children(n, "configs") {
		steps = append(steps, p.call(config))
	}
	return steps
}

func (p *parser) call(n *xmltree.Node) step {
	c := call{
		jobs:       commaList(text(n, "projects")),
		parameters: map[string]string{},
		wait:       n.Find("block") != nil,
		failAt:     Result(text(n, "block", "buildStepFailureThreshold", "name")),
		unstableAt: Result(text(n, "block", "unstableThreshold", "name")),
	}
	if Result(text(n, "block", "failureThreshold", "name")) != c.failAt {
		p.unknown("call", "that fails the build and its step at different results")
	}
	switch condition := text(n, "condition"); condition {
	case "ALWAYS":
	case "UNSTABLE_OR_BETTER":
		c.needsUsable = true
	default:
		p.unknown("call condition", condition)
	}
	for _, factory := range children(n, "configFactories") {
		p.unknown("parameter factory", factory.Name)
	}

	for _, source := range children(n, "configs") {
		switch source.Name {
		case "hudson.plugins.parameterizedtrigger.PredefinedBuildParameters":
			maps.Copy(c.parameters, readProperties(text(source, "properties")))
		case "hudson.plugins.parameterizedtrigger.FileBuildParameters":
			c.file = text(source, "propertiesFile")
			c.needsFile = isTrue(source, "failTriggerOnMissing")
		default:
			p.unknown("source of parameters", source.Name)
		}
	}
	return c
}

// readProperties reads lines of NAME=VALUE, the part of Java's format that jobs use.
func readProperties(text string) map[string]string {
	properties := map[string]string{}
	for line := range strings.Lines(text) {
		name, value, ok := strings.Cut(strings.TrimSpace(line), "=")
		if ok && !strings.HasPrefix(name, "#") {
			properties[strings.TrimSpace(name)] = strings.TrimSpace(value)
		}
	}
	return properties
}

func (c call) run(ctx context.Context, b *running) error {
	if c.needsUsable && !b.hasResult {
		return errors.New("a call depends on the build's result, and no step has set one yet")
	}
	if c.needsUsable && !b.outcome.Result.Usable() {
		b.printf("%s is not started, as the build failed.", strings.Join(c.jobs, ", "))
		return nil
	}

	parameters := map[string]string{}
	for name, value := range c.parameters {
		parameters[name] = b.expand(value)
	}
	if c.file != "" {
		data, err := os.ReadFile(b.path(b.expand(c.file)))
		missing := errors.Is(err, fs.ErrNotExist)
		if missing && c.needsFile {
			b.printf("%s is not started, as there is no %s.", strings.Join(c.jobs, ", "), c.file)
			return nil
		}
		if err != nil && !missing {
			return err
		}
		maps.Copy(parameters, readProperties(b.expand(string(data))))
	}

	for _, job := range c.jobs {
		if err := c.start(ctx, b, b.expand(job), parameters); err != nil {
			return err
		}
	}
	return nil
}

func (c call) start(ctx context.Context, b *running, job string, parameters map[string]string) error {
	b.printf("Calling %s", job)
	result, err := b.Farm.Call(ctx, job, parameters, c.wait)
	switch {
	case err != nil:
		return fmt.Errorf("%s: %w", job, err)
	case c.failAt != "" && result.atLeastAsBadAs(c.failAt):
		return fmt.Errorf("%s ended with %s", job, result)
	case c.unstableAt != "" && result.atLeastAsBadAs(c.unstableAt):
		b.worsen(Unstable, fmt.Sprintf("%s ended with %s", job, result))
	}
	return nil
}

func (c call) script() string {
	var lines strings.Builder
	for _, job := range c.jobs {
		args := []string{job}
		for _, name := range slices.Sorted(maps.Keys(c.parameters)) {
			args = append(args, name+"="+c.parameters[name])
		}
		lines.WriteString(callLine("call_job", args...))
	}
	return lines.String()
}
