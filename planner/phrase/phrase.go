// Package phrase holds the wording that all reports share.
package phrase

import (
	"fmt"
	"strings"
	"unicode"
)

// Count returns "1 job" or "2 jobs".
func Count(n int, noun string) string {
	if n != 1 {
		noun = plural(noun)
	}
	return fmt.Sprintf("%d %s", n, noun)
}

func plural(noun string) string {
	if stem, endsInY := strings.CutSuffix(noun, "y"); endsInY {
		return stem + "ies"
	}
	return noun + "s"
}

// List joins up to limit items, and counts the rest. A negative limit joins all.
func List(items []string, limit int) string {
	if limit < 0 || len(items) <= limit {
		return strings.Join(items, ", ")
	}
	shown := strings.Join(items[:limit], ", ")
	rest := fmt.Sprintf("and %d more", len(items)-limit)
	return strings.TrimSpace(shown + " " + rest)
}

// Line makes one harmless line of text that a stranger may have written. It can neither
// steer a terminal or reverse what follows it, nor be a command to GitHub's runner.
func Line(s string) string {
	s = strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsControl(r), unicode.Is(unicode.Bidi_Control, r):
			return unicode.ReplacementChar
		}
		return r
	}, s)

	// The runner takes :: at the start of a line, and ##[ anywhere in it.
	if rest, isCommand := strings.CutPrefix(strings.TrimSpace(s), "::"); isCommand {
		s = ": :" + rest
	}
	return strings.ReplaceAll(s, "##[", "## [")
}

// markdownSpecials are the characters that a backslash makes plain.
const markdownSpecials = "\\`*_[]|~#&$"

// Markdown escapes text so that it makes no formatting, link, table cell or mention.
func Markdown(s string) string {
	var out strings.Builder
	for i, r := range s {
		afterWord := isWordByte(s, i-1)
		beforeWord := isWordByte(s, i+1)

		switch {
		case r == '\n' || r == '\r':
			out.WriteByte(' ')
		case r == '<':
			out.WriteString("&lt;")
		case r == '@' && !afterWord:
			out.WriteString("@&#8203;") // a zero-width space spoils the mention
		case r == '_' && afterWord && beforeWord:
			out.WriteRune(r) // within a word, it is no emphasis
		case strings.ContainsRune(markdownSpecials, r):
			out.WriteByte('\\')
			out.WriteRune(r)
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}

// isWordByte reports whether s has an ASCII letter or digit at index i.
func isWordByte(s string, i int) bool {
	if i < 0 || i >= len(s) {
		return false
	}
	r := rune(s[i])
	return r <= unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r))
}

// Timeout returns, for instance, "timeout 120 min", or "no timeout" for 0.
func Timeout(minutes int) string {
	if minutes == 0 {
		return "no timeout"
	}
	return fmt.Sprintf("timeout %d min", minutes)
}
