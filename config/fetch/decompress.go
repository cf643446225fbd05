package fetch

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/pierrec/lz4/v4"
	"github.com/ulikunitz/xz/lzma"
	"github.com/xi2/xz"
	"golang.org/x/sync/semaphore"
)

// A decompressor takes as much memory as a file's header asks for, however short the file is.
const (
	// maxDictionary is twice what xz -9 asks for, and the most that zstd accepts unasked.
	maxDictionary = 128 << 20
	// usualDictionary is what xz and lzma ask for by default.
	usualDictionary = 8 << 20
	// headerSize is enough of any format to tell the size of its dictionary.
	headerSize = 2048
)

var errDictionary = fmt.Errorf("its compression needs a dictionary above the limit of %d MiB", maxDictionary>>20)

// largeDictionary lets one file at a time have more than the usual dictionary.
var largeDictionary = semaphore.NewWeighted(1)

// compression is a format that is known by its first bytes.
type compression struct {
	magic string
	open  func(*bufio.Reader) (io.Reader, error)
	// isLarge reports whether a header asks for more than the usual dictionary. It is nil if none can.
	isLarge func(header []byte) bool
}

var compressions = []compression{
	{magic: string(gzipMagic), open: openGzip},
	{magic: "BZh", open: openBzip2},
	{magic: "\xfd7zXZ\x00", open: openXZ, isLarge: isLargeXZ},
	{magic: "\x5d", open: openLZMA, isLarge: isLargeLZMA},
	{magic: "\x28\xb5\x2f\xfd", open: openZstd, isLarge: isLargeZstd},
	{magic: "\x04\x22\x4d\x18", open: openLZ4},
}

// Decompress unpacks gzip, bzip2, xz, lzma, zstd or lz4, and passes anything else on as it is. It
// goes by content and not by name. The caller must close the result before it unpacks another file.
func Decompress(ctx context.Context, r io.Reader) (io.ReadCloser, error) {
	stored := bufio.NewReader(r)
	header, err := stored.Peek(headerSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}

	for _, c := range compressions {
		if bytes.HasPrefix(header, []byte(c.magic)) {
			return c.decompress(ctx, stored, header)
		}
	}
	return io.NopCloser(stored), nil
}

func (c compression) decompress(ctx context.Context, stored *bufio.Reader, header []byte) (io.ReadCloser, error) {
	d := &decompressor{isLarge: c.isLarge != nil && c.isLarge(header)}
	if d.isLarge {
		if err := largeDictionary.Acquire(ctx, 1); err != nil {
			return nil, err
		}
	}

	var err error
	d.content, err = c.open(stored)
	if err != nil {
		d.Close()
		return nil, explainDecompression(err)
	}
	return d, nil
}

type decompressor struct {
	content io.Reader
	// isLarge says that it holds largeDictionary.
	isLarge bool
}

// Read implements [io.Reader].
func (d *decompressor) Read(p []byte) (int, error) {
	n, err := d.content.Read(p)
	return n, explainDecompression(err)
}

// Close implements [io.Closer].
func (d *decompressor) Close() error {
	if d.isLarge {
		d.isLarge = false
		largeDictionary.Release(1)
	}
	return nil
}

func explainDecompression(err error) error {
	_, isLZMALimit := errors.AsType[*lzma.ErrDictSize](err)
	isZstdLimit := errors.Is(err, zstd.ErrWindowSizeExceeded) || errors.Is(err, zstd.ErrDecoderSizeExceeded)
	if isLZMALimit || isZstdLimit || errors.Is(err, xz.ErrMemlimit) {
		return errDictionary
	}
	return err
}

// parts reads a file that may consist of several streams, and ignores any padding after the last.
type parts struct {
	stream io.Reader
	// next starts the following stream, and returns io.EOF if there is none.
	next func() error
}

// Read implements [io.Reader].
func (p parts) Read(buffer []byte) (int, error) {
	n, err := p.stream.Read(buffer)
	for n == 0 && errors.Is(err, io.EOF) {
		if err := p.next(); err != nil {
			return 0, err
		}
		n, err = p.stream.Read(buffer)
	}
	if errors.Is(err, io.EOF) {
		return n, nil
	}
	return n, err
}

func openGzip(stored *bufio.Reader) (io.Reader, error) {
	stream, err := gzip.NewReader(stored)
	if err != nil {
		return nil, err
	}
	stream.Multistream(false)

	next := func() error {
		start, err := stored.Peek(len(gzipMagic))
		if err != nil {
			return err
		}
		if !bytes.Equal(start, gzipMagic) {
			return io.EOF
		}
		err = stream.Reset(stored)
		stream.Multistream(false)
		return err
	}
	return parts{stream: stream, next: next}, nil
}

// padded reads a format whose library expects another stream after each, and fails on padding.
type padded struct {
	content io.Reader
	// noStream is the error for bytes that do not start a stream.
	noStream error
}

// withPadding makes sure of enough padding for that error. Less is taken for a stream that is cut off.
func withPadding(stored io.Reader) io.Reader {
	return io.MultiReader(stored, strings.NewReader("\xff\xff\xff\xff"))
}

// Read implements [io.Reader].
func (p padded) Read(buffer []byte) (int, error) {
	n, err := p.content.Read(buffer)
	switch {
	case errors.Is(err, p.noStream):
		return n, io.EOF
	case errors.Is(err, io.EOF):
		return n, io.ErrUnexpectedEOF
	}
	return n, err
}

func openBzip2(stored *bufio.Reader) (io.Reader, error) {
	noStream := bzip2.StructuralError("bad magic value in continuation file")
	return padded{content: bzip2.NewReader(withPadding(stored)), noStream: noStream}, nil
}

func openLZ4(stored *bufio.Reader) (io.Reader, error) {
	return padded{content: lz4.NewReader(withPadding(stored)), noStream: lz4.ErrInvalidFrame}, nil
}

func openXZ(stored *bufio.Reader) (io.Reader, error) {
	stream, err := xz.NewReader(&alignedXZ{stored: stored}, maxDictionary)
	if err != nil {
		return nil, err
	}
	stream.Multistream(false)

	next := func() error {
		err := stream.Reset(nil)
		stream.Multistream(false)
		if errors.Is(err, xz.ErrFormat) || errors.Is(err, xz.ErrBuf) {
			return io.EOF
		}
		return err
	}
	return parts{stream: stream, next: next}, nil
}

// alignedXZ fills a file up to a multiple of four bytes, since the library accepts only such padding.
type alignedXZ struct {
	stored io.Reader
	size   int64
}

// Read implements [io.Reader].
func (a *alignedXZ) Read(p []byte) (int, error) {
	n, err := a.stored.Read(p)
	a.size += int64(n)
	if errors.Is(err, io.EOF) && a.size%4 != 0 {
		a.size++
		return copy(p, "\x00"), nil
	}
	return n, err
}

func isLargeXZ(header []byte) bool {
	stream, err := xz.NewReader(bytes.NewReader(header), usualDictionary)
	if err == nil {
		_, err = stream.Read(make([]byte, 1))
	}
	return errors.Is(err, xz.ErrMemlimit)
}

func openLZMA(stored *bufio.Reader) (io.Reader, error) {
	stream, err := lzma.ReaderConfig{DictCap: maxDictionary}.NewReader(stored)
	if errors.Is(err, io.EOF) {
		return nil, io.ErrUnexpectedEOF
	}
	return stream, err
}

func isLargeLZMA(header []byte) bool {
	return len(header) >= lzma.HeaderLen && binary.LittleEndian.Uint32(header[1:]) > usualDictionary
}

// openZstd starts no goroutine, so its decoder need not be closed.
func openZstd(stored *bufio.Reader) (io.Reader, error) {
	return zstd.NewReader(stored, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxMemory(maxDictionary))
}

func isLargeZstd(header []byte) bool {
	var frame zstd.Header
	if frame.Decode(header) != nil {
		return false
	}
	if frame.SingleSegment {
		return frame.FrameContentSize > usualDictionary
	}
	return frame.WindowSize > usualDictionary
}
