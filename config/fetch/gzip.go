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

// ErrDamaged marks a file that was fetched but cannot be unpacked.
var ErrDamaged = errors.New("bad gzip file")

// gunzip unpacks data if it is gzip. A first pass only counts, so that a small
// file that unpacks to gigabytes is refused without taking the memory.
func gunzip(data []byte) ([]byte, error) {
	if !bytes.HasPrefix(data, []byte{0x1f, 0x8b}) {
		return data, nil
	}
	size, err := unpack(io.Discard, data)
	if err != nil {
		return nil, err
	}
	out := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	_, err = unpack(out, data)
	return out.Bytes(), err
}

func unpack(w io.Writer, data []byte) (int64, error) {
	var size int64
	r, err := gzip.NewReader(bytes.NewReader(data))
	if err == nil {
		size, err = io.Copy(w, io.LimitReader(r, maxUnpackedSize+1))
	}
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return 0, fmt.Errorf("%w: it is cut off (truncated); fetch or build it again", ErrDamaged)
	case err != nil:
		return 0, fmt.Errorf("%w: %w", ErrDamaged, err)
	case size > maxUnpackedSize:
		return 0, fmt.Errorf("%w: it unpacks to more than the limit of %d MiB", ErrDamaged, maxUnpackedSize>>20)
	}
	return size, nil
}
