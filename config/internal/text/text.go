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
// encoding that its XML declaration names, or else its stray bytes as
// Windows-1252; see [Doubtful].
func Decode(data []byte) ([]byte, error) {
	enc, err := detect(data)
	if err != nil {
		return nil, err
	}
	if enc != nil {
		if data, err = enc.NewDecoder().Bytes(data); err != nil {
			return nil, fmt.Errorf("the text cannot be decoded: %w", err)
		}
	} else if !utf8.Valid(data) {
		data = repair(data)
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

// detect returns nil for text that does not say what it is.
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
	return nil, nil
}

// repair keeps what is valid UTF-8, since one line pasted from elsewhere must not garble the rest.
func repair(data []byte) []byte {
	out := make([]byte, 0, len(data)+len(data)/8)
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		out, data = utf8.AppendRune(out, r), data[size:]
	}
	return out
}

// Doubtful returns the first line that Decode would take for Windows-1252 though
// it looks like another code page, or 0. Western text has few accents in a row.
func Doubtful(data []byte) int {
	if enc, _ := detect(data); enc != nil || utf8.Valid(data) {
		return 0
	}
	for i, line := range bytes.Split(data, []byte("\n")) {
		run := 0
		for _, b := range line {
			if run++; b < utf8.RuneSelf {
				run = 0
			} else if run == 4 && !utf8.Valid(line) {
				return i + 1
			}
		}
	}
	return 0
}
