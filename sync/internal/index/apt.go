package index

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"

	"pault.ag/go/debian/control"
	"pault.ag/go/debian/version"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/fetch"
)

const (
	sourceIndex  = "main/source/Sources"
	archAllIndex = "main/binary-all/Packages"
)

// extensions are the forms of an apt index, in the order in which they are tried.
var extensions = []string{".gz", ".xz", ".bz2", ""}

// checksumFields are the lists of files in Release, the weakest first.
var checksumFields = []struct{ name, algorithm string }{
	{name: "MD5Sum", algorithm: "md5"},
	{name: "SHA1", algorithm: "sha1"},
	{name: "SHA256", algorithm: "sha256"},
	{name: "SHA512", algorithm: "sha512"},
}

// suite is one folder below dists, with what its Release file says.
type suite struct {
	fetcher *fetch.Fetcher
	dir     fetch.Location
	// sums holds the strongest checksum of each file. It is empty without a Release file.
	sums          map[string]checksum
	architectures []string
	// repeatsArchAll says that each architecture's index has the packages of binary-all too.
	repeatsArchAll bool
}

func readApt(ctx context.Context, f *fetch.Fetcher, base fetch.Location, t config.Target) (*Index, error) {
	s := &suite{fetcher: f, dir: base.Join("dists/" + t.Code), sums: map[string]checksum{}}
	if err := s.readRelease(ctx); err != nil {
		return nil, err
	}

	index := newIndex(compareDebian)
	for _, name := range s.indexesOf(t) {
		if err := s.readIndex(ctx, name, index); err != nil {
			return nil, err
		}
	}
	return index, nil
}

// indexesOf returns the indexes that together hold a target's packages.
func (s *suite) indexesOf(t config.Target) []string {
	own := "main/binary-" + t.Arch + "/Packages"
	switch {
	case t.Arch == "":
		return []string{sourceIndex}
	case !s.lists(archAllIndex):
		return []string{own}
	case slices.Equal(s.architectures, []string{"all"}) && !s.lists(own):
		return []string{archAllIndex}
	default:
		return []string{own, archAllIndex}
	}
}

// lists reports whether Release lists an index in any form.
func (s *suite) lists(name string) bool {
	return slices.ContainsFunc(extensions, func(extension string) bool {
		_, listed := s.sums[name+extension]
		return listed
	})
}

// readIndex adds the first form of an index that the server has. Release may list more forms than that.
func (s *suite) readIndex(ctx context.Context, name string, index *Index) error {
	for _, extension := range extensions {
		sum, listed := s.sums[name+extension]
		if !listed && len(s.sums) > 0 {
			continue
		}
		err := stream(ctx, s.fetcher, s.dir.Join(name+extension), sum, index.parseControl)
		if !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}

	switch {
	case name == archAllIndex && s.repeatsArchAll:
		return nil // mirrors may leave it out, and nothing is lost
	case s.lists(name):
		return fmt.Errorf("%s is listed in Release but absent; %w", s.dir.Join(name), errReplaced)
	default:
		return fmt.Errorf("cannot read %s: %w, plain, gz, xz or bz2", s.dir.Join(name), ErrNoIndex)
	}
}

// readRelease reads Release, or else InRelease. A suite need have neither.
func (s *suite) readRelease(ctx context.Context) error {
	parse := func(r io.Reader) error { return eachParagraph(r, s.addReleaseParagraph) }
	for _, name := range []string{"Release", "InRelease"} {
		err := stream(ctx, s.fetcher, s.dir.Join(name), checksum{}, parse)
		if !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

func (s *suite) addReleaseParagraph(p *control.Paragraph) error {
	s.architectures = strings.Fields(field(p, "Architectures"))
	s.repeatsArchAll = field(p, "No-Support-for-Architecture-all") == "Packages"

	for _, list := range checksumFields {
		for line := range strings.Lines(field(p, list.name)) {
			columns := strings.Fields(line) // digest, size and file
			if len(columns) == 3 {
				s.sums[columns[2]] = checksum{algorithm: list.algorithm, hex: columns[0]}
			}
		}
	}
	return nil
}

// parseControl adds the entries of a Packages or Sources file.
func (i *Index) parseControl(r io.Reader) error {
	return eachParagraph(r, func(p *control.Paragraph) error {
		source, _, _ := strings.Cut(field(p, "Source"), " ") // a version may follow
		entry := &Entry{
			Name:       field(p, "Package"),
			Version:    field(p, "Version"),
			Source:     source,
			Maintainer: field(p, "Maintainer"),
			depends:    field(p, "Pre-Depends") + "," + field(p, "Depends"),
		}
		if entry.Name == "" || entry.Version == "" {
			return errors.New("an entry lacks Package or Version")
		}
		i.addPackage(entry)

		for item := range strings.SplitSeq(field(p, "Provides"), ",") {
			provided := parseDebianRelation(item)
			if provided.Operator != Equal { // a range names no version
				provided.Version = ""
			}
			if provided.Name != "" {
				i.addProvided(provided.Name, provided.Version, entry)
			}
		}
		return nil
	})
}

// field returns a field's value. As for apt, the case of its name does not matter.
func field(p *control.Paragraph, name string) string {
	for _, key := range p.Order {
		if strings.EqualFold(key, name) {
			return p.Values[key]
		}
	}
	return ""
}

func eachParagraph(r io.Reader, visit func(*control.Paragraph) error) error {
	err := visitUntilError(r, visit)
	if errors.Is(err, io.EOF) {
		return nil
	}
	return fmt.Errorf("not a Debian index: %.200q", err.Error())
}

// visitUntilError returns io.EOF after the last paragraph.
func visitUntilError(r io.Reader, visit func(*control.Paragraph) error) error {
	reader, err := control.NewParagraphReader(r, nil)
	if err != nil {
		return err
	}
	for {
		paragraph, err := reader.Next()
		if err != nil {
			return err
		}
		if len(paragraph.Order) == 0 { // between two blank lines
			continue
		}
		if err := visit(paragraph); err != nil {
			return err
		}
	}
}

func compareDebian(a, b string) int {
	x, _ := version.Parse(a) // one that cannot be parsed counts as the lowest
	y, _ := version.Parse(b)
	return version.Compare(x, y)
}
