// Package phrase holds the wording that all reports share.
package phrase

import (
	"fmt"
	"strings"
	"unicode"
)

// Count returns "1 job" or "2 jobs".
func Count(n int, noun string) string {
	switch stem, endsInY := strings.CutSuffix(noun, "y"); {
	case n == 1:
	case endsInY:
		noun = stem + "ies"
	default:
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// List joins up to limit items, and counts the rest. A negative limit joins all.
func List(items []string, limit int) string {
	if limit < 0 || len(items) <= limit {
		return strings.Join(items, ", ")
	}
	return strings.TrimSpace(fmt.Sprintf("%s and %d more", strings.Join(items[:limit], ", "), len(items)-limit))
}

// Markdown escapes text so that it makes no formatting, link, table cell or mention.
func Markdown(s string) string {
	var out strings.Builder
	inWord := func(i int) bool {
		return i >= 0 && i < len(s) && (unicode.IsLetter(rune(s[i])) || unicode.IsDigit(rune(s[i])))
	}
	for i, r := range s {
		switch {
		case r == '\n':
			out.WriteByte(' ')
		case r == '<':
			out.WriteString("&lt;")
		case r == '@' && !inWord(i-1):
			out.WriteString("@&#8203;")
		case r == '_' && inWord(i-1) && inWord(i+1):
			out.WriteRune(r)
		case strings.ContainsRune("\\`*_[]|~#&$", r):
			out.WriteString(`\` + string(r))
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}
