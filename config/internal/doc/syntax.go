package doc

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"slices"

	"gopkg.in/yaml.v3"
)

// syntaxError is why a file is not YAML.
type syntaxError struct {
	line, col int
	message   string
}

func errorAt(line, col int, message string) *syntaxError {
	return &syntaxError{line: line, col: col, message: message}
}

// wholeFileError is a problem that has no place of its own.
func wholeFileError(message string) *syntaxError {
	return errorAt(1, 1, message)
}

var htmlPage = regexp.MustCompile(
	`(?i)^\s*(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)?<(!doctype html|html|head|body|h1|title)\b`)

// parseYAML returns the one document in UTF-8 text, or nil if it has no content.
func parseYAML(data []byte) (*yaml.Node, *syntaxError) {
	data = tidy(data)
	if problem := notYAML(data); problem != nil {
		return nil, problem
	}

	documents, err := decodeAsPython(data)
	if err != nil {
		return nil, explain(data, err)
	}
	if len(documents) == 0 {
		return nil, nil
	}
	if len(documents) > 1 {
		const message = "a second YAML document starts here and would be ignored; remove the --- above it"
		return nil, errorAt(documents[1].Line, documents[1].Column, message)
	}

	root := documents[0]
	if problem := noBreakSpaceInValue(data, root); problem != nil {
		return nil, problem
	}
	return root, nil
}

// decode returns the first two documents that are not empty.
func decode(data []byte) ([]*yaml.Node, error) {
	decoder := yaml.NewDecoder(bytes.NewReader(data))
	var roots []*yaml.Node
	for len(roots) < 2 {
		var document yaml.Node
		err := decoder.Decode(&document)
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}

		if root := document.Content[0]; root.Tag != "!!null" {
			roots = append(roots, root)
		}
	}
	return roots, nil
}

// tidy removes what editors add or drop unseen, and which would otherwise
// change a block of text such as a key.
func tidy(data []byte) []byte {
	if !bytes.HasSuffix(data, []byte("\n")) {
		data = append(slices.Clip(data), '\n')
	}

	hasTrailingSpace := bytes.Contains(data, []byte(" \n")) || bytes.Contains(data, []byte("\t\n"))
	if !hasTrailingSpace {
		return data
	}

	trimmed := make([]byte, 0, len(data))
	for line := range bytes.Lines(data) {
		trimmed = append(trimmed, bytes.TrimRight(line, " \t\n")...)
		trimmed = append(trimmed, '\n')
	}
	return trimmed
}

// notYAML finds what must not reach the parser, which might accept it.
func notYAML(data []byte) *syntaxError {
	head := data[:min(len(data), 1024)]
	if htmlPage.Match(head) {
		return wholeFileError("this is an HTML page, not YAML; " +
			"the URL may lead to an error or login page, or to a web view of the file")
	}

	for number, line := range numberedLines(data) {
		if bytes.HasPrefix(line, []byte("<<<<<<<")) || bytes.HasPrefix(line, []byte(">>>>>>>")) {
			return errorAt(number, 1, "merge conflict marker; finish the merge first")
		}
	}
	return nil
}
