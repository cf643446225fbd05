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
	decoder := xml.NewDecoder(bytes.NewReader(document))
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		}
		OK(t, err)

		text, isText := token.(xml.CharData)
		if isText && inside && len(bytes.TrimSpace(text)) > 0 {
			texts = append(texts, string(text))
		}

		start, isStart := token.(xml.StartElement)
		inside = isStart && start.Name.Local == element
	}
}
