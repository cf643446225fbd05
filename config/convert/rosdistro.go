package convert

import (
	"fmt"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/internal/cachefile"
	"github.com/rosfarm/rosfarm/config/internal/doc"
	"github.com/rosfarm/rosfarm/config/manifest"
)

const seeREP143 = "\n# see REP 143: http://ros.org/reps/rep-0143.html"

// addRosdistro adds the rosdistro index and all that it refers to.
func (c *converter) addRosdistro(distributions []*config.Distribution) {
	entries := mapping()
	version := 3
	for _, d := range distributions {
		entries.Add(d.Name, c.addDistribution(d))
		if d.Type != "" || d.PythonVersion != "" {
			version = 4 // the first that has these keys
		}
	}

	index := mapping().Add("distributions", entries)
	c.addFile("index.yaml", "# ROS index file"+seeREP143, index.Typed("index", version))
}

// addDistribution adds a distribution's files, and returns its entry in the index.
func (c *converter) addDistribution(d *config.Distribution) *doc.Node {
	var paths []string
	for i, file := range d.Files {
		path := d.Name + "/distribution.yaml"
		if i > 0 {
			path = fmt.Sprintf("%s/overlay-%d.yaml", d.Name, i)
		}
		paths = append(paths, path)

		c.addFile(path, "# ROS distribution file"+seeREP143, c.distributionFile(d, file))
		c.addStacks(d, file)
	}

	entry := mapping()
	entry.Add("distribution", unlessEmpty(list(paths)))
	entry.AddText("distribution_cache", c.addCache(d))
	entry.AddText("distribution_type", d.Type)
	if d.PythonVersion != "" {
		entry.Add("python_version", unquoted(d.PythonVersion))
	}
	return entry
}

// addCache returns the new index's reference to a distribution's cache. One that
// is published in today's format stays where it is; any other is rewritten.
func (c *converter) addCache(d *config.Distribution) string {
	name := cachefile.Name(d.Name)
	if d.Cache == nil {
		if len(d.Contents.Packages) > 0 {
			c.warnf(d.Pos, `%s has no cache to convert (%s); build %s with "rosfarm cache update"`,
				d.Name, d.NoCache, name)
		}
		return name
	}

	source := d.Cache.Source
	isPublished := d.CacheLocation != nil && d.CacheLocation.Remote()
	if isPublished && source.TextOf("version") == "2" {
		return d.CacheLocation.URL()
	}

	contents := cachefile.Contents{
		Distro:       d.Name,
		Distribution: cachefile.Embedded(source),
		Manifests:    cachefile.Manifests(source, d.Cache.Manifests),
		Sources:      source.Get("source_repo_package_xmls"),
	}
	c.warnOfInvalidManifests(d, contents.Manifests)

	data, err := contents.Encode()
	if err != nil {
		c.diags.Errorf(d.Pos, "%v", err)
	}
	c.files[name] = data
	return name
}

// warnOfInvalidManifests only warns, since leaving them out would change the farm's jobs.
func (c *converter) warnOfInvalidManifests(d *config.Distribution, manifests map[string]string) {
	for pkg, xml := range manifests {
		if problems := manifest.Validate([]byte(xml)); len(problems) > 0 {
			c.warnf(d.Pos, "Python's catkin_pkg refuses the cached package.xml of %s: %s", pkg, problems[0].Message)
		}
	}
}
