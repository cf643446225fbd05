// Package cachefile writes rosdistro's cache format, version 2.
package cachefile

import (
	"bytes"
	"compress/gzip"

	"github.com/rosfarm/rosfarm/config/internal/doc"
	"github.com/rosfarm/rosfarm/config/manifest"
)

// HashKey holds the [doc.Digest] of the distribution that the cache was built
// from. Python's rosdistro passes over a key that it does not know.
const HashKey = "distribution_hash"

// Name returns the customary file name of a distribution's cache.
func Name(distro string) string {
	return distro + "-cache.yaml.gz"
}

// Embed returns a copy of distribution files to put in a cache. A cache is
// published, so the copy has no secrets.
func Embed(files []*doc.Node) *doc.Node {
	list := &doc.Node{Kind: doc.List, Items: files}
	return list.Redacted()
}

// Embedded returns a copy of the list of distribution files in a cache.
func Embedded(cache *doc.Node) *doc.Node {
	files := cache.Get("distribution_file")
	switch {
	case files == nil:
		return Embed(nil)
	case files.Is(doc.List):
		return Embed(files.Items)
	}
	// Older caches hold one file instead of a list.
	return Embed([]*doc.Node{files})
}

// Manifests returns the compact text of each of a cache's manifests that is among the parsed ones.
func Manifests(cache *doc.Node, parsed map[string]*manifest.Manifest) map[string]string {
	texts := map[string]string{}
	for name, xml := range cache.Get("release_package_xmls").Pairs {
		if parsed[name.Text] == nil {
			continue
		}
		// What could be parsed can be compacted.
		texts[name.Text], _ = manifest.Compact([]byte(xml.Text))
	}
	return texts
}

// Contents is what a cache holds.
type Contents struct {
	Distro string
	// Hash is the value of [HashKey]. It may be empty.
	Hash string
	// Distribution is a list of files.
	Distribution *doc.Node
	// Manifests maps the names of released packages to the text of their package.xml.
	Manifests map[string]string
	// Sources is source_repo_package_xmls. It may be nil.
	Sources *doc.Node
}

// Encode returns the gzip file. Equal contents give equal bytes.
func (c Contents) Encode() ([]byte, error) {
	text, err := c.Text()
	if err != nil {
		return nil, err
	}
	return Compress(text)
}

// Text returns the file as plain YAML.
func (c Contents) Text() ([]byte, error) {
	root := c.Distribution.New(doc.Mapping)

	manifests := root.New(doc.Mapping)
	for name, xml := range c.Manifests {
		manifests.AddText(name, xml)
	}
	sources := c.Sources
	if !sources.Is(doc.Mapping) {
		sources = root.New(doc.Mapping)
	}

	root.AddText("type", "cache")
	root.Add("version", root.NewPlain("2"))
	root.AddText("name", c.Distro)
	root.AddText(HashKey, c.Hash)
	root.Add("distribution_file", c.Distribution)
	root.Add("release_package_xmls", manifests)
	root.Add("source_repo_package_xmls", sources)
	return doc.Encode(root)
}

// Compress returns text as a gzip file, whose header has no time.
func Compress(text []byte) ([]byte, error) {
	var compressed bytes.Buffer
	writer := gzip.NewWriter(&compressed)
	if _, err := writer.Write(text); err != nil {
		return nil, err
	}
	if err := writer.Close(); err != nil {
		return nil, err
	}
	return compressed.Bytes(), nil
}
