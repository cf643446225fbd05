package fetch

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
)

const (
	// maxUnpackedSize bounds a file after decompression. Real caches unpack to under 20 MiB.
	maxUnpackedSize = 128 << 20
	// maxUncountedSize is the size up to which a file is believed when it says how large it is.
	maxUncountedSize = 20 << 20
)

var gzipMagic = []byte{0x1f, 0x8b}

// ErrDamaged marks a file that was fetched but cannot be unpacked.
var ErrDamaged = errors.New("bad gzip file")

// gunzip unpacks data if it is gzip. It takes memory only for a size that is
// modest or has been counted, since a small file can unpack to gigabytes.
func gunzip(data []byte) ([]byte, error) {
	if !bytes.HasPrefix(data, gzipMagic) {
		return data, nil
	}

	if size := declaredSize(data); size <= maxUncountedSize {
		content, err := unpackToMemory(data, size)
		if err == nil {
			return content, nil
		}
	}

	size, err := unpack(io.Discard, data, maxUnpackedSize)
	if err != nil {
		return nil, err
	}
	return unpackToMemory(data, size)
}

// declaredSize returns the size that ends a gzip file. It is too low for a file
// of several members, and anything for a damaged one.
func declaredSize(data []byte) int64 {
	const length = 4
	if len(data) < length {
		return 0
	}
	return int64(binary.LittleEndian.Uint32(data[len(data)-length:]))
}

func unpackToMemory(data []byte, size int64) ([]byte, error) {
	content := bytes.NewBuffer(make([]byte, 0, size+1+bytes.MinRead))
	if _, err := unpack(content, data, size); err != nil {
		return nil, err
	}
	return content.Bytes(), nil
}

// unpack writes a gzip file's content to w, and returns its size.
func unpack(w io.Writer, data []byte, limit int64) (int64, error) {
	content, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return 0, damaged(err)
	}

	size, err := io.Copy(w, io.LimitReader(content, limit+1))
	if err != nil {
		return 0, damaged(err)
	}
	if size > limit {
		return 0, damaged(fmt.Errorf("it unpacks to more than the limit of %d MiB", limit>>20))
	}
	return size, nil
}

func damaged(cause error) error {
	if errors.Is(cause, io.ErrUnexpectedEOF) {
		return fmt.Errorf("%w: it is cut off (truncated); fetch or build it again", ErrDamaged)
	}
	return fmt.Errorf("%w: %w", ErrDamaged, cause)
}
