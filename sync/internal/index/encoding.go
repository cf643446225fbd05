package index

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// followByteOrderMark turns text that starts with a byte-order mark into plain
// UTF-8, and leaves all other text alone.
func followByteOrderMark(r io.Reader) io.Reader {
	return transform.NewReader(r, unicode.BOMOverride(transform.Nop))
}

// newXMLDecoder returns a decoder that also takes the Western encodings that a file may declare.
func newXMLDecoder(r io.Reader) *xml.Decoder {
	decoder := xml.NewDecoder(r)
	decoder.CharsetReader = func(charset string, input io.Reader) (io.Reader, error) {
		switch strings.ToLower(charset) {
		case "utf8", "us-ascii", "utf-16": // followByteOrderMark has decoded the last
			return input, nil
		case "iso-8859-1", "latin1", "windows-1252":
			return charmap.Windows1252.NewDecoder().Reader(input), nil
		default:
			return nil, errors.New("this encoding is not supported; write the index as UTF-8")
		}
	}
	return decoder
}
