package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// An empty value is most often a variable that was never set, and leaving a flag out
// often means "everything" or "production". So one is never taken for the other.

// setArgs gives the root command its command line, which is checked before any command runs.
func setArgs(root *cobra.Command, args []string) {
	root.SetArgs(args)
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error { return checkWords(cmd, args) }
}

// checkWords refuses empty arguments, and empty or negative values of any flag.
// It reads the command line anew, since a list drops an empty value as it is parsed.
func checkWords(cmd *cobra.Command, words []string) error {
	// The shell's completion passes an empty word for the one that is being typed.
	if cmd.DisableFlagParsing {
		return nil
	}

	flags := pflag.NewFlagSet(cmd.Name(), pflag.ContinueOnError)
	flags.AddFlagSet(cmd.Flags())
	var problems []error
	err := flags.ParseAll(words, func(flag *pflag.Flag, value string) error {
		problems = append(problems, checkValue(flag, value))
		return nil
	})
	if slices.ContainsFunc(flags.Args(), isBlank) {
		problems = append(problems, errors.New("an argument is empty; is a variable not set?"))
	}

	if err := errors.Join(append(problems, err)...); err != nil {
		return usageError(cmd, err)
	}
	return nil
}

func checkValue(flag *pflag.Flag, value string) error {
	kind := flag.Value.Type()
	isList := strings.HasSuffix(kind, "Slice")
	isNumber := strings.HasPrefix(kind, "int") || strings.HasPrefix(kind, "float") || kind == "duration"

	switch {
	case isBlank(value):
		return fmt.Errorf("--%s is empty; give it a value, or leave the flag out", flag.Name)
	case isList && slices.ContainsFunc(strings.Split(value, ","), isBlank):
		return fmt.Errorf("--%s has an empty value in its list; is a variable not set?", flag.Name)
	case isNumber && strings.HasPrefix(value, "-") && value != flag.DefValue:
		return fmt.Errorf("--%s must not be negative", flag.Name)
	}
	return nil
}

// isBlank also holds for "" in quotes, which a list reads as empty.
func isBlank(word string) bool {
	word = strings.TrimSpace(word)
	return word == "" || word == `""`
}
