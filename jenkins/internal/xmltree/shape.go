package xmltree

import (
	"bytes"
	"strings"
)

// Shape returns the start tags of a document. Two documents have the same shape if
// they differ only in their texts. It is much quicker than parsing.
func Shape(data []byte) string {
	var shape strings.Builder
	for piece := range bytes.SplitSeq(data, []byte("<")) {
		tag, _, closed := bytes.Cut(piece, []byte(">"))
		if closed && !bytes.HasPrefix(tag, []byte("/")) {
			shape.Write(tag)
			shape.WriteByte('>')
		}
	}
	return shape.String()
}
