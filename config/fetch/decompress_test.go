package fetch_test

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"io"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config/fetch"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

const sample = "Package: a\nVersion: 1\n\nPackage: b\nVersion: 1\n"

func decompress(t *testing.T, stored string) (string, error) {
	content, err := fetch.Decompress(t.Context(), strings.NewReader(stored))
	if err != nil {
		return "", err
	}
	defer content.Close()
	text, err := io.ReadAll(content)
	return string(text), err
}

func expectContent(t *testing.T, what, stored, want string) {
	t.Helper()
	if got, err := decompress(t, stored); got != want || err != nil {
		t.Errorf("%s: got %q and %v", what, got, err)
	}
}

func TestDecompress(t *testing.T) {
	for extension := range ft.Compressors {
		t.Run(extension, func(t *testing.T) {
			stored := ft.Compress(t, extension, sample)
			expectContent(t, "whole", stored, sample)
			expectContent(t, "empty", ft.Compress(t, extension, ""), "")
			if extension != ".lzma" {
				expectContent(t, "two streams", stored+stored, sample+sample)
			}

			const longestMagic = 6
			for size := longestMagic; size < len(stored); size++ {
				if got, err := decompress(t, stored[:size]); err == nil && got != sample {
					t.Errorf("cut off at %d of %d bytes, it is taken for %q", size, len(stored), got)
				}
			}
		})
	}
}

func TestPaddingAfterTheStream(t *testing.T) {
	paddings := []string{"\x00", "\n", "\x00\x00\x00", strings.Repeat("\x00", 9001), strings.Repeat("junk", 9)}
	for _, extension := range []string{".gz", ".bz2", ".xz", ".lzma", ".lz4"} {
		stored := ft.Compress(t, extension, sample)
		for _, padding := range paddings {
			expectContent(t, extension, stored+padding, sample)
		}
	}
}

func TestDictionaries(t *testing.T) {
	// The header of an xz block follows 12 bytes. The dictionary's code follows the filter's, and a CRC ends it.
	xzWith := func(code byte) string {
		stored := []byte(ft.Compress(t, ".xz", sample))
		header := stored[12 : 12+4*int(stored[12])]
		header[bytes.Index(header, []byte{0x21, 0x01})+2] = code
		binary.LittleEndian.PutUint32(stored[12+len(header):], crc32.ChecksumIEEE(header))
		return string(stored)
	}
	lzmaWith := func(size string) string { return "\x5d" + size + ft.Compress(t, ".lzma", sample)[5:] }
	zstdWith := func(window string) string { return "\x28\xb5\x2f\xfd\x00" + window + "\x09\x00\x00a" }

	expectContent(t, "xz with 16 MiB", xzWith(24), sample)
	expectContent(t, "lzma with 16 MiB", lzmaWith("\x00\x00\x00\x01"), sample)
	expectContent(t, "zstd with 16 MiB", zstdWith("\x70"), "a")

	for _, huge := range []string{xzWith(40), xzWith(24) + xzWith(36), lzmaWith("\xff\xff\xff\xff"), zstdWith("\x98")} {
		_, err := decompress(t, huge)
		ft.Contains(t, err, "dictionary above the limit of 128 MiB")
	}
}
