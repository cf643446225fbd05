package main

import (
	"fmt"
	"io"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
)

// printErrors prints "PLACE: error: MESSAGE" for each error. One that has no
// place in a file gets the program's name instead.
func printErrors(w io.Writer, errs []diag.Diagnostic) {
	for _, d := range errs {
		place := "rosfarm"
		if d.File != "" {
			place = d.String()
		}
		fmt.Fprintln(w, fetch.RedactMessage(place+": error: "+d.Message))
	}
}

// warningsPerGroup is how many alike warnings of one file are printed unasked.
const warningsPerGroup = 5

func printWarnings(w io.Writer, warnings []diag.Diagnostic, all bool) {
	for _, group := range diag.Group(warnings) {
		// The line that counts the rest is no shorter than one more warning.
		shown := group
		if !all && len(group) > warningsPerGroup+1 {
			shown = group[:warningsPerGroup]
		}
		for _, d := range shown {
			fmt.Fprintln(w, d.Error())
		}

		rest := len(group) - len(shown)
		if rest > 0 {
			first := group[0]
			fmt.Fprintf(w, "%s: warning: and %d more like these (%s); -v lists them\n", first.File, rest, first.Code)
		}
	}
}
