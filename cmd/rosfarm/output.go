package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
)

// choice is a flag with fixed values, of which the first is the default.
type choice struct {
	value   string
	choices []string
}

func addFormat(cmd *cobra.Command, formats ...string) *choice {
	return addChoice(cmd, "format", "the form of the result", formats...)
}

func addChoice(cmd *cobra.Command, name, usage string, choices ...string) *choice {
	c := &choice{choices[0], choices}
	cmd.Flags().Var(c, name, usage)
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)))
	return c
}

func (c *choice) String() string { return c.value }

func (c *choice) Type() string {
	if len(c.choices) > 4 {
		return "name"
	}
	return strings.Join(c.choices, "|")
}

func (c *choice) Set(s string) error {
	if !slices.Contains(c.choices, s) {
		return fmt.Errorf("it must be one of %s", strings.Join(c.choices, ", "))
	}
	c.value = s
	return nil
}

func printErrors(w io.Writer, errs []diag.Diagnostic) {
	for _, d := range errs {
		if d.File == "" {
			fmt.Fprint(w, "rosfarm: ")
		}
		fmt.Fprintln(w, fetch.Redact(d.Error()))
	}
}

// warningsPerGroup is how many alike warnings of one file are printed unasked.
const warningsPerGroup = 5

func printWarnings(w io.Writer, warnings []diag.Diagnostic, all bool) {
	for _, group := range diag.Group(warnings) {
		shown := group
		if !all && len(group) > warningsPerGroup+1 {
			shown = group[:warningsPerGroup]
		}
		for _, d := range shown {
			fmt.Fprintln(w, d.Error())
		}
		if rest := len(group) - len(shown); rest > 0 {
			fmt.Fprintf(w, "%s: warning: and %d more like these (%s); -v lists them\n", group[0].File, rest, group[0].Code)
		}
	}
}

// required marks flags that the command has just defined.
func required(cmd *cobra.Command, flags ...string) {
	for _, name := range flags {
		cobra.CheckErr(cmd.MarkFlagRequired(name))
	}
}

func addDetailedExitCode(cmd *cobra.Command, when string) *bool {
	return cmd.Flags().Bool("detailed-exitcode", false, "exit with 2 when "+when)
}
