package main

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
)

// These are values of flags. Each checks what it is given and stores it where it
// is used, so a command needs no code of its own for either.

// list is a repeatable flag, whose values may also be separated by commas.
type list[T any] struct {
	values *[]T
	parse  func(string) (T, error)
}

func listOf[T any](values *[]T, parse func(string) (T, error)) list[T] {
	return list[T]{values: values, parse: parse}
}

// Type ends in "Slice", by which the shell's completion knows a repeatable flag.
func (list[T]) Type() string { return "checkedSlice" }

func (l list[T]) String() string {
	if len(*l.values) == 0 {
		return ""
	}
	return fmt.Sprint(*l.values)
}

func (l list[T]) Set(text string) error {
	for word := range strings.SplitSeq(text, ",") {
		value, err := l.parse(word)
		if err != nil {
			return err
		}
		*l.values = append(*l.values, value)
	}
	return nil
}

// count is a whole number from 1 up.
type count int

// countOf returns the flag's value for n, and gives n its default.
func countOf(n *int, byDefault int) *count {
	*n = byDefault
	return (*count)(n)
}

func (*count) Type() string { return "int" }

func (c *count) String() string { return strconv.Itoa(int(*c)) }

func (c *count) Set(text string) error {
	n, err := parseAtLeast(1, text)
	*c = count(n)
	return err
}

// limit is a whole number from 0 up, which stays nil unless the flag is given.
type limit struct{ value **int }

func (limit) Type() string { return "int" }

func (l limit) String() string {
	if *l.value == nil {
		return ""
	}
	return strconv.Itoa(**l.value)
}

func (l limit) Set(text string) error {
	n, err := parseAtLeast(0, text)
	*l.value = &n
	return err
}

// toggle is a flag without a value, which sets an option to one of its choices.
type toggle[T comparable] struct {
	option *T
	on     T
}

func addToggle[T comparable](cmd *cobra.Command, option *T, on T, name, usage string) {
	flag := cmd.Flags().VarPF(toggle[T]{option: option, on: on}, name, "", usage)
	flag.NoOptDefVal = "true"
}

func (toggle[T]) Type() string { return "bool" }

func (t toggle[T]) String() string { return strconv.FormatBool(*t.option == t.on) }

func (t toggle[T]) Set(text string) error {
	on, err := strconv.ParseBool(text)
	var off T
	*t.option = off
	if on {
		*t.option = t.on
	}
	return err
}

func parseAtLeast(least int, text string) (int, error) {
	n, err := strconv.ParseInt(text, 0, strconv.IntSize)
	if err != nil || int(n) < least {
		return 0, fmt.Errorf("it must be a whole number of at least %d", least)
	}
	return int(n), nil
}
