package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

// usageError adds the command's synopsis to a mistake on the command line.
func usageError(cmd *cobra.Command, err error) error {
	return fmt.Errorf("%w\nUsage: %s\nSee \"%s --help\"", err, cmd.UseLine(), cmd.CommandPath())
}

// takes checks the number of arguments.
func takes(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < least {
			return usageError(cmd, errors.New("an argument is missing"))
		}
		if len(args) > most {
			return usageError(cmd, fmt.Errorf("unexpected argument %q", args[most]))
		}
		return nil
	}
}

// required marks flags that the command has just defined.
func required(cmd *cobra.Command, flags ...string) {
	for _, name := range flags {
		cobra.CheckErr(cmd.MarkFlagRequired(name))
	}
}

func addDistroFlag(cmd *cobra.Command, distros *[]string) {
	cmd.Flags().StringSliceVar(distros, "distro", nil, "only this distribution, by `name` (repeatable)")
}

func addVerboseFlag(cmd *cobra.Command, verbose *bool) {
	cmd.Flags().BoolVarP(verbose, "verbose", "v", false, "list everything instead of summarising")
}

func addTemplatesFlag(cmd *cobra.Command) *string {
	usage := "a `folder` whose files replace the built-in templates of the same name"
	return cmd.Flags().String("templates", "", usage)
}

func addDetailedExitCode(cmd *cobra.Command, when string) *bool {
	return cmd.Flags().Bool("detailed-exitcode", false, "exit with 2 when "+when)
}

func addFormat(cmd *cobra.Command, formats ...string) *choice {
	return addChoice(cmd, "format", "the form of the result", formats...)
}

// choice is a flag with fixed values, of which the first is the default.
type choice struct {
	value   string
	choices []string
}

// choicesInSynopsis is how many values the help spells out beside a flag's name.
const choicesInSynopsis = 4

func addChoice(cmd *cobra.Command, name, usage string, choices ...string) *choice {
	c := &choice{value: choices[0], choices: choices}
	cmd.Flags().Var(c, name, usage)
	return c
}

func (c *choice) String() string { return c.value }

// Type returns what the help shows as the flag's value.
func (c *choice) Type() string {
	if len(c.choices) > choicesInSynopsis {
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
