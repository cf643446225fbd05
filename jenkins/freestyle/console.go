package freestyle

// This file holds the publishers that read logs.

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/jenkins/internal/xmltree"
)

// eachLine calls use with each line of a file, however long, without its end.
func eachLine(file string, use func(string)) error {
	f, err := os.Open(file)
	if err != nil {
		return err
	}
	defer f.Close()

	reader := bufio.NewReader(f)
	for {
		line, err := reader.ReadString('\n')
		if line != "" {
			use(strings.TrimRight(line, "\r\n"))
		}
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
	}
}

func (p *parser) regexp(pattern string) *regexp.Regexp {
	compiled, err := regexp.Compile(pattern)
	if err != nil {
		p.unknown("regular expression", pattern)
	}
	return compiled
}

// description takes the build's description from the first line of the log that matches.
type description struct{ pattern *regexp.Regexp }

func (p *parser) description(n *xmltree.Node) step {
	return description{pattern: p.regexp(text(n, "regexp"))}
}

func (d description) run(_ context.Context, b *running) error {
	if !b.outcome.Result.Usable() {
		return nil
	}
	return eachLine(b.Log, func(line string) {
		if b.outcome.Description != "" {
			return
		}
		if match := d.pattern.FindStringSubmatch(line); len(match) > 1 {
			b.outcome.Description = match[1]
		}
	})
}

func (description) script() string { return note("The build gets no description.").script() }

// unstableMark is what the agent scripts print when they find a broken ABI.
const unstableMark = "MAKE_BUILD_UNSTABLE"

// logRules is the log parser with the agent scripts' rules, which look for unstableMark.
type logRules struct{}

func (p *parser) checkLogRules(n *xmltree.Node) {
	if rules := text(n, "projectRulePath"); path.Base(rules) != "generic_unstable.parser" {
		p.unknown("log parser with the rules", rules)
	}
}

func (logRules) run(_ context.Context, b *running) error {
	marked := false
	err := eachLine(b.Log, func(line string) {
		marked = marked || strings.Contains(line, unstableMark)
	})
	if marked {
		b.worsen(Unstable, "the ABI check found a break")
	}
	return err
}

func (logRules) script() string {
	return note("On Jenkins, " + unstableMark + " in the log makes the build unstable.").script()
}

// warningLines holds how each tool's warnings start. Jenkins' parsers know more forms.
var warningLines = map[string]*regexp.Regexp{
	"Cmake":     regexp.MustCompile(`^CMake (Deprecation )?Warning`),
	"Gcc4":      regexp.MustCompile(`^\S+:\d+:(\d+:)? warning: `),
	"ClangTidy": regexp.MustCompile(`^\S+:\d+:\d+: warning: .*\[[a-z][\w.,-]*\]$`),
}

// compilerWarnings counts the distinct warnings of compilers.
type compilerWarnings struct {
	tools    []warningTool
	excluded []*regexp.Regexp
	// limit is the number that makes the build unstable; 0 sets none.
	limit int
}

type warningTool struct {
	start *regexp.Regexp
	// patterns name the files to read. With none, it is the build's log.
	patterns []string
}

func (p *parser) compilerWarnings(n *xmltree.Node) step {
	var c compilerWarnings
	for _, tool := range children(n, "analysisTools") {
		start := warningLines[strings.TrimPrefix(tool.Name, "io.jenkins.plugins.analysis.warnings.")]
		if start == nil {
			p.unknown("warnings parser", tool.Name)
		}
		c.tools = append(c.tools, warningTool{start: start, patterns: commaList(text(tool, "pattern"))})
	}
	for _, filter := range children(n, "filters") {
		if filter.Name != "io.jenkins.plugins.analysis.core.filter.ExcludeMessage" {
			p.unknown("warnings filter", filter.Name)
		}
		c.excluded = append(c.excluded, p.regexp(text(filter, "pattern")))
	}
	for _, gate := range children(n, "qualityGates") {
		if _, err := fmt.Sscanf(text(gate, "threshold"), "%d", &c.limit); err != nil {
			p.unknown("quality gate", "with the threshold "+text(gate, "threshold"))
		}
	}
	return c
}

func (c compilerWarnings) run(_ context.Context, b *running) error {
	if !b.outcome.Result.Usable() {
		return nil
	}
	found := map[string]bool{}
	for _, tool := range c.tools {
		logs, err := tool.logs(b)
		if err != nil {
			return err
		}
		for _, log := range logs {
			if err := c.read(log, tool, found); err != nil {
				return err
			}
		}
	}

	summary := fmt.Sprintf("compiler warnings: %d", len(found))
	if c.limit > 0 && len(found) >= c.limit {
		b.worsen(Unstable, summary)
		return nil
	}
	b.printf("%s", summary)
	return nil
}

func (t warningTool) logs(b *running) ([]string, error) {
	if len(t.patterns) == 0 {
		return []string{b.Log}, nil
	}
	names, err := b.match(b.Workspace, t.patterns)
	for i, name := range names {
		names[i] = b.path(name)
	}
	return names, err
}

// read adds a log's warnings to found. CMake gives its message on the line after the start.
func (c compilerWarnings) read(log string, tool warningTool, found map[string]bool) error {
	opening := ""
	return eachLine(log, func(line string) {
		switch {
		case tool.start.MatchString(line) && strings.HasSuffix(line, ":"):
			opening = line
		case tool.start.MatchString(line) || opening != "":
			message := strings.TrimSpace(line)
			excluded := slices.ContainsFunc(c.excluded, func(e *regexp.Regexp) bool { return e.MatchString(message) })
			if !excluded {
				found[opening+message] = true
			}
			opening = ""
		}
	})
}

func (compilerWarnings) script() string { return note("Compiler warnings are not counted.").script() }
