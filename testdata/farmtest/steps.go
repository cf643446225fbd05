package farmtest

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"testing"
)

// Texts returns the text of each element of the given name that holds any.
func Texts(t testing.TB, document []byte, element string) []string {
	t.Helper()
	var texts []string
	inside := false
	for dec := xml.NewDecoder(bytes.NewReader(document)); ; {
		token, err := dec.Token()
		if errors.Is(err, io.EOF) {
			return texts
		}
		OK(t, err)
		if text, ok := token.(xml.CharData); ok && inside && len(bytes.TrimSpace(text)) > 0 {
			texts = append(texts, string(text))
		}
		start, ok := token.(xml.StartElement)
		inside = ok && start.Name.Local == element
	}
}
