// Package shell writes pieces of POSIX shell.
package shell

import (
	"regexp"
	"strings"
)

var literal = regexp.MustCompile(`^[A-Za-z0-9_./:=@+,%-]+$`)

// Quote returns the words as the shell must get them in order to take each literally.
func Quote(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = word
		if !literal.MatchString(word) {
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}

// HereDocument returns a command that gets text, unexpanded, as its input.
func HereDocument(command, text string) string {
	end := "END"
	for strings.Contains(text, end+"\n") || strings.HasSuffix(text, end) {
		end += "_"
	}
	return command + " <<'" + end + "'\n" + strings.TrimSuffix(text, "\n") + "\n" + end + "\n"
}
