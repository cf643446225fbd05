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
	"strings"

	rpm "github.com/knqyf263/go-rpm-version"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/fetch"
)

type repomd struct {
	XMLName xml.Name `xml:"repomd"`
	Data    []struct {
		Type     string `xml:"type,attr"`
		Checksum struct {
			Type string `xml:"type,attr"`
			Hex  string `xml:",chardata"`
		} `xml:"checksum"`
		Location struct {
			Href string `xml:"href,attr"`
		} `xml:"location"`
	} `xml:"data"`
}

func readRPM(ctx context.Context, f *fetch.Fetcher, base fetch.Location, t config.Target) (*Index, error) {
	dir := base.Join(t.Code + "/" + cmp.Or(t.Arch, "SRPMS"))
	listing := dir.Join("repodata/repomd.xml")
	var md repomd
	if err := stream(ctx, f, listing, checksum{}, func(r io.Reader) error { return xml.NewDecoder(r).Decode(&md) }); err != nil {
		return nil, err
	}
	for _, data := range md.Data {
		if data.Type != "primary" || !filepath.IsLocal(data.Location.Href) {
			continue
		}
		index := &Index{versions: map[string][]string{}, compare: func(a, b string) int { return rpm.NewVersion(a).Compare(rpm.NewVersion(b)) }}
		sum := checksum{data.Checksum.Type, strings.TrimSpace(data.Checksum.Hex)}
		err := stream(ctx, f, dir.Join(data.Location.Href), sum, func(r io.Reader) error { return index.parsePrimary(r, t.Arch == "") })
		if errors.Is(err, fs.ErrNotExist) {
			err = fmt.Errorf("%w; %w", err, errReplaced)
		}
		return index, err
	}
	return nil, fmt.Errorf("%s lists no primary index inside the repository", listing)
}

// parsePrimary reads tokens rather than decoding whole packages, most of which is of no use here.
func (i *Index) parsePrimary(r io.Reader, sources bool) error {
	var name, arch, version, element string
	depth := 0
	for dec := xml.NewDecoder(r); ; {
		token, err := dec.RawToken()
		if errors.Is(err, io.EOF) {
			return errors.New("the index is cut off")
		} else if err != nil {
			return err
		}
		switch t := token.(type) {
		case xml.StartElement:
			if depth, element = depth+1, t.Name.Local; depth == 1 && element != "metadata" {
				return fmt.Errorf("not an rpm index: it starts with <%s>", element)
			} else if depth == 3 && element == "version" {
				version = rpmVersion(t.Attr)
			}
		case xml.CharData:
			if depth == 3 && element == "name" {
				name = string(t)
			} else if depth == 3 && element == "arch" {
				arch = string(t)
			}
		case xml.EndElement:
			if depth--; depth == 0 {
				return nil
			} else if depth == 1 && (sources || arch != "src") {
				i.versions[name] = append(i.versions[name], version)
			}
		}
	}
}

func rpmVersion(attributes []xml.Attr) string {
	parts := map[string]string{}
	for _, a := range attributes {
		parts[a.Name.Local] = a.Value
	}
	return strings.TrimPrefix(cmp.Or(parts["epoch"], "0")+":"+parts["ver"]+"-"+parts["rel"], "0:")
}
