package index

import (
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	rpm "github.com/knqyf263/go-rpm-version"

	"github.com/rosfarm/rosfarm/config/fetch"
)

// rpmOperators gives the operator for each value of an entry's flags.
var rpmOperators = map[string]Operator{"LT": Lower, "LE": AtMost, "EQ": Equal, "GE": AtLeast, "GT": Higher}

// rpmArchitectures lists what the packages of a target call their architecture, where that is not its own name.
var rpmArchitectures = map[string][]string{
	"":       {"src", "nosrc"},
	"i386":   {"i486", "i586", "i686"},
	"armhfp": {"armv6hl", "armv7hl", "armv7hnl"},
	"amd64":  {"x86_64"},
	"arm64":  {"aarch64"},
}

func (r request) readRPM(ctx context.Context, base fetch.Location) (*Index, error) {
	dir := base.Join(r.target.Code + "/" + cmp.Or(r.target.Arch, "SRPMS"))
	listing := file{location: dir.Join("repodata/repomd.xml")}
	var md repomd
	err := listing.stream(ctx, r.fetcher, usage{}, md.parse)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%w; %w", err, ErrNoIndex)
	}
	if err != nil {
		return nil, err
	}
	primary, err := md.primaryFile(dir)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", listing.location, err)
	}

	reader := &primaryReader{arch: r.target.Arch}
	err = primary.stream(ctx, r.fetcher, usage{}, reader.parse)
	if fetch.MayBeAbsent(err) {
		return nil, fmt.Errorf("%w; %w", err, errReplaced)
	}
	if err != nil {
		return nil, err
	}
	index := newIndex(compareRPM)
	index.addAll(reader.packages)
	return index, nil
}

// primaryReader reads primary.xml.
type primaryReader struct {
	// arch is the target's. It is empty if the index is read for its source packages.
	arch     string
	meter    *meter
	current  rpmPackage
	packages []offered
}

type rpmPackage struct {
	name, arch, packager []byte
	version              string
	// sourceFile is NAME-VERSION-RELEASE.src.rpm, and empty for a source package.
	sourceFile []byte
	provides   []Relation
	// providedSize is the length of the text in provides.
	providedSize int
	// requires has a line for each requirement, in the notation of a spec file.
	requires []byte
}

func (p *primaryReader) parse(text *meter) error {
	p.meter = text
	err := walkXML(text, "metadata", p)
	if err != nil {
		p.packages = nil
	}
	return err
}

func (p *primaryReader) start(at elementPath, element xml.StartElement) {
	pkg := &p.current
	switch {
	case at.is("package"):
		*pkg = rpmPackage{}
	case at.is("package", "version"):
		pkg.version = rpmVersion(element)
	case at.is("package", "format", "provides", "entry"):
		provided := rpmRelation(element)
		pkg.provides = append(pkg.provides, provided)
		pkg.providedSize += len(provided.Name) + len(provided.Version)
	case at.is("package", "format", "requires", "entry"):
		required := rpmRelation(element)
		pkg.requires = fmt.Appendln(pkg.requires, required.Name, required.Operator, required.Version)
	}
}

func (p *primaryReader) text(at elementPath, text []byte) {
	pkg := &p.current
	switch {
	case at.is("package", "name"):
		pkg.name = append(pkg.name, text...)
	case at.is("package", "arch"):
		pkg.arch = append(pkg.arch, text...)
	case at.is("package", "packager"):
		pkg.packager = append(pkg.packager, text...)
	case at.is("package", "format", "sourcerpm"):
		pkg.sourceFile = append(pkg.sourceFile, text...)
	}
}

// endEntry records a package. What a source package provides never counts: those
// are the names that building it would yield.
func (p *primaryReader) endEntry(name string) error {
	pkg := p.current
	if name != "package" || len(pkg.name) == 0 || pkg.version == "" || !p.takes(string(pkg.arch)) {
		return nil
	}

	found := offered{entry: &Entry{Name: string(pkg.name), Version: pkg.version, Maintainer: string(pkg.packager)}}
	if p.arch != "" {
		found.entry.Source = sourceName(string(pkg.sourceFile))
		found.entry.requires = string(pkg.requires)
		found.provides = pkg.provides
	}
	p.packages = append(p.packages, found)
	return p.meter.keep(found.entry, len(found.provides), pkg.providedSize)
}

// takes reports whether a package of the given architecture is one for the target.
func (p *primaryReader) takes(arch string) bool {
	fitsAny := arch == "" || (arch == "noarch" && p.arch != "")
	return fitsAny || arch == p.arch || slices.Contains(rpmArchitectures[p.arch], arch)
}

// sourceName returns the NAME of NAME-VERSION-RELEASE.src.rpm.
func sourceName(file string) string {
	for range 2 {
		file = file[:max(0, strings.LastIndex(file, "-"))]
	}
	return strings.Clone(file)
}

func rpmRelation(element xml.StartElement) Relation {
	relation := Relation{Name: attribute(element, "name"), Operator: rpmOperators[attribute(element, "flags")]}
	if relation.Operator != "" {
		relation.Version = rpmVersion(element)
	}
	return relation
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

func compareRPM(a, b string) int {
	return rpm.NewVersion(a).Compare(rpm.NewVersion(b))
}
