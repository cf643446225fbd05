// Package mirror makes a farm's files readable for containers.
//
// The agent scripts read the rosdistro index, and in some doc jobs the farm's
// index, from inside a container and only over HTTP. A [Mirror] holds copies of
// the files that are on this machine or in git, for a server to hand out. Files on
// the web are left where they are.
package mirror

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/fetch"
)

// Mirror is a set of files to be served below one URL.
type Mirror struct {
	// Files maps paths below the URL to contents.
	Files map[string][]byte

	url     string
	fetcher *fetch.Fetcher
}

// New returns an empty mirror whose files will be served below baseURL.
func New(baseURL string) *Mirror {
	return &Mirror{Files: map[string][]byte{}, url: baseURL, fetcher: fetch.New()}
}

// Add adds a file, and returns its URL.
func (m *Mirror) Add(name string, data []byte) string {
	m.Files[name] = data
	return m.url + (&url.URL{Path: "/" + name}).EscapedPath()
}

func onWeb(location string) bool {
	return strings.HasPrefix(location, "http://") || strings.HasPrefix(location, "https://")
}

// File returns a URL at which containers can read a file, which it copies to folder if need be.
func (m *Mirror) File(ctx context.Context, folder, location string) (string, error) {
	if onWeb(location) {
		return location, nil
	}
	loc, err := fetch.Parse(location)
	if err != nil {
		return "", err
	}
	data, err := m.read(ctx, loc)
	if err != nil {
		return "", err
	}
	return m.Add(path.Join(folder, loc.Base()), data), nil
}

// read returns a file as it is stored, since Python tells gzip by the name.
func (m *Mirror) read(ctx context.Context, loc fetch.Location) ([]byte, error) {
	stream, err := m.fetcher.Open(ctx, loc)
	if err != nil {
		return nil, err
	}
	defer stream.Close()
	return io.ReadAll(stream)
}

// source chooses between where an index was read and where agents are told to
// find it. Containers must see what was planned, and the published copy of a local
// index may be older or not yet exist. A flag has the last word.
func source(settings *config.Settings, flag, readFrom, forAgents string) string {
	isFlag := func(override string) bool { return strings.HasPrefix(override, flag+"=") }
	given := slices.ContainsFunc(settings.OverrideFlags(), isFlag)
	if given || readFrom == "" || onWeb(readFrom) {
		return forAgents
	}
	return readFrom
}

// Rosdistro returns a URL at which containers can read the farm's rosdistro index.
func (m *Mirror) Rosdistro(ctx context.Context, farm *config.Farm) (string, error) {
	index, readFrom := farm.Settings.ReadFrom()
	if readFrom == "" {
		readFrom = index // a rosdistro index that lists its own build files
	}
	location := source(&farm.Settings, "--rosdistro-index-url", readFrom, farm.Settings.RosdistroIndexURL)
	if onWeb(location) {
		return location, nil
	}
	loc, err := fetch.Parse(location)
	if err != nil {
		return "", err
	}
	data, err := m.fetcher.Read(ctx, loc)
	if err != nil {
		return "", err
	}

	// Only the references are of interest. The rest passes through as it is.
	var document struct {
		Distributions map[string]map[string]yaml.Node `yaml:"distributions"`
		Rest          map[string]yaml.Node            `yaml:",inline"`
	}
	if err := yaml.Unmarshal(directive.ReplaceAll(data, nil), &document); err != nil {
		return "", fmt.Errorf("%s: %w", loc, err)
	}
	for name, distribution := range document.Distributions {
		for _, key := range []string{"distribution", "distribution_cache"} {
			references, ok := distribution[key]
			if !ok {
				continue
			}
			if err := m.follow(ctx, loc, path.Join("rosdistro", name, key), &references); err != nil {
				return "", err
			}
			distribution[key] = references
		}
	}

	data, err = yaml.Marshal(document)
	return m.Add("rosdistro/index.yaml", data), err
}

var directive = regexp.MustCompile(`(?m)^\x{FEFF}?%YAML .*\n`)

// follow copies the files that a reference or a list of them leads to, and points it at the copies.
// It writes them relative to the index, so that they hold at any address.
func (m *Mirror) follow(ctx context.Context, index fetch.Location, folder string, node *yaml.Node) error {
	for i, item := range node.Content {
		if err := m.follow(ctx, index, fmt.Sprintf("%s-%d", folder, i), item); err != nil {
			return err
		}
	}
	if node.Kind != yaml.ScalarNode || node.Value == "" || onWeb(node.Value) {
		return nil
	}

	loc, err := index.Resolve(node.Value)
	if err != nil {
		return err
	}
	name := path.Join(folder, loc.Base())
	node.Tag = ""
	node.Value = (&url.URL{Path: strings.TrimPrefix(name, "rosdistro/")}).EscapedPath()

	data, err := m.read(ctx, loc)
	if errors.Is(err, fs.ErrNotExist) {
		return nil // another distribution may have no cache yet
	}
	m.Add(name, data)
	return err
}

var rosdistroKey = regexp.MustCompile(`(?m)^rosdistro_index_url:.*(\n[ \t]+\S.*)*`)

// Farm returns a URL at which containers can read the farm's index and its
// build files. The copy of the index names the given rosdistro index.
func (m *Mirror) Farm(ctx context.Context, farm *config.Farm, rosdistroURL string) (string, error) {
	readFrom, _ := farm.Settings.ReadFrom()
	location := source(&farm.Settings, "--index-url", readFrom, farm.Settings.IndexURL)
	if location != readFrom || onWeb(location) {
		return location, nil
	}

	for _, input := range farm.Inputs {
		if onWeb(input.Location) {
			continue
		}
		loc, err := fetch.Parse(input.Location)
		if err != nil {
			return "", err
		}
		data, err := m.read(ctx, loc)
		if err != nil {
			return "", err
		}
		m.Add(farmPath(loc.URL()), data)
	}

	name := farmPath(location)
	index := rosdistroKey.ReplaceAllLiteral(m.Files[name], []byte("rosdistro_index_url: "+rosdistroURL))
	return m.Add(name, index), nil
}

// farmPath keeps a file's whole path, so that relative references between the copies hold.
func farmPath(location string) string {
	if spec, ok := strings.CutPrefix(location, "git+"); ok {
		spec, _, _ = strings.Cut(spec, "?ref=")
		return path.Join("farm/git", spec[strings.LastIndex(spec, "//"):])
	}
	name, _ := url.PathUnescape(strings.TrimPrefix(location, "file://")) // Location.URL escaped it
	return path.Join("farm/disk", name)
}
