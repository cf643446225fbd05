// Package text turns the bytes of a file, however an editor saved it, into
// UTF-8 with LF line ends. Every YAML file and manifest passes through here.
package text

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var (
	byteOrderMark = []byte("\uFEFF")
	xmlEncoding   = regexp.MustCompile(`^\s*<\?xml[^>]*\bencoding\s*=\s*["']([^"']+)["']`)
)

// Decode converts data to UTF-8. UTF-16 and UTF-32 are recognised by their
// mark or their zero bytes. Other text that is not valid UTF-8 is read in the
// encoding that its XML declaration names, or else as Windows-1252.
func Decode(data []byte) ([]byte, error) {
	enc, err := detect(data)
	if err != nil {
		return nil, err
	}
	if enc != nil {
		if data, err = enc.NewDecoder().Bytes(data); err != nil {
			return nil, fmt.Errorf("the text cannot be decoded: %w", err)
		}
	}
	for bytes.HasPrefix(data, byteOrderMark) {
		data = data[len(byteOrderMark):]
	}
	data = bytes.TrimRight(data, "\x1a") // the end-of-file mark of DOS tools
	if bytes.IndexByte(data, 0) >= 0 {
		return nil, errors.New("this is binary data, not text")
	}
	if bytes.IndexByte(data, '\r') >= 0 {
		for _, end := range []string{"\r\r\n", "\r\n", "\r"} {
			data = bytes.ReplaceAll(data, []byte(end), []byte("\n"))
		}
	}
	return data, nil
}

// detect returns nil for UTF-8.
func detect(data []byte) (encoding.Encoding, error) {
	starts := func(s string) bool { return bytes.HasPrefix(data, []byte(s)) }
	wide := len(data) >= 4
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), nil
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), nil
	case starts("\xff\xfe"), wide && data[0] != 0 && data[1] == 0 && data[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), nil
	case starts("\xfe\xff"), wide && data[1] != 0 && data[0] == 0 && data[2] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), nil
	case utf8.Valid(data):
		return nil, nil
	}
	if m := xmlEncoding.FindSubmatch(data); m != nil {
		enc, err := htmlindex.Get(string(m[1]))
		if err != nil {
			return nil, fmt.Errorf("unknown encoding %q; save the file as UTF-8", m[1])
		}
		if name, _ := htmlindex.Name(enc); name != "utf-8" && name != "utf-16le" && name != "utf-16be" {
			return enc, nil
		}
	}
	return charmap.Windows1252, nil
}
