package doc

import (
	"bytes"
	"fmt"
	"iter"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"gopkg.in/yaml.v3"
)

const noBreakSpace = "\u00a0"

var (
	// parserError splits the parser's message into a line, if it has one, and a cause.
	parserError   = regexp.MustCompile(`(?s)^(?:yaml: )?(?:line (\d+): )?(.*)$`)
	unknownAnchor = regexp.MustCompile(`^unknown anchor '([^']*)'`)
	// countedFromZero matches the causes whose lines the parser counts from 0, and not from 1.
	countedFromZero = regexp.MustCompile(`^did not find expected (',' or|key$|'-' indicator|node content|<document)`)
	// structure matches the start of a line up to where its value would begin.
	structure = regexp.MustCompile(`^[ -]*([\w.-]+:)?$`)
)

// numberedLines yields each line with its number, counting from 1.
func numberedLines(data []byte) iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		number := 0
		for line := range bytes.Lines(data) {
			number++
			if !yield(number, line) {
				return
			}
		}
	}
}

// explain turns the parser's error into one that names the cause where it can.
func explain(data []byte, err error) *syntaxError {
	match := parserError.FindStringSubmatch(err.Error())
	cause := match[2]
	message := "invalid YAML: " + cause
	reportedLine, err := strconv.Atoi(match[1])
	if err != nil {
		reportedLine = 1
	}

	if strings.Contains(cause, "max depth") {
		return errorAt(reportedLine, 1, fmt.Sprintf("nesting is deeper than the limit of %d", maxDepth))
	}
	if anchor := unknownAnchor.FindStringSubmatch(cause); anchor != nil {
		line, col := firstPlace(data, "*"+anchor[1])
		return errorAt(line, col, message)
	}
	if problem := strayCharacter(data, reportedLine); problem != nil {
		return problem
	}
	if match[1] != "" && countedFromZero.MatchString(cause) {
		lastLine := bytes.Count(bytes.TrimRight(data, "\n"), []byte("\n")) + 1
		reportedLine = min(reportedLine+1, lastLine)
	}
	return errorAt(reportedLine, 1, message)
}

// firstPlace returns where a text first occurs, or else the start of the file.
func firstPlace(data []byte, text string) (line, col int) {
	for number, content := range numberedLines(data) {
		if i := bytes.Index(content, []byte(text)); i >= 0 {
			return number, i + 1
		}
	}
	return 1, 1
}

// strayCharacter looks for the usual causes of an error near the given line.
func strayCharacter(data []byte, reportedLine int) *syntaxError {
	for number, line := range numberedLines(data) {
		if bytes.HasPrefix(line, []byte("```")) {
			return errorAt(number, 1, "this is a Markdown code fence, not YAML; remove it")
		}
		if problem := misplacedNoBreakSpace(number, line); problem != nil {
			return problem
		}

		// An earlier tab has been accepted, as part of a block of text.
		indent := len(line) - len(bytes.TrimLeft(line, " "))
		if line[indent] == '\t' && number >= reportedLine-1 {
			return errorAt(number, indent+1, "a tab is used for indentation; YAML needs spaces")
		}

		if i := bytes.IndexFunc(line, isControl); i >= 0 {
			character, _ := utf8.DecodeRune(line[i:])
			return errorAt(number, i+1, fmt.Sprintf("control character %U is not allowed", character))
		}
	}
	return nil
}

// misplacedNoBreakSpace reports one in a line's indentation, or after its dash or colon.
func misplacedNoBreakSpace(number int, line []byte) *syntaxError {
	before, _, found := bytes.Cut(line, []byte(noBreakSpace))
	if !found || !structure.Match(before) {
		return nil
	}
	return errorAt(number, len(before)+1, "a no-break space stands where YAML needs a plain space")
}

// noBreakSpaceInValue reports a misplaced one that the parser took for part of
// a key or value. On the later lines of a long text it is just text.
func noBreakSpaceInValue(data []byte, root *yaml.Node) *syntaxError {
	if !bytes.Contains(data, []byte(noBreakSpace)) {
		return nil
	}

	suspects := map[int]bool{}
	markNoBreakSpaces(root, suspects)
	for number, line := range numberedLines(data) {
		if !suspects[number] {
			continue
		}
		if problem := misplacedNoBreakSpace(number, line); problem != nil {
			return problem
		}
	}
	return nil
}

// markNoBreakSpaces marks each line on which an unquoted scalar with a no-break space begins.
func markNoBreakSpaces(y *yaml.Node, lines map[int]bool) {
	if isUnquoted(y) && strings.Contains(y.Value, noBreakSpace) {
		lines[y.Line] = true
	}
	for _, child := range y.Content {
		markNoBreakSpaces(child, lines)
	}
}

// isControl reports the characters that XML cannot carry or nobody means to write.
func isControl(r rune) bool {
	if r < ' ' {
		return r != '\t' && r != '\n' && r != '\r'
	}
	return 0x7f <= r && r < 0xa0 || r == 0xfffe || r == 0xffff
}
