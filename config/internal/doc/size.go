package doc

import (
	"bytes"
	"fmt"
	"unicode/utf8"
)

const (
	// maxNodes bounds a file together with those that it includes. A node
	// takes about 300 bytes while it is read. Jazzy's cache counts as 40,000.
	maxNodes = 1_200_000
	maxLines = 2_000_000
)

// budget is the number of nodes that may still be parsed.
type budget int

// spend takes a file's nodes from the budget. The parser builds its whole tree
// in one step, so this has to be done first, from the text alone.
func (b *budget) spend(data []byte) *syntaxError {
	if bytes.Count(data, []byte("\n")) > maxLines {
		return wholeFileError(fmt.Sprintf("the file has more lines and items than the limit of %d", maxLines))
	}

	*b -= budget(mostNodes(data))
	if *b < 0 {
		const message = "the file has more lines and items than the limit of %d YAML nodes, counting all includes"
		return wholeFileError(fmt.Sprintf(message, maxNodes))
	}
	return nil
}

// mostNodes returns a number of nodes that the text cannot exceed.
//
// Every node but the root fills a place that punctuation opens, so it counts
// those places. It does not tell punctuation from the same characters in a text
// or a comment. That makes the number somewhat too high, but never too low.
func mostNodes(data []byte) int {
	nodes := 1
	// colonCost is lower for the first colon of an entry in brackets, since
	// the key and the value were counted at the entry's start.
	colonCost := 2

	for i, c := range data {
		if !isPunctuation[c] {
			continue
		}

		switch c {
		case '{':
			if !isInsidePath(data, i) {
				nodes += 2
				colonCost = 0
			}
		case '}', ']':
			colonCost = 2
		case '[', ',':
			// In a list, a colon makes the entry a mapping, which is a third node.
			nodes += 2
			colonCost = 1
		case ':':
			if !isInsideURL(data, i) {
				nodes += colonCost
				colonCost = 2
			}
		case '?':
			if !isInsideTag(data, i) {
				nodes += 2
			}
		case '-':
			if mayPrecedeSpace(data, i) {
				nodes++
			}
		default:
			// An anchor or a comment takes as much memory as a node, and
			// any colon may end the name of an anchor or an alias.
			nodes += 2
		}
	}
	return nodes
}

var isPunctuation = [256]bool{
	'{': true, '}': true, '[': true, ']': true, ',': true, ':': true,
	'?': true, '-': true, '&': true, '*': true, '#': true,
}

// mayPrecedeSpace also holds before any character outside ASCII, where YAML has more line breaks.
func mayPrecedeSpace(data []byte, i int) bool {
	if i+1 == len(data) {
		return true
	}
	next := data[i+1]
	return next <= ' ' || next >= utf8.RuneSelf
}

// isInsidePath reports a brace such as that of "release/{package}", which opens nothing.
func isInsidePath(data []byte, i int) bool {
	return bytes.HasSuffix(data[:i], []byte("/"))
}

// isInsideURL reports a colon such as that of "https://", which separates nothing.
func isInsideURL(data []byte, i int) bool {
	if i == 0 || mayPrecedeSpace(data, i) {
		return false
	}
	followsLetter := 'a' <= data[i-1] && data[i-1] <= 'z'
	return followsLetter && data[i+1] == '/'
}

// isInsideTag reports the question marks of "<?xml ?>", which every cached manifest has.
func isInsideTag(data []byte, i int) bool {
	return bytes.HasSuffix(data[:i], []byte("<")) || bytes.HasPrefix(data[i+1:], []byte(">"))
}
