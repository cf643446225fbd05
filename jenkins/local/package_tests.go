package local

// This file finds the tests that failed in a binary job. bloom's rules let the
// build go on, and the job keeps no results, so only its log tells.

import (
	"bufio"
	"os"
	"regexp"
	"slices"
	"strings"
)

// unnamedTests stands for the tests of a runner whose report is not known.
const unnamedTests = "(see the log)"

var (
	// testsBegin is printed by bloom's rules, and testsFailed by debhelper.
	testsBegin  = regexp.MustCompile(`^-- Running tests\.`)
	testsFailed = regexp.MustCompile(`^dh_auto_test: .*(returned exit code|died with signal) \d+`)
	// noTests is how Python's runners end for a package that has none.
	noTests = regexp.MustCompile(`^E: pybuild .* test: .* exit code=5\b`)

	// ctestFailure is a line of CTest's summary. CTest runs the other runners, and shows their output too.
	ctestFailure = regexp.MustCompile(`^\s+\d+ - (.+?) \((?:Failed|Timeout|Not Run|[A-Z_]{4,}|\w+ (?:aborted|killed))\)`)
	// otherFailures are the lines of pytest, unittest and Meson.
	otherFailures = []*regexp.Regexp{
		regexp.MustCompile(`^(?:FAILED|ERROR) (\S+\.py\S*)`),
		regexp.MustCompile(`^(?:FAIL|ERROR): (\S+ \(\S+\))`),
		regexp.MustCompile(`^ *\d+/\d+ (.+?) +(?:FAIL|TIMEOUT|ERROR) +\d`),
	}
)

// failedTests returns the names of the tests that failed, according to a binary job's log.
func failedTests(log string) []string {
	file, err := os.Open(log)
	if err != nil {
		return nil
	}
	defer file.Close()

	var ofCTest, ofOthers []string
	failed := false
	empty := false
	reader := bufio.NewReader(file)
	for err == nil {
		var line string
		line, err = reader.ReadString('\n')
		line = escapeSequence.ReplaceAllString(strings.TrimSuffix(line, "\n"), "")

		switch {
		case testsBegin.MatchString(line):
			ofCTest = nil
			ofOthers = nil
		case noTests.MatchString(line):
			empty = true
		case testsFailed.MatchString(line):
			failed = true
		case !failed:
			ofCTest = addMatch(ofCTest, ctestFailure, line)
			for _, pattern := range otherFailures {
				ofOthers = addMatch(ofOthers, pattern, line)
			}
		}
	}

	switch {
	case !failed || empty:
		return nil
	case len(ofCTest) > 0:
		return ofCTest
	case len(ofOthers) > 0:
		return ofOthers
	}
	return []string{unnamedTests}
}

func addMatch(names []string, pattern *regexp.Regexp, line string) []string {
	match := pattern.FindStringSubmatch(line)
	if match == nil || slices.Contains(names, match[1]) {
		return names
	}
	return append(names, match[1])
}
