package archive

import (
	"bufio"
	"compress/bzip2"
	"io"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"
)

// The header of a tar member has tarMagic at tarMagicOffset.
const (
	tarMagic       = "ustar"
	tarMagicOffset = 257
)

// decompress reads all that Python's tarfile does. Like it, it goes by content and not by name.
func decompress(file io.Reader) (io.ReadCloser, error) {
	stored := bufio.NewReader(file)
	// A file that is shorter than this fails later.
	peeked, _ := stored.Peek(tarMagicOffset + len(tarMagic))
	start := string(peeked)

	switch {
	case strings.HasSuffix(start, tarMagic):
		// A plain archive starts with a file's name, which may look like anything below.
		return io.NopCloser(stored), nil
	case strings.HasPrefix(start, "\x1f\x8b"):
		return gzip.NewReader(stored)
	case strings.HasPrefix(start, "BZh"):
		return io.NopCloser(bzip2.NewReader(stored)), nil
	case strings.HasPrefix(start, "\xfd7zXZ\x00"):
		content, err := xz.NewReader(stored)
		return io.NopCloser(content), err
	case strings.HasPrefix(start, "\x5d\x00\x00"):
		content, err := lzma.NewReader(stored)
		return io.NopCloser(content), err
	case strings.HasPrefix(start, "\x28\xb5\x2f\xfd"):
		content, err := zstd.NewReader(stored, zstd.WithDecoderConcurrency(1))
		if err != nil {
			return nil, err
		}
		return content.IOReadCloser(), nil
	}
	return io.NopCloser(stored), nil
}
