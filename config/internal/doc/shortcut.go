package doc

import (
	"bytes"
	"strconv"
	"unicode/utf8"

	"gopkg.in/yaml.v3"
)

// Four fifths of a cache are lines such as
//
//	rclcpp: <?xml version="1.0" ?><package format="3">…</package>
//
// and the parser is slow on long scalars. So it gets the file with a short
// stand-in for each such manifest, and the manifests are put back into its tree.
// The parser still decides what each line is: unless every stand-in comes out as
// a whole value of a block mapping, the shortcut is given up.

// decodeByShortcut returns the same documents as decode, or false.
func decodeByShortcut(data []byte) ([]*yaml.Node, bool) {
	if !bytes.Contains(data, []byte(": <?xml")) {
		return nil, false
	}

	shortened, manifests := setAside(data)
	documents, err := decode(shortened)
	if err != nil {
		return nil, false
	}

	for _, root := range documents {
		putBack(root, manifests)
	}
	return documents, len(manifests) == 0
}

// setAside returns the file with stand-ins, and the manifests by the numbers of their lines.
func setAside(data []byte) (shortened []byte, manifests map[int][]byte) {
	manifests = map[int][]byte{}
	for number, line := range numberedLines(data) {
		key, value, _ := bytes.Cut(bytes.TrimSuffix(line, []byte("\n")), []byte(": "))
		if !bytes.HasPrefix(value, []byte("<?xml")) || !isTakenLiterally(value) {
			shortened = append(shortened, line...)
			continue
		}

		manifests[number] = value
		shortened = append(shortened, key...)
		shortened = append(shortened, ": "+standIn(number)+"\n"...)
	}
	return shortened, manifests
}

func standIn(line int) string { return "<?xml" + strconv.Itoa(line) }

// isTakenLiterally reports whether the rest of a line holds nothing that would
// end or change an unquoted scalar outside brackets, or that the parser refuses.
func isTakenLiterally(value []byte) bool {
	if bytes.Contains(value, []byte(": ")) || bytes.Contains(value, []byte(" #")) {
		return false
	}
	if bytes.HasSuffix(value, []byte(":")) || bytes.HasSuffix(value, []byte(" ")) {
		return false
	}

	for _, r := range string(value) {
		isPrintableASCII := ' ' <= r && r <= '~'
		if !isPrintableASCII && !isOrdinaryBeyondASCII(r) {
			return false
		}
	}
	return true
}

func isOrdinaryBeyondASCII(r rune) bool {
	switch r {
	case '\u2028', '\u2029', '\ufeff', utf8.RuneError:
		return false
	}
	return r >= utf8.RuneSelf && !isControl(r)
}

// putBack replaces the stand-ins in the block mappings below y, and deletes the manifests that it uses.
func putBack(y *yaml.Node, manifests map[int][]byte) {
	if y.Kind != yaml.MappingNode || y.Style&yaml.FlowStyle != 0 {
		return
	}

	for i := 1; i < len(y.Content); i += 2 {
		value := y.Content[i]
		manifest := manifests[value.Line]
		if manifest == nil || !isUnquoted(value) || value.Value != standIn(value.Line) {
			putBack(value, manifests)
			continue
		}
		value.Value = string(manifest)
		delete(manifests, value.Line)
	}
}
