package index

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"context"
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/hex"
	"fmt"
	"hash"
	"io"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"github.com/rosfarm/rosfarm/config/fetch"
)

const (
	// maxUnpackedSize bounds an index. Debian's whole archive has about 50 MiB.
	maxUnpackedSize = 1 << 30
	bufferSize      = 64 << 10
)

// The first bytes of each compressed form.
var (
	gzipMagic  = []byte("\x1f\x8b")
	xzMagic    = []byte("\xfd7zXZ\x00")
	bzip2Magic = []byte("BZh")
	zstdMagic  = []byte("\x28\xb5\x2f\xfd")
)

var algorithms = map[string]func() hash.Hash{
	"":       md5.New, // for the zero checksum, whose result is not looked at
	"md5":    md5.New,
	"sha":    sha1.New,
	"sha1":   sha1.New,
	"sha224": sha256.New224,
	"sha256": sha256.New,
	"sha384": sha512.New384,
	"sha512": sha512.New,
}

// checksum is an expected digest. The zero value checks nothing.
type checksum struct {
	algorithm string
	hex       string
}

func (c checksum) accepts(sum hash.Hash) bool {
	return c.hex == "" || strings.EqualFold(hex.EncodeToString(sum.Sum(nil)), c.hex)
}

// parser reads the text of a file.
type parser func(io.Reader) error

// stream passes a file, unpacked, to parse. A wrong checksum outranks whatever parse made of it.
func stream(ctx context.Context, f *fetch.Fetcher, loc fetch.Location, want checksum, parse parser) error {
	newHash := algorithms[want.algorithm]
	if newHash == nil {
		return fmt.Errorf("%s: unknown checksum type %q", loc, want.algorithm)
	}
	body, err := f.Open(ctx, loc)
	if err != nil {
		return fmt.Errorf("cannot read %s: %w", loc, err)
	}
	defer body.Close()

	sum := newHash()
	raw := bufio.NewReaderSize(io.TeeReader(body, sum), bufferSize)
	parseErr := parseUnpacked(raw, parse)

	// The checksum also covers what parse left unread.
	if _, err := io.Copy(io.Discard, io.LimitReader(raw, maxUnpackedSize)); err != nil {
		return fmt.Errorf("%s: %w; %w", loc, err, errReplaced)
	}
	if !want.accepts(sum) {
		return fmt.Errorf("%s: its %s checksum is not the listed one; %w", loc, want.algorithm, errReplaced)
	}
	if parseErr != nil {
		return fmt.Errorf("%s: %w", loc, parseErr)
	}
	return nil
}

func parseUnpacked(raw *bufio.Reader, parse parser) error {
	text, err := unpack(raw)
	if err != nil {
		return err
	}
	defer text.Close()

	limited := &io.LimitedReader{R: text, N: maxUnpackedSize}
	err = parse(followByteOrderMark(limited))
	if limited.N == 0 {
		return fmt.Errorf("it unpacks to more than the limit of %d MiB", maxUnpackedSize>>20)
	}
	return err
}

// unpack goes by content, since a server may already have unpacked a .gz file.
func unpack(raw *bufio.Reader) (io.ReadCloser, error) {
	start, _ := raw.Peek(len(xzMagic)) // a shorter file is plain text
	switch {
	case bytes.HasPrefix(start, gzipMagic):
		return gzip.NewReader(raw)
	case bytes.HasPrefix(start, bzip2Magic):
		return io.NopCloser(bzip2.NewReader(raw)), nil
	case bytes.HasPrefix(start, xzMagic):
		text, err := xz.NewReader(raw)
		return io.NopCloser(text), err
	case bytes.HasPrefix(start, zstdMagic):
		decoder, err := zstd.NewReader(raw, zstd.WithDecoderConcurrency(1))
		if err != nil {
			return nil, err
		}
		return decoder.IOReadCloser(), nil
	default:
		return io.NopCloser(raw), nil
	}
}
