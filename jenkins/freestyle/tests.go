package freestyle

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/rosfarm/rosfarm/jenkins/internal/xmltree"
)

// Tests sums up a build's test results.
type Tests struct {
	Total   int `json:"total"`
	Failed  int `json:"failed"`
	Skipped int `json:"skipped"`
	// Failures lists the tests that failed.
	Failures []FailedTest `json:"failures,omitempty"`
}

// FailedTest is a test that failed.
type FailedTest struct {
	Name string `json:"name"`
	// File holds its result, and is relative to the workspace.
	File string `json:"file"`
}

// staleMargin allows for coarse file times.
const staleMargin = 3 * time.Second

// testReports reads test results. One failed test makes the build unstable.
type testReports struct {
	patterns []string
	// junit holds those of the patterns whose files must fit JUnit's schema.
	junit []string
}

func (p *parser) testReports(n *xmltree.Node) step {
	var reports testReports
	for _, kind := range children(n, "types") {
		patterns := commaList(text(kind, "pattern"))
		reports.patterns = append(reports.patterns, patterns...)
		switch kind.Name {
		case "CTestType", "GoogleTestType":
		case "JUnitType":
			reports.junit = append(reports.junit, patterns...)
		default:
			p.unknown("type of test report", kind.Name)
		}
	}
	return reports
}

func (t testReports) run(_ context.Context, b *running) error {
	names, err := b.match(b.Workspace, t.patterns)
	if err != nil {
		return err
	}
	junit, err := b.match(b.Workspace, t.junit)
	if err != nil {
		return err
	}

	tests := &Tests{}
	for _, name := range names {
		root, err := b.readTests(name)
		if err == nil && slices.Contains(junit, name) {
			err = checkJUnit(root)
		}
		if err != nil {
			return fmt.Errorf("the test results in %s: %w", name, err)
		}
		tests.collect(root, name)
	}

	b.outcome.Tests = tests
	b.printf("Tests: %d, of which %d failed and %d were skipped.", tests.Total, tests.Failed, tests.Skipped)
	if tests.Failed > 0 {
		b.worsen(Unstable, "tests failed")
	}
	return nil
}

func (t testReports) script() string { return callLine("report_tests", t.patterns...) }

func (b *running) readTests(name string) (*xmltree.Node, error) {
	info, err := os.Stat(b.path(name))
	if err != nil {
		return nil, err
	}
	if info.ModTime().Before(b.started.Add(-staleMargin)) {
		return nil, fmt.Errorf("they date from %s, before this build", info.ModTime().Format(time.DateTime))
	}
	data, err := os.ReadFile(b.path(name))
	if err != nil {
		return nil, err
	}
	root, _, err := xmltree.Parse(data)
	return root, err
}

// collect counts the tests below n, in JUnit's and GoogleTest's format or in CTest's.
func (t *Tests) collect(n *xmltree.Node, file string) {
	switch {
	case n.Name == "testcase":
		name := n.Attr("name")
		if class := n.Attr("classname"); class != "" {
			name = class + "." + name
		}
		t.add(caseStatus(n), FailedTest{Name: name, File: file})
	case n.Name == "Test" && n.Attr("Status") != "":
		t.add(n.Attr("Status"), FailedTest{Name: cmp.Or(text(n, "Name"), "unnamed"), File: file})
	default:
		for _, child := range n.Children {
			t.collect(child, file)
		}
	}
}

// caseStatus returns the status of a JUnit test case in CTest's words.
func caseStatus(n *xmltree.Node) string {
	switch {
	case n.Find("failure") != nil || n.Find("error") != nil:
		return "failed"
	case n.Find("skipped") != nil || n.Attr("status") == "notrun":
		return "notrun"
	}
	return "passed"
}

func (t *Tests) add(status string, test FailedTest) {
	t.Total++
	switch status {
	case "passed":
	case "notrun":
		t.Skipped++
	default:
		t.Failed++
		t.Failures = append(t.Failures, test)
	}
}
