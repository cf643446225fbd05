package archive

import (
	"bufio"
	"context"
	"io"
	"strings"

	"github.com/rosfarm/rosfarm/config/fetch"
)

// The header of a tar member has tarMagic at tarMagicOffset.
const (
	tarMagic       = "ustar"
	tarMagicOffset = 257
)

// decompress reads all that Python's tarfile does. Like it, it goes by content and not by name.
func decompress(ctx context.Context, file io.Reader) (io.ReadCloser, error) {
	stored := bufio.NewReader(file)
	// A file that is shorter than this fails later.
	start, _ := stored.Peek(tarMagicOffset + len(tarMagic))
	if strings.HasSuffix(string(start), tarMagic) {
		// A plain archive starts with a file's name, which may look like any compression.
		return io.NopCloser(stored), nil
	}
	return fetch.Decompress(ctx, stored)
}
