package compat

import (
	"regexp"
	"slices"
	"strings"
	"testing"
)

// flag is what a command's help says of one flag.
type flag struct {
	shorthand    string
	takesValue   bool
	repeatable   bool
	defaultValue string
}

var (
	flagLine    = regexp.MustCompile(`(?m)^ +(?:-(\w), )?--([\w-]+)( \S+)?  +(.*)$`)
	defaultText = regexp.MustCompile(`\(default (.*)\)$`)
)

func (p program) flags(t *testing.T, command []string) map[string]flag {
	help := p.run(t, slices.Concat(command, []string{"--help"})...)

	flags := map[string]flag{}
	for _, match := range flagLine.FindAllStringSubmatch(help, -1) {
		name := match[2]
		usage := match[4]
		flags[name] = flag{
			shorthand:    match[1],
			takesValue:   match[3] != "",
			repeatable:   strings.Contains(usage, "(repeatable)"),
			defaultValue: defaultText.FindString(usage),
		}
	}
	return flags
}

// completions returns what the shell would offer after some words: subcommands, or a flag's values.
func (p program) completions(t *testing.T, words ...string) []string {
	out := p.run(t, slices.Concat([]string{"__complete"}, words, []string{""})...)

	var offered []string
	for line := range strings.Lines(out) {
		word, _, _ := strings.Cut(strings.TrimSpace(line), "\t")
		isDirective := strings.HasPrefix(word, ":")
		if !isDirective && !strings.HasPrefix(word, "-") {
			offered = append(offered, word)
		}
	}
	return offered
}

func TestEveryCommandAndFlagIsStillThere(t *testing.T) {
	const fewest = 100
	if checked := checkCommand(t, nil); checked < fewest {
		t.Errorf("only %d flags were found in the release's help", checked)
	}
}

// checkCommand compares a command and those below it, and counts their flags.
func checkCommand(t *testing.T, command []string) int {
	before := released.flags(t, command)
	now := current.flags(t, command)
	for name, want := range before {
		got, present := now[name]
		if !present {
			t.Errorf("%v has lost --%s", command, name)
			continue
		}
		// A flag may become repeatable: what was written with it still runs.
		want.repeatable = want.repeatable || got.repeatable
		if got != want {
			t.Errorf("%v --%s is %+v, but was released as %+v", command, name, got, want)
		}
		if want.takesValue {
			checkOffers(t, slices.Concat(command, []string{"--" + name}))
		}
	}

	checked := len(before)
	for _, sub := range checkOffers(t, command) {
		if sub != "help" {
			checked += checkCommand(t, slices.Concat(command, []string{sub}))
		}
	}
	return checked
}

// checkOffers returns the words that can follow some others in the release and still can.
func checkOffers(t *testing.T, words []string) []string {
	before := released.completions(t, words...)
	if len(before) == 0 {
		return nil
	}
	now := current.completions(t, words...)

	var kept []string
	for _, word := range before {
		if slices.Contains(now, word) {
			kept = append(kept, word)
		} else {
			t.Errorf("%v no longer takes %s", words, word)
		}
	}
	return kept
}
