package doc

import "bytes"

// maxText is the size that can be fetched both as it is and compressed.
const maxText = 64 << 20

// Fullness returns the largest share that a text takes of any limit on a file's
// size. A file is refused for its size only if that is more than 1.
func Fullness(text []byte) float64 {
	return max(
		float64(len(text))/maxText,
		float64(bytes.Count(text, []byte("\n")))/maxLines,
		float64(mostNodes(text))/maxNodes,
	)
}
