package index

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/rosfarm/rosfarm/config/fetch"
)

var packageFields = []string{
	"Package", "Version", "Architecture", "Source", "Maintainer", "Pre-Depends", "Depends", "Provides",
}

// packageList is what a Packages or Sources file holds for a target.
type packageList struct {
	// arch is the target's. It is empty for Sources.
	arch     string
	packages []offered
	used     usage
	// These are the lines of the first entries that lack a field, or 0.
	lacksVersion, lacksArch int
}

func (f *packageList) parse(text *meter) error {
	err := eachStanza(text, packageFields, func(s *stanza) error {
		if err := text.endEntry(); err != nil {
			return err
		}
		return f.add(s, text)
	})
	if err != nil {
		f.packages = nil
	}
	f.used = text.usage
	return err
}

func (f *packageList) add(s *stanza, text *meter) error {
	source, _, _ := strings.Cut(s.field("Source"), " ") // a version may follow
	entry := &Entry{
		Name:       strings.ToLower(s.field("Package")), // as apt and dpkg do
		Version:    s.field("Version"),
		Source:     strings.Clone(source),
		Maintainer: s.field("Maintainer"),
		depends:    s.field("Pre-Depends") + "," + s.field("Depends"),
	}
	arch := s.field("Architecture")
	switch {
	case entry.Name == "":
		return fmt.Errorf("not a Debian index: the entry at line %d lacks Package", s.line)
	case strings.Contains(entry.Name, "\r"):
		return errors.New("not a Debian index: its lines end in CR alone")
	case entry.Version == "":
		f.lacksVersion = cmp.Or(f.lacksVersion, s.line)
		return nil
	case f.arch == "":
	case arch == "":
		f.lacksArch = cmp.Or(f.lacksArch, s.line)
	case arch != f.arch && arch != "all":
		return nil
	}

	provides := s.field("Provides")
	count := 0
	if provides != "" {
		count = strings.Count(provides, ",") + 1
	}
	if err := text.keep(entry, count, len(provides)); err != nil {
		return err
	}

	p := offered{entry: entry, provides: make([]Relation, 0, count)}
	for item := range strings.SplitSeq(provides, ",") {
		if provided := parseDebianRelation(item); provided.Name != "" {
			p.provides = append(p.provides, provided)
		}
	}
	f.packages = append(f.packages, p)
	return nil
}

// addTo adds the packages of the file at location, and its warnings.
func (f *packageList) addTo(index *Index, location fetch.Location) {
	index.addAll(f.packages)
	if f.lacksVersion > 0 {
		index.warnf("repository-entry-incomplete",
			"%s:%d: the entry has no Version, so it is left out, as by apt", location, f.lacksVersion)
	}
	if f.lacksArch > 0 {
		index.warnf("repository-entry-incomplete",
			"%s:%d: the entry has no Architecture; it counts here, but apt would not install it", location, f.lacksArch)
	}
}
