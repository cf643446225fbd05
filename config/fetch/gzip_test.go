package fetch

import (
	"bytes"
	"compress/gzip"
	"errors"
	"strings"
	"testing"
)

func member(t *testing.T, text string) []byte {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := w.Write([]byte(text))
	if err := errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return packed.Bytes()
}

func TestGunzipDoesNotRelyOnTheDeclaredSize(t *testing.T) {
	long := strings.Repeat("long ", 1000)

	// Such a file declares only the size of its last member.
	got, err := gunzip(append(member(t, long), member(t, "short")...))
	if err != nil || string(got) != long+"short" {
		t.Errorf("two members give %d bytes and %v", len(got), err)
	}

	whole := member(t, long)
	for length := len(gzipMagic); length < len(whole); length++ {
		if _, err := gunzip(whole[:length]); !errors.Is(err, ErrDamaged) {
			t.Errorf("the first %d bytes give %v", length, err)
		}
	}
}
