package fetch

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
)

// maxUnpackedSize bounds a file after decompression. Real caches unpack to under 20 MiB.
const maxUnpackedSize = 128 << 20

var gzipMagic = []byte{0x1f, 0x8b}

// ErrDamaged marks a file that was fetched but cannot be unpacked.
var ErrDamaged = errors.New("bad gzip file")

// gunzip unpacks data if it is gzip. A first pass only counts, so that a small
// file that unpacks to gigabytes is refused without taking the memory.
func gunzip(data []byte) ([]byte, error) {
	if !bytes.HasPrefix(data, gzipMagic) {
		return data, nil
	}

	size, err := unpack(io.Discard, data)
	if err != nil {
		return nil, err
	}

	unpacked := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	if _, err := unpack(unpacked, data); err != nil {
		return nil, err
	}
	return unpacked.Bytes(), nil
}

// unpack writes a gzip file's content to w, and returns its size.
func unpack(w io.Writer, data []byte) (int64, error) {
	content, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return 0, damaged(err)
	}

	size, err := io.Copy(w, io.LimitReader(content, maxUnpackedSize+1))
	if err != nil {
		return 0, damaged(err)
	}
	if size > maxUnpackedSize {
		return 0, damaged(fmt.Errorf("it unpacks to more than the limit of %d MiB", maxUnpackedSize>>20))
	}
	return size, nil
}

func damaged(cause error) error {
	if errors.Is(cause, io.ErrUnexpectedEOF) {
		return fmt.Errorf("%w: it is cut off (truncated); fetch or build it again", ErrDamaged)
	}
	return fmt.Errorf("%w: %w", ErrDamaged, cause)
}
