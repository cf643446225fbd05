package index

import (
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	rpm "github.com/knqyf263/go-rpm-version"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/fetch"
)

// repomd is repomd.xml, which lists a repository's indexes.
type repomd struct {
	XMLName xml.Name     `xml:"repomd"`
	Data    []repomdData `xml:"data"`
}

type repomdData struct {
	Type     string `xml:"type,attr"`
	Checksum struct {
		Type string `xml:"type,attr"`
		Hex  string `xml:",chardata"`
	} `xml:"checksum"`
	Location struct {
		Href string `xml:"href,attr"`
	} `xml:"location"`
}

func readRPM(ctx context.Context, f *fetch.Fetcher, base fetch.Location, t config.Target) (*Index, error) {
	dir := base.Join(t.Code + "/" + cmp.Or(t.Arch, "SRPMS"))
	primary, err := findPrimary(ctx, f, dir.Join("repodata/repomd.xml"))
	if err != nil {
		return nil, err
	}

	reader := &primaryReader{index: newIndex(compareRPM), ofSources: t.Arch == ""}
	sum := checksum{algorithm: primary.Checksum.Type, hex: strings.TrimSpace(primary.Checksum.Hex)}
	err = stream(ctx, f, dir.Join(primary.Location.Href), sum, reader.parse)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%w; %w", err, errReplaced)
	}
	if err != nil {
		return nil, err
	}
	return reader.index, nil
}

// findPrimary returns what repomd.xml says of the primary index.
func findPrimary(ctx context.Context, f *fetch.Fetcher, listing fetch.Location) (*repomdData, error) {
	var md repomd
	err := stream(ctx, f, listing, checksum{}, func(r io.Reader) error {
		return newXMLDecoder(r).Decode(&md)
	})
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%w; %w", err, ErrNoIndex)
	}
	if err != nil {
		return nil, err
	}

	for _, data := range md.Data {
		if data.Type == "primary" && filepath.IsLocal(data.Location.Href) {
			return &data, nil
		}
	}
	return nil, fmt.Errorf("%s lists no primary index inside the repository", listing)
}

// primaryReader reads primary.xml token by token. Decoding whole packages
// would be slower, and most of a package is of no use here.
type primaryReader struct {
	index *Index
	// ofSources says that the index is read for its source packages.
	ofSources bool
	// open names the elements that have started and not ended, the outermost first.
	open    []string
	current rpmPackage
}

type rpmPackage struct {
	name     string
	arch     string
	version  string
	packager string
	provides []rpmProvide
	// requires has a line for each requirement, in the notation of a spec file.
	requires []byte
	// sourceFile is NAME-VERSION-RELEASE.src.rpm, and empty for a source package.
	sourceFile string
}

// sourceFileEnd is what follows the name in a source package's file name.
var sourceFileEnd = regexp.MustCompile(`-[^-]*-[^-]*$`)

// rpmOperators gives the operator for each value of an entry's flags.
var rpmOperators = map[string]Operator{"LT": Lower, "LE": AtMost, "EQ": Equal, "GE": AtLeast, "GT": Higher}

type rpmProvide struct {
	name    string
	version string
}

func (p *primaryReader) parse(r io.Reader) error {
	decoder := newXMLDecoder(r)
	for {
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) {
			return errors.New("the index is cut off")
		}
		if err != nil {
			return err
		}

		switch token := token.(type) {
		case xml.StartElement:
			if len(p.open) == 0 && token.Name.Local != "metadata" {
				return fmt.Errorf("not an rpm index: it starts with <%s>", token.Name.Local)
			}
			p.start(token)
		case xml.CharData:
			p.text(token)
		case xml.EndElement:
			if len(p.open) == 0 {
				return fmt.Errorf("not an rpm index: it starts with </%s>", token.Name.Local)
			}
			p.end()
			if len(p.open) == 0 {
				return nil
			}
		}
	}
}

// at reports whether the reader is in the element with this path below <metadata>.
func (p *primaryReader) at(path ...string) bool {
	return len(p.open) > 0 && slices.Equal(p.open[1:], path)
}

func (p *primaryReader) start(element xml.StartElement) {
	p.open = append(p.open, element.Name.Local)
	switch {
	case p.at("package"):
		p.current = rpmPackage{}
	case p.at("package", "version"):
		p.current.version = rpmVersion(element)
	case p.at("package", "format", "provides", "entry"):
		provide := rpmProvide{name: attribute(element, "name")}
		if attribute(element, "flags") == "EQ" { // a range names no version
			provide.version = rpmVersion(element)
		}
		p.current.provides = append(p.current.provides, provide)
	case p.at("package", "format", "requires", "entry"):
		p.current.requires = fmt.Appendln(p.current.requires,
			attribute(element, "name"), rpmOperators[attribute(element, "flags")], rpmVersion(element))
	}
}

func (p *primaryReader) text(text xml.CharData) {
	switch {
	case p.at("package", "name"):
		p.current.name += strings.TrimSpace(string(text))
	case p.at("package", "arch"):
		p.current.arch += strings.TrimSpace(string(text))
	case p.at("package", "packager"):
		p.current.packager += strings.TrimSpace(string(text))
	case p.at("package", "format", "sourcerpm"):
		p.current.sourceFile += strings.TrimSpace(string(text))
	}
}

func (p *primaryReader) end() {
	if p.at("package") {
		p.add(p.current)
	}
	p.open = p.open[:len(p.open)-1]
}

// add records a package. What a source package provides never counts: those
// are the names that building it would yield.
func (p *primaryReader) add(pkg rpmPackage) {
	entry := &Entry{Name: pkg.name, Version: pkg.version, Maintainer: pkg.packager}
	if p.ofSources {
		p.index.addPackage(entry)
		return
	}
	if pkg.arch == "src" || pkg.arch == "nosrc" {
		return
	}

	entry.Source = sourceFileEnd.ReplaceAllString(pkg.sourceFile, "")
	entry.requires = string(pkg.requires)
	p.index.addPackage(entry)
	for _, provide := range pkg.provides {
		p.index.addProvided(provide.name, provide.version, entry)
	}
}

// rpmVersion returns an element's version as [EPOCH:]VERSION[-RELEASE].
func rpmVersion(element xml.StartElement) string {
	version := attribute(element, "ver")
	if epoch := attribute(element, "epoch"); epoch != "" && epoch != "0" {
		version = epoch + ":" + version
	}
	if release := attribute(element, "rel"); release != "" {
		version += "-" + release
	}
	return version
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func compareRPM(a, b string) int {
	return rpm.NewVersion(a).Compare(rpm.NewVersion(b))
}
