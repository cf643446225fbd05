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
	squeeze := func(s string) string { return escaper.Replace(strings.Join(strings.Fields(s), " ")) }
	depth := 0
	err := walk(data, func(token xml.Token) error {
		switch t := token.(type) {
		case xml.StartElement:
			depth++
			out.WriteString("<" + qualified(t.Name))
			slices.SortStableFunc(t.Attr, func(a, b xml.Attr) int { return cmp.Compare(qualified(a.Name), qualified(b.Name)) })
			for _, a := range t.Attr {
				out.WriteString(" " + qualified(a.Name) + `="` + squeeze(a.Value) + `"`)
			}
			out.WriteString(">")
		case xml.CharData:
			if depth > 0 {
				out.WriteString(squeeze(string(t)))
			}
		case xml.EndElement:
			depth--
			out.WriteString("</" + qualified(t.Name) + ">")
		}
		return nil
	})
	return out.String(), err
}

func qualified(n xml.Name) string {
	if n.Space == "" {
		return n.Local
	}
	return n.Space + ":" + n.Local
}
