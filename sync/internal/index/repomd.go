package index

import (
	"encoding/xml"
	"errors"
	"fmt"
	"net/url"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/rosfarm/rosfarm/config/fetch"
)

// repomd reads repomd.xml, which lists a repository's indexes.
type repomd struct {
	current, primary repomdData
}

type repomdData struct {
	kind, algorithm string
	digest          []byte
	// base is the location's xml:base, and replaces the repository's folder.
	base, href string
	// openSize is the size when unpacked.
	openSize []byte
}

func (r *repomd) parse(text *meter) error { return walkXML(text, "repomd", r) }

func (r *repomd) start(at elementPath, element xml.StartElement) {
	switch {
	case at.is("data"):
		r.current = repomdData{kind: attribute(element, "type")}
	case at.is("data", "checksum"):
		r.current.algorithm = attribute(element, "type")
	case at.is("data", "location"):
		r.current.base = attribute(element, "base")
		r.current.href = attribute(element, "href")
	}
}

func (r *repomd) text(at elementPath, text []byte) {
	switch {
	case at.is("data", "checksum"):
		r.current.digest = append(r.current.digest, text...)
	case at.is("data", "open-size"):
		r.current.openSize = append(r.current.openSize, text...)
	}
}

func (r *repomd) endEntry(string) error {
	if r.current.kind == "primary" && r.primary.kind == "" && filepath.IsLocal(r.current.href) {
		r.primary = r.current
	}
	return nil
}

// primaryFile returns the primary index of the repository in dir.
func (r *repomd) primaryFile(dir fetch.Location) (file, error) {
	data := r.primary
	size, _ := strconv.ParseUint(string(data.openSize), 10, 64) // it need not be given
	switch {
	case data.kind == "":
		return file{}, errors.New("it lists no primary index inside the repository")
	case len(data.digest) > 0 && algorithms[data.algorithm] == nil:
		return file{}, fmt.Errorf("unknown checksum type %.40q", data.algorithm)
	case size > maxFileSize:
		return file{}, fmt.Errorf("the primary index: %w", errFileSize)
	}

	if data.base != "" {
		var err error
		dir, err = resolveBase(dir, data.base)
		if err != nil {
			return file{}, fmt.Errorf("xml:base: %w", err)
		}
	}
	primary := file{
		location: dir.Join(data.href),
		isPacked: !strings.HasSuffix(data.href, ".xml"),
		stored:   checksum{algorithm: data.algorithm, hex: string(data.digest)},
		listedIn: "repomd.xml",
	}
	if !primary.isPacked {
		primary.text = primary.stored
	}
	return primary, nil
}

// resolveBase returns the folder that xml:base names. The password and the query
// of the repository's URL go with it only to the same scheme, host and port.
func resolveBase(dir fetch.Location, base string) (fetch.Location, error) {
	own, ownErr := url.Parse(dir.URL())
	other, err := url.Parse(base)
	if ownErr != nil || err != nil {
		return fetch.Location{}, errors.New("it is not a valid URL")
	}
	if own.Scheme == "https" && other.Scheme == "http" {
		return fetch.Location{}, errors.New("it leads from https to http, where a password would travel in the clear")
	}

	isSameServer := own.Host != "" && own.Scheme == other.Scheme && strings.EqualFold(own.Host, other.Host)
	if isSameServer && other.User == nil {
		base = other.RequestURI()
	}
	// A reference is resolved beside a file.
	return dir.Join("repodata").Resolve(base)
}
