package index

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/fetch"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// endless repeats a text for ever.
type endless struct {
	text string
	at   int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.text[e.at:])
	e.at = (e.at + n) % len(e.text)
	return n, nil
}

func repeatAfter(start, text string) io.Reader {
	return io.MultiReader(strings.NewReader(start), &endless{text: strings.Repeat(text, 1000)})
}

func parsePackages(text *meter) error { return (&packageList{arch: "amd64"}).parse(text) }

func parsePrimary(text *meter) error { return (&primaryReader{arch: "x86_64"}).parse(text) }

func TestEndlessFilesAreRefused(t *testing.T) {
	const rpmEntry = `<package><name>a</name><version ver="1"/></package>`
	// Most of a limit is used up at the start, which keeps the test quick.
	manyEntries := usage{entries: maxEntries - 1000}
	muchMemory := usage{memory: maxMemory - 100_000}

	tests := []struct {
		start, repeated string
		parse           parser
		used            usage
		want            error
	}{
		{start: "Package: a\nDescription: ", repeated: "long ", parse: parsePackages, want: errEntrySize},
		{start: "SHA256: ", repeated: "long ", parse: new(release).parse, want: errEntrySize},
		{repeated: "Package: a\n\n", parse: parsePackages, used: manyEntries, want: errEntries},
		{repeated: "Package: a\nVersion: 1\n\n", parse: parsePackages, used: muchMemory, want: errMemory},
		{start: "<metadata>", repeated: "<a>", parse: parsePrimary, want: errDepth},
		{start: "<repomd>", repeated: "<a>", parse: new(repomd).parse, want: errDepth},
		{start: "<metadata>", repeated: "<a/>", parse: parsePrimary, used: manyEntries, want: errEntries},
		{start: "<metadata>", repeated: rpmEntry, parse: parsePrimary, used: muchMemory, want: errMemory},
	}
	for _, test := range tests {
		err := file{}.check(t.Context(), repeatAfter(test.start, test.repeated), test.used, test.parse)
		if !errors.Is(err, test.want) {
			t.Errorf("%q and then %q: got %v, want %v", test.start, test.repeated, err, test.want)
		}
	}
}

func TestTooManyComponents(t *testing.T) {
	listed := "SHA256:\n"
	for n := range maxWords + 1 {
		listed += fmt.Sprintf(" 00 1 %d/binary-amd64/Packages\n", n)
	}
	for _, text := range []string{listed, "Components:" + strings.Repeat(" a", maxWords+1)} {
		_, err := ReadAny(t.Context(), fetch.New(), filepath.Dir(ft.Files{releaseFile: text}.Write(t)), noble)
		if !errors.Is(err, errWords) {
			t.Error(err)
		}
	}
}

func TestListedSizesAreRefusedUnread(t *testing.T) {
	files := ft.Files{
		releaseFile: "SHA256:\n 00 2000000000 main/binary-amd64/Packages\n",
		repomdFile:  strings.Replace(repomdFor("p.xml", ""), "</data>", "<open-size>2000000000</open-size></data>", 1),
	}
	for _, target := range []config.Target{noble, rhel} {
		_, err := Read(t.Context(), fetch.New(), filepath.Dir(files.Write(t)), target)
		ft.Contains(t, err, "than the limit of 1024 MiB")
	}
}

func longFields(lines int) string {
	return "Package: ros-test-a\nDescription: d\n" + strings.Repeat(" more\n", lines) +
		"Depends: " + strings.Repeat("b, ", lines) + "c,\n d\nArchitecture: all\nVersion: 1-1"
}

func TestLongFields(t *testing.T) {
	const lines = 80_000
	index := read(t, filepath.Dir(ft.Files{packagesFile: longFields(lines)}.Write(t)), noble)
	expect(t, index, "a", "1-1", "current 1-1")
	if got := len(index.offers["ros-test-a"][0].Entry.Dependencies()); got != lines+2 {
		t.Errorf("it has %d dependencies", got)
	}
}

func BenchmarkLongFields(b *testing.B) {
	for _, lines := range []int{80_000, 800_000} {
		text := longFields(lines)
		b.Run(fmt.Sprint(lines), func(b *testing.B) {
			for b.Loop() {
				ft.OK(b, file{}.check(b.Context(), strings.NewReader(text), usage{}, parsePackages))
			}
		})
	}
}

func TestCancellingEndsTheParsing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	packed := strings.NewReader(ft.Gzip(longFields(80_000)))
	var size int64
	err := file{}.check(ctx, packed, usage{}, func(text *meter) error {
		cancel()
		err := parsePackages(text)
		size = text.size
		return err
	})
	if !errors.Is(err, context.Canceled) || size > 0 {
		t.Errorf("%v after %d bytes", err, size)
	}
}

func TestCancellingEndsADownload(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	url := serve(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		fmt.Fprint(w, strings.Repeat("Origin: x\n", 10_000))
		cancel()
		<-r.Context().Done()
	}))
	if _, err := Read(ctx, fetch.New(), url, noble); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}
