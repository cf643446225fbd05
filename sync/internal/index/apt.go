package index

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"pault.ag/go/debian/control"
	"pault.ag/go/debian/version"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/fetch"
)

func readApt(ctx context.Context, f *fetch.Fetcher, base fetch.Location, t config.Target) (*Index, error) {
	dist, name := base.Join("dists/"+t.Code), "main/binary-"+t.Arch+"/Packages"
	if t.Arch == "" {
		name = "main/source/Sources"
	}
	sums, err := readRelease(ctx, f, dist)
	if err != nil {
		return nil, err
	}
	listed := false
	for _, file := range []string{name + ".gz", name + ".xz", name} {
		if _, ok := sums[file]; !ok && len(sums) > 0 {
			continue
		}
		listed = len(sums) > 0
		index := &Index{versions: map[string][]string{}, compare: compareDebian}
		// Release may list a form that the server does not have.
		if err := stream(ctx, f, dist.Join(file), sums[file], index.parseControl); !errors.Is(err, fs.ErrNotExist) {
			return index, err
		}
	}
	if listed {
		return nil, fmt.Errorf("%s is listed in Release but absent; %w", dist.Join(name), errReplaced)
	}
	return nil, fmt.Errorf("cannot read %s: the repository has no such index, plain, gz or xz", dist.Join(name))
}

// readRelease returns the strongest checksum of each file, and none if there is no Release file.
func readRelease(ctx context.Context, f *fetch.Fetcher, dist fetch.Location) (map[string]checksum, error) {
	sums := map[string]checksum{}
	parse := func(r io.Reader) error {
		return paragraphs(r, func(p *control.Paragraph) error {
			for _, field := range []string{"MD5Sum", "SHA1", "SHA256", "SHA512"} {
				for line := range strings.Lines(p.Values[field]) {
					if parts := strings.Fields(line); len(parts) == 3 {
						sums[parts[2]] = checksum{strings.TrimSuffix(strings.ToLower(field), "sum"), parts[0]}
					}
				}
			}
			return nil
		})
	}
	for _, name := range []string{"Release", "InRelease"} {
		if err := stream(ctx, f, dist.Join(name), checksum{}, parse); !errors.Is(err, fs.ErrNotExist) {
			return sums, err
		}
	}
	return nil, nil
}

func paragraphs(r io.Reader, visit func(*control.Paragraph) error) error {
	reader, err := control.NewParagraphReader(r, nil)
	for err == nil {
		var p *control.Paragraph
		if p, err = reader.Next(); err == nil {
			err = visit(p)
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return fmt.Errorf("not a Debian index: %.200q", err.Error())
}

func (i *Index) parseControl(r io.Reader) error {
	return paragraphs(r, func(p *control.Paragraph) error {
		name, version := p.Values["Package"], p.Values["Version"]
		if len(p.Order) == 0 { // between two blank lines
			return nil
		} else if name == "" || version == "" {
			return errors.New("an entry lacks Package or Version")
		}
		i.versions[name] = append(i.versions[name], version)
		return nil
	})
}

func compareDebian(a, b string) int {
	x, _ := version.Parse(a) // one that cannot be parsed counts as the lowest
	y, _ := version.Parse(b)
	return version.Compare(x, y)
}
