package index

import (
	"cmp"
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
	"os"
	"strings"

	"github.com/rosfarm/rosfarm/config/fetch"
)

const bufferSize = 64 << 10

// errUnusable marks a file that arrived whole, and is not what it should be. Another form of it may do.
var errUnusable = errors.New("it cannot be used")

var algorithms = map[string]func() hash.Hash{
	"md5":    md5.New,
	"sha":    sha1.New,
	"sha1":   sha1.New,
	"sha224": sha256.New224,
	"sha256": sha256.New,
	"sha384": sha512.New384,
	"sha512": sha512.New,
}

// checksum is an expected digest, of one of the algorithms. The zero value checks nothing.
type checksum struct {
	algorithm string
	hex       string
}

// verifier compares what is written to it with a checksum.
type verifier struct {
	want checksum
	// sum is nil if nothing is checked.
	sum hash.Hash
}

func (c checksum) verifier() verifier {
	if c.hex == "" {
		return verifier{}
	}
	return verifier{want: c, sum: algorithms[c.algorithm]()}
}

// Write implements [io.Writer].
func (v verifier) Write(p []byte) (int, error) {
	if v.sum == nil {
		return len(p), nil
	}
	return v.sum.Write(p)
}

func (v verifier) matches() bool {
	return v.sum == nil || strings.EqualFold(hex.EncodeToString(v.sum.Sum(nil)), v.want.hex)
}

// file is one file of a repository, with what is known of it beforehand.
type file struct {
	location fetch.Location
	// isPacked says that its name is that of a compressed file.
	isPacked bool
	// stored is the checksum of the file, and text that of its content when unpacked.
	stored, text checksum
	// listedIn names the file that gives the checksums.
	listedIn string
}

// parser reads the text of a file to its end. If it fails, it keeps no entries.
type parser func(*meter) error

// stream passes a file, unpacked, to parse. used is what earlier files have used of the limits.
func (f file) stream(ctx context.Context, fetcher *fetch.Fetcher, used usage, parse parser) error {
	body, err := fetcher.Open(ctx, f.location)
	if err != nil {
		return fmt.Errorf("cannot read %s: %w", f.location, err)
	}
	defer body.Close()

	if err := f.check(ctx, body, used, parse); err != nil {
		return fmt.Errorf("%s: %w", f.location, err)
	}
	return nil
}

// check parses a file's bytes. A wrong checksum outranks whatever parse made of them.
func (f file) check(ctx context.Context, body io.Reader, used usage, parse parser) error {
	storedSum := f.stored.verifier()
	textSum := f.text.verifier()
	stored := &guard{ctx: ctx, source: io.TeeReader(body, storedSum)}
	parseErr := parseUnpacked(ctx, stored, textSum, used, parse)
	if errors.Is(parseErr, errLimit) {
		return parseErr
	}

	// The checksum also covers what parse left unread.
	_, err := io.Copy(io.Discard, stored)
	if errors.Is(err, errLimit) || errors.Is(err, os.ErrDeadlineExceeded) {
		return err
	}
	if err != nil {
		return fmt.Errorf("%w; %w", err, errReplaced)
	}

	// Some servers compress a plain file even when they are asked not to.
	arrivedPacked := f.stored == f.text && textSum.matches()
	switch {
	case !storedSum.matches() && !arrivedPacked:
		return f.mismatch("its " + f.stored.algorithm + " checksum")
	case f.isPacked && stored.size == 0:
		return fmt.Errorf("%w: it has no bytes, which is not how an empty index is compressed", errUnusable)
	case parseErr != nil:
		return fmt.Errorf("%w: %w", errUnusable, parseErr)
	case !textSum.matches():
		return f.mismatch("the " + f.text.algorithm + " checksum of its content")
	}
	return nil
}

func (f file) mismatch(what string) error {
	return fmt.Errorf("%w: %s is not the listed one in %s; %w", errUnusable, what, f.listedIn, errReplaced)
}

func parseUnpacked(ctx context.Context, stored io.Reader, sum io.Writer, used usage, parse parser) error {
	content, err := fetch.Decompress(ctx, stored)
	if err != nil {
		return err
	}
	defer content.Close()

	text := &meter{guard: guard{ctx: ctx, source: followByteOrderMark(io.TeeReader(content, sum))}, usage: used}
	parseErr := parse(text)
	// Text that ends early may look malformed as well.
	err = cmp.Or(text.failure(), parseErr)
	text.close(errors.Is(err, errLimit))
	return err
}
