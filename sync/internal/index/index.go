// Package index reads what apt and rpm repositories hold.
//
// Indexes are streamed, and checked against the sums in Release or repomd.xml.
// Whatever cannot be read whole is an error: a repository is only ever empty
// because its index says so.
package index

import (
	"bufio"
	"bytes"
	"context"
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io"
	"strings"
	"time"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/fetch"
)

// maxUnpackedSize bounds an index. Debian's whole archive has about 50 MiB.
const maxUnpackedSize = 1 << 30

// pauses are the waits before reading again an index that is being replaced.
var pauses = []time.Duration{250 * time.Millisecond, time.Second, 3 * time.Second}

// errReplaced means that an index does not match the file that lists it.
var errReplaced = errors.New("the repository may be in the middle of an update")

// Index lists the versions of each package, by OS package name.
type Index struct {
	versions map[string][]string
	compare  func(a, b string) int
}

// Read reads a target's index, or that of its source packages if it has no architecture.
func Read(ctx context.Context, f *fetch.Fetcher, repository string, t config.Target) (*Index, error) {
	base, err := fetch.Parse(repository)
	if err != nil {
		return nil, err
	}
	read := readApt
	if t.Format() == "rpm" {
		read = readRPM
	}
	for attempt := 0; ; attempt++ {
		index, err := read(ctx, f, base, t)
		if !errors.Is(err, errReplaced) || attempt == len(pauses) {
			return index, err
		}
		select {
		case <-time.After(pauses[attempt]):
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

// checksum is an expected digest. The zero value checks nothing.
type checksum struct{ algorithm, hex string }

var algorithms = map[string]func() hash.Hash{
	"": md5.New, "md5": md5.New, "sha": sha1.New, "sha1": sha1.New,
	"sha224": sha256.New224, "sha256": sha256.New, "sha384": sha512.New384, "sha512": sha512.New,
}

// stream passes a file, unpacked, to parse. A wrong checksum outranks whatever parse made of it.
func stream(ctx context.Context, f *fetch.Fetcher, loc fetch.Location, want checksum, parse func(io.Reader) error) error {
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
	raw := bufio.NewReaderSize(io.TeeReader(body, sum), 64<<10)
	err = unpack(raw, parse)
	if _, readErr := io.Copy(io.Discard, io.LimitReader(raw, maxUnpackedSize)); readErr != nil {
		err = fmt.Errorf("%w; %w", readErr, errReplaced)
	} else if want.hex != "" && !strings.EqualFold(hex.EncodeToString(sum.Sum(nil)), want.hex) {
		err = fmt.Errorf("its %s checksum is not the listed one; %w", want.algorithm, errReplaced)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", loc, err)
	}
	return nil
}

// unpack goes by content, since a server may already have unpacked a .gz file.
func unpack(raw *bufio.Reader, parse func(io.Reader) error) (err error) {
	var text io.Reader = raw
	switch magic, _ := raw.Peek(6); { // a shorter file is plain text
	case bytes.HasPrefix(magic, []byte("\x1f\x8b")):
		text, err = gzip.NewReader(raw)
	case bytes.HasPrefix(magic, []byte("\xfd7zXZ\x00")):
		text, err = xz.NewReader(raw)
	case bytes.HasPrefix(magic, []byte("\x28\xb5\x2f\xfd")):
		var dec *zstd.Decoder
		if dec, err = zstd.NewReader(raw, zstd.WithDecoderConcurrency(1)); err == nil {
			defer dec.Close()
			text = dec
		}
	}
	if err != nil {
		return err
	}
	limited := &io.LimitedReader{R: text, N: maxUnpackedSize}
	if err = parse(limited); limited.N == 0 {
		return fmt.Errorf("it unpacks to more than the limit of %d MiB", maxUnpackedSize>>20)
	}
	return err
}
