package report

import (
	"bytes"
	"encoding/json"
	"io"

	"github.com/rosfarm/rosfarm/config/fetch"
)

// redacting hides what may be a secret in every URL of a JSON document, whichever field holds it.
// Each write must be a whole document, as those of a [json.Encoder] are.
type redacting struct{ io.Writer }

func (r redacting) Write(document []byte) (int, error) {
	if _, err := r.Writer.Write(redactJSON(document)); err != nil {
		return 0, err
	}
	return len(document), nil
}

func redactJSON(document []byte) []byte {
	redacted := make([]byte, 0, len(document))
	for {
		start := bytes.IndexByte(document, '"')
		if start < 0 {
			return append(redacted, document...)
		}
		end := start + quotedLength(document[start:])
		redacted = append(redacted, document[:start]...)
		redacted = append(redacted, redactQuoted(document[start:end])...)
		document = document[end:]
	}
}

// quotedLength returns the length of the JSON string that a document starts with.
func quotedLength(document []byte) int {
	for i := 1; i < len(document); i++ {
		switch document[i] {
		case '\\':
			i++
		case '"':
			return i + 1
		}
	}
	return len(document)
}

func redactQuoted(quoted []byte) []byte {
	if !bytes.Contains(quoted, []byte("://")) || !bytes.ContainsAny(quoted, "@?") {
		return quoted
	}

	var text string
	if err := json.Unmarshal(quoted, &text); err != nil {
		return quoted
	}
	shown := fetch.RedactMessage(text)
	if shown == text {
		return quoted
	}
	requoted, _ := json.Marshal(shown) // a string always can be
	return requoted
}
