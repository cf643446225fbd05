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

const (
	byteOrderMark = "\uFEFF"
	// endOfFileMark is what DOS tools put at the end of a text.
	endOfFileMark = "\x1a"
	// doubtfulRun is more accents in a row than Western text has.
	doubtfulRun = 4
)

var xmlEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*\bencoding\s*=\s*["']([^"']+)["']`)

// Decode converts data to UTF-8. UTF-16 and UTF-32 are recognised by their
// mark or their zero bytes. Other text that is not valid UTF-8 is read in the
// encoding that its XML declaration names, or else its stray bytes as
// Windows-1252; see [Doubtful].
func Decode(data []byte) ([]byte, error) {
	data, err := toUTF8(data)
	if err != nil {
		return nil, err
	}

	for bytes.HasPrefix(data, []byte(byteOrderMark)) {
		data = data[len(byteOrderMark):]
	}
	data = bytes.TrimRight(data, endOfFileMark)

	if bytes.IndexByte(data, 0) >= 0 {
		return nil, errors.New("this is binary data, not text")
	}
	return withLineFeeds(data), nil
}

func toUTF8(data []byte) ([]byte, error) {
	if wide := wideEncoding(data); wide != nil {
		return decodeFrom(wide, data)
	}
	if utf8.Valid(data) {
		return data, nil
	}

	declared, err := declaredEncoding(data)
	if err != nil {
		return nil, err
	}
	if declared != nil {
		return decodeFrom(declared, data)
	}
	return repair(data), nil
}

func decodeFrom(from encoding.Encoding, data []byte) ([]byte, error) {
	decoded, err := from.NewDecoder().Bytes(data)
	if err != nil {
		return nil, fmt.Errorf("the text cannot be decoded: %w", err)
	}
	return decoded, nil
}

// wideEncoding returns the kind of UTF-16 or UTF-32 that data is in, or nil.
func wideEncoding(data []byte) encoding.Encoding {
	startsWith := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }

	// Without a mark, UTF-16 shows in the zero halves of the first two characters.
	hasTwoCharacters := len(data) >= 4
	zerosLast := hasTwoCharacters && data[0] != 0 && data[1] == 0 && data[3] == 0
	zerosFirst := hasTwoCharacters && data[1] != 0 && data[0] == 0 && data[2] == 0

	switch {
	case startsWith("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case startsWith("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case startsWith("\xff\xfe") || zerosLast:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case startsWith("\xfe\xff") || zerosFirst:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	default:
		return nil
	}
}

// declaredEncoding returns the code page that an XML declaration names, or nil.
// It is for text that has proved not to be Unicode, whatever it declares.
func declaredEncoding(data []byte) (encoding.Encoding, error) {
	match := xmlEncoding.FindSubmatch(data)
	if match == nil {
		return nil, nil
	}
	label := string(match[1])

	declared, err := htmlindex.Get(label)
	if err != nil {
		return nil, fmt.Errorf("unknown encoding %q; save the file as UTF-8", label)
	}

	name, _ := htmlindex.Name(declared) // it came from the same index
	if name == "utf-8" || name == "utf-16le" || name == "utf-16be" {
		return nil, nil
	}
	return declared, nil
}

// repair reads stray bytes as Windows-1252. It keeps what is valid UTF-8, since
// one line pasted from elsewhere must not garble the rest.
func repair(data []byte) []byte {
	repaired := make([]byte, 0, len(data)+len(data)/8)
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		repaired = utf8.AppendRune(repaired, r)
		data = data[size:]
	}
	return repaired
}

func withLineFeeds(data []byte) []byte {
	if bytes.IndexByte(data, '\r') < 0 {
		return data
	}

	// The first is what remains of a CRLF that was converted twice.
	for _, lineEnd := range []string{"\r\r\n", "\r\n", "\r"} {
		data = bytes.ReplaceAll(data, []byte(lineEnd), []byte("\n"))
	}
	return data
}

// Doubtful returns the first line that Decode would take for Windows-1252 though
// it looks like another code page, or 0.
func Doubtful(data []byte) int {
	if wideEncoding(data) != nil || utf8.Valid(data) {
		return 0
	}
	if declared, _ := declaredEncoding(data); declared != nil {
		return 0
	}

	number := 0
	for line := range bytes.Lines(data) {
		number++
		if !utf8.Valid(line) && longestRunOutsideASCII(line) >= doubtfulRun {
			return number
		}
	}
	return 0
}

func longestRunOutsideASCII(line []byte) int {
	longest := 0
	run := 0
	for _, b := range line {
		if b < utf8.RuneSelf {
			run = 0
			continue
		}
		run++
		longest = max(longest, run)
	}
	return longest
}
