package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// eachCommand visits every command that does something, with a command line that lacks nothing.
// No file of that line exists, so a command that gets past the checks fails for another reason.
func eachCommand(cmd *cobra.Command, visit func(cmd *cobra.Command, line []string)) {
	for _, sub := range cmd.Commands() {
		eachCommand(sub, visit)
	}
	if cmd.HasSubCommands() {
		return
	}

	var args []string
	for cmd.ValidateArgs(args) != nil {
		args = append(args, "nonesuch")
	}
	visit(cmd, slices.Concat(strings.Fields(cmd.CommandPath())[1:], args))
}

// badWords returns ways to give a flag that must be refused, whatever it means.
func badWords(flag *pflag.Flag) [][]string {
	name := "--" + flag.Name
	kind := flag.Value.Type()
	switch {
	case kind == "bool":
		return [][]string{{name + "="}}
	case kind == "int":
		return [][]string{{name, ""}, {name + "=-2"}}
	case kind == "duration":
		return [][]string{{name, ""}, {name, "-2s"}}
	case strings.HasSuffix(kind, "Slice"):
		return [][]string{{name, ""}, {name + "=release, "}}
	}
	return [][]string{{name, ""}}
}

func TestNoFlagTakesAnEmptyOrNegativeValue(t *testing.T) {
	ft.Long(t)
	t.Chdir(t.TempDir())
	checked := 0
	eachCommand(newRoot(), func(cmd *cobra.Command, line []string) {
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			checked++
			for _, words := range badWords(flag) {
				message, usage, _ := strings.Cut(rosfarm(t, 1, slices.Concat(line, words)...), "Usage:")
				if !strings.Contains(message, "--"+flag.Name) || usage == "" {
					t.Errorf("%s %q is not refused: %s", cmd.CommandPath(), words, message)
				}
			}
		})
	})
	if checked < 100 {
		t.Errorf("only %d flags were found", checked)
	}
}

func TestNoCommandTakesAnEmptyArgument(t *testing.T) {
	t.Chdir(t.TempDir())
	eachCommand(newRoot(), func(_ *cobra.Command, line []string) {
		if line[len(line)-1] == "nonesuch" {
			line[len(line)-1] = ""
		} else {
			line = append(line, "")
		}
		if out := rosfarm(t, 1, line...); !strings.Contains(out, "argument") {
			t.Errorf("%q is not refused: %s", line, out)
		}
	})
}

func TestAnEmptyValueIsRefusedBesideAGoodOne(t *testing.T) {
	f := newRunningFarm(t)

	ft.Contains(t, rosfarm(t, 1, "apply", f.index, "--distro", "kinglet", "--distro", ""), "--distro is empty")
	ft.Contains(t, rosfarm(t, 1, "apply", f.index, "--jenkins-url", "", "--prune"), "--jenkins-url is empty")
	ft.Contains(t, rosfarm(t, 1, "apply", f.index, "--jenkins-url= "), "--jenkins-url is empty")
	ft.Contains(t, rosfarm(t, 1, "apply", f.index, "--package", `a,"",b`), "--package has an empty value")
	ft.Contains(t, rosfarm(t, 1, "apply", "git+"+f.dir+"//index.yaml?ref="), "has an empty ?ref=")
	ft.Contains(t, rosfarm(t, 1, "apply", f.index, "--max-delete=-1"), "at least 0")

	if requests := f.production.Requests(); len(requests) > 0 {
		t.Errorf("production got %v", requests)
	}
}

func TestWhatOnlyLooksEmptyIsTaken(t *testing.T) {
	f := newRunningFarm(t)

	rosfarm(t, 0, "graph", f.index, "--depth=-1") // the default
	rosfarm(t, 0, "apply", f.index, "--dry-run", "--max-delete", "0", "--lock-wait", "0", "--keep-disabled=false")
	ft.Contains(t, rosfarm(t, 0, "__complete", "plan", f.index, "--kind", ""), "release")
}
