package doc

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"gopkg.in/yaml.v3"

	"github.com/rosfarm/rosfarm/config/internal/text"
)

// maxItems bounds the lines and separators of a file, and with them the
// parser's memory. A real cache has under 200,000.
const maxItems = 2_000_000

// syntaxError is why a file is not YAML.
type syntaxError struct {
	line, col int
	message   string
}

var (
	htmlPage     = regexp.MustCompile(`(?i)^\s*(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)?<(!doctype html|html|head|body|h1|title)\b`)
	yamlPosition = regexp.MustCompile(`^yaml: (?:line (\d+): )?`)
	// structure matches the start of a line up to where its value would begin.
	structure = regexp.MustCompile(`^[ -]*([\w.-]+:)?$`)
	version12 = regexp.MustCompile(`(?m)^%YAML 1\.2`)
)

func parseYAML(data []byte) (*yaml.Node, *syntaxError) {
	data, err := text.Decode(data)
	if err != nil {
		return nil, &syntaxError{1, 1, err.Error()}
	}
	data = tidy(data)
	if problem := refuse(data); problem != nil {
		return nil, problem
	}
	dec := yaml.NewDecoder(bytes.NewReader(data))
	var root *yaml.Node
	for {
		var document yaml.Node
		switch err := dec.Decode(&document); {
		case errors.Is(err, io.EOF) && root == nil:
			return nil, &syntaxError{1, 1, "the file is empty"}
		case errors.Is(err, io.EOF):
			return root, nil
		case err != nil:
			return nil, explain(data, err)
		}
		switch top := document.Content[0]; {
		case top.Tag == "!!null":
		case root != nil:
			return nil, &syntaxError{top.Line, top.Column, "a second YAML document starts here and would be ignored; remove the --- above it"}
		default:
			root = top
		}
	}
}

// tidy removes what editors add or drop unseen, and which would otherwise
// change a block of text such as a key.
func tidy(data []byte) []byte {
	if !bytes.HasSuffix(data, []byte("\n")) {
		data = append(data[:len(data):len(data)], '\n')
	}
	if head := data[:min(len(data), 1024)]; version12.Match(head) {
		data = append(version12.ReplaceAll(head, []byte("%YAML 1.1")), data[len(head):]...)
	}
	if !bytes.Contains(data, []byte(" \n")) && !bytes.Contains(data, []byte("\t\n")) {
		return data
	}
	out := make([]byte, 0, len(data))
	for line := range bytes.Lines(data) {
		out = append(append(out, bytes.TrimRight(line, " \t\n")...), '\n')
	}
	return out
}

// refuse finds what must not reach the parser, which might accept it.
func refuse(data []byte) *syntaxError {
	if htmlPage.Match(data[:min(len(data), 1024)]) {
		return &syntaxError{1, 1, "this is an HTML page, not YAML; the URL may lead to an error or login page, or to a web view of the file"}
	}
	items := bytes.Count(data, []byte("- "))
	for _, c := range []byte("\n,[{?") {
		items += bytes.Count(data, []byte{c})
	}
	if items > maxItems {
		return &syntaxError{1, 1, fmt.Sprintf("the file has more lines and items than the limit of %d", maxItems)}
	}
	number := 0
	for line := range bytes.Lines(data) {
		number++
		if bytes.HasPrefix(line, []byte("<<<<<<<")) || bytes.HasPrefix(line, []byte(">>>>>>>")) {
			return &syntaxError{number, 1, "merge conflict marker; finish the merge first"}
		}
		if bytes.HasPrefix(line, []byte("```")) {
			return &syntaxError{number, 1, "this is a Markdown code fence, not YAML; remove it"}
		}
		if i := bytes.Index(line, []byte("\u00a0")); i >= 0 && structure.Match(line[:i]) {
			return &syntaxError{number, i + 1, "a no-break space stands where YAML needs a plain space"}
		}
	}
	return nil
}

// explain turns the parser's error into one that names the cause where it can.
func explain(data []byte, err error) *syntaxError {
	problem := &syntaxError{line: 1, col: 1}
	m := yamlPosition.FindStringSubmatch(err.Error())
	if m == nil {
		m = []string{"", ""}
	}
	if m[1] != "" {
		problem.line, _ = strconv.Atoi(m[1])
	}
	cause := strings.TrimPrefix(err.Error(), m[0])
	problem.message = "invalid YAML: " + cause
	anchor, unknownAnchor := strings.CutPrefix(cause, "unknown anchor '")
	anchor, _, _ = strings.Cut(anchor, "'")

	number := 0
	for line := range bytes.Lines(data) {
		number++
		rest := bytes.TrimLeft(line, " ")
		if rest[0] == '\t' && number >= problem.line-1 {
			return &syntaxError{number, len(line) - len(rest) + 1, "a tab is used for indentation; YAML needs spaces"}
		}
		if i := bytes.IndexFunc(line, isControl); i >= 0 {
			r, _ := utf8.DecodeRune(line[i:])
			return &syntaxError{number, i + 1, fmt.Sprintf("control character %U is not allowed", r)}
		}
		if i := bytes.Index(line, []byte("*"+anchor)); unknownAnchor && i >= 0 {
			return &syntaxError{number, i + 1, problem.message}
		}
	}
	if strings.Contains(cause, "max depth") {
		problem.message = fmt.Sprintf("nesting is deeper than the limit of %d", maxDepth)
	}
	return problem
}

// isControl reports the characters that XML cannot carry or nobody means to write.
func isControl(r rune) bool {
	return r < ' ' && r != '\t' && r != '\n' && r != '\r' || r >= 0x7f && r < 0xa0 || r == 0xfffe || r == 0xffff
}
