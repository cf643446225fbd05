package manifest

import (
	"cmp"
	"encoding/xml"
	"slices"
	"strings"
)

var escaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;")

// Compact returns a manifest as a cache stores it: on one line of UTF-8, with no
// comments, single spaces and sorted attributes. A manifest from git and its
// copy from a cache that Python's rosdistro wrote give the same text.
func Compact(data []byte) (string, error) {
	var out strings.Builder
	out.WriteString(`<?xml version="1.0" ?>`)

	problem := walk(data, func(t token) error {
		switch value := t.value.(type) {
		case xml.StartElement:
			writeStartTag(&out, value)
		case xml.CharData:
			if t.depth >= rootDepth {
				out.WriteString(squeeze(string(value)))
			}
		case xml.EndElement:
			out.WriteString("</" + qualified(value.Name) + ">")
		}
		return nil
	})
	if problem != nil {
		return "", problem
	}
	return out.String(), nil
}

func writeStartTag(out *strings.Builder, tag xml.StartElement) {
	slices.SortStableFunc(tag.Attr, func(a, b xml.Attr) int {
		return cmp.Compare(qualified(a.Name), qualified(b.Name))
	})

	out.WriteString("<" + qualified(tag.Name))
	for _, a := range tag.Attr {
		out.WriteString(" " + qualified(a.Name) + `="` + squeeze(a.Value) + `"`)
	}
	out.WriteString(">")
}

// squeeze escapes text, and leaves single spaces between its words.
func squeeze(s string) string {
	words := strings.Fields(s)
	return escaper.Replace(strings.Join(words, " "))
}
