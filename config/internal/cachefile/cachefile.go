// Package cachefile writes rosdistro's cache format, version 2.
package cachefile

import (
	"bytes"
	"compress/gzip"
	"errors"

	"github.com/rosfarm/rosfarm/config/internal/doc"
	"github.com/rosfarm/rosfarm/config/manifest"
)

// HashKey holds the [doc.Digest] of the distribution that the cache was built
// from. Python's rosdistro passes over a key that it does not know.
const HashKey = "distribution_hash"

// Name returns the customary file name of a distribution's cache.
func Name(distro string) string { return distro + "-cache.yaml.gz" }

// Embed returns a copy of distribution files to put in a cache. A cache is
// published, so the copy has no secrets.
func Embed(files []*doc.Node) *doc.Node { return (&doc.Node{Kind: doc.List, Items: files}).Redacted() }

// Embedded returns the list of distribution files in a cache.
func Embedded(cache *doc.Node) *doc.Node {
	switch n := cache.Get("distribution_file"); {
	case n == nil:
		return Embed(nil)
	case n.Is(doc.List):
		return Embed(n.Items)
	default:
		return Embed([]*doc.Node{n})
	}
}

// Manifests returns the compact text of each of a cache's manifests that is among the parsed ones.
func Manifests(cache *doc.Node, parsed map[string]*manifest.Manifest) map[string]string {
	texts := map[string]string{}
	for name, xml := range cache.Get("release_package_xmls").Pairs {
		if parsed[name.Text] != nil {
			texts[name.Text], _ = manifest.Compact([]byte(xml.Text)) // it has been parsed before
		}
	}
	return texts
}

// Contents is what a cache holds.
type Contents struct {
	Distro, Hash string
	// Distribution is a list of files. Sources is source_repo_package_xmls, and may be nil.
	Distribution, Sources *doc.Node
	Manifests             map[string]string
}

// Encode returns the gzip file. Equal contents give equal bytes.
func (c Contents) Encode() ([]byte, error) {
	root := c.Distribution.New(doc.Mapping)
	manifests, sources := root.New(doc.Mapping), c.Sources
	for name, xml := range c.Manifests {
		manifests.AddText(name, xml)
	}
	if !sources.Is(doc.Mapping) {
		sources = root.New(doc.Mapping)
	}
	root.AddText("type", "cache").Add("version", root.NewPlain("2")).AddText("name", c.Distro).AddText(HashKey, c.Hash).
		Add("distribution_file", c.Distribution).Add("release_package_xmls", manifests).Add("source_repo_package_xmls", sources)
	text, err := doc.Encode(root)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, err = w.Write(text)
	err = errors.Join(err, w.Close())
	return out.Bytes(), err
}
