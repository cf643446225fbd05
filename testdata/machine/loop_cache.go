package machine

import (
	"archive/tar"
	"compress/gzip"
	"io"
	"strings"

	"gopkg.in/yaml.v3"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

const cachePath = cacheFolder + "test-cache.yaml.gz"

func archivePath(r release) string {
	return archivesFolder + r.repository + "-" + r.version() + ".tar"
}

// publishArchive serves a release's archive, with what its flaw leaves of it.
func (w *loop) publishArchive(r release) {
	if w.flaws[r] == unfetchable {
		return
	}

	var archive strings.Builder
	writer := tar.NewWriter(&archive)
	for _, pkg := range r.packages() {
		name := pkg + "/package.xml"
		if w.flaws[r].hides(r, pkg) {
			name = pkg + "/package.xml.orig"
		}
		manifest := r.manifest(pkg)
		ft.OK(w.test, writer.WriteHeader(&tar.Header{Name: name, Mode: 0o644, Size: int64(len(manifest))}))
		ft.Must(io.WriteString(writer, manifest))(w.test)
	}
	ft.OK(w.test, writer.Close())
	w.host.put(archivePath(r), archive.String())
}

// publishedCache is a cache as the agents read it. Its maps are never changed.
type publishedCache struct {
	releases  catalogue
	manifests map[string]bool
	// cutOff says that the host has lost the end of the file.
	cutOff bool
}

// offers returns the release of a package that the agents build.
func (c publishedCache) offers(pkg string) (r release, offered bool) {
	r, released := c.releases.releaseOf(pkg)
	return r, released && c.manifests[pkg] && !c.cutOff
}

type cacheYAML struct {
	Distributions []struct {
		Repositories map[string]struct {
			Release struct{ Version string }
		}
	} `yaml:"distribution_file"`
	Manifests map[string]string `yaml:"release_package_xmls"`
}

// readCache reads a cache without rosfarm's help.
func (w *loop) readCache(compressed string) publishedCache {
	var file cacheYAML
	text := ft.Must(gzip.NewReader(strings.NewReader(compressed)))(w.test)
	ft.OK(w.test, yaml.NewDecoder(text).Decode(&file))

	cache := publishedCache{releases: catalogue{}, manifests: map[string]bool{}}
	for name, entry := range file.Distributions[0].Repositories {
		for _, r := range w.history[name] {
			if r.version() == entry.Release.Version {
				cache.releases[name] = r
			}
		}
	}
	for pkg, manifest := range file.Manifests {
		r, released := cache.releases.releaseOf(pkg)
		if !released || !strings.Contains(manifest, ">"+r.upstreamVersion()+"<") {
			w.failf("the cache has a manifest of %s that is not of its release", pkg)
		}
		cache.manifests[pkg] = true
	}
	return cache
}

// publishCache takes the upload of the cache job, which must make nothing worse.
func (w *loop) publishCache(compressed string) {
	before := w.farm.cache
	after := w.readCache(compressed)
	if len(after.manifests) == 0 {
		w.failf("the cache job published a cache without manifests")
	}

	for _, pkg := range w.farm.released.packages() {
		r := w.farm.released[repositoryOf(pkg)]
		_, had := before.offers(pkg)
		isLeftOut := w.flaws[r] == lacksFirst && w.flaws[r].hides(r, pkg)
		if had && !after.manifests[pkg] && !isLeftOut {
			w.failf("the new cache has lost the manifest of %s", pkg)
		}
		w.reachIf(!after.manifests[pkg], aCacheWithAGap)
		w.reachIf(after.manifests[pkg] && after.releases[r.repository] != r, aCacheWithAnEarlierRelease)
	}
	w.reachIf(before.cutOff, aCacheRepaired)

	w.farm.cache = after
	w.host.put(cachePath, compressed)
}

// cutOffCache damages the published cache.
func (w *loop) cutOffCache() {
	w.t.Logf("the published cache is cut off")
	whole := w.host.snapshot()[cachePath]
	w.host.put(cachePath, whole[:min(len(whole), 100)])
	w.farm.cache.cutOff = true
}
