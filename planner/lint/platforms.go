package lint

import (
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
)

// checkPlatforms warns of the source, doc and ci targets that are on none of a
// distribution's release platforms, which is usually a typo. Release targets
// are checked when the farm is loaded.
func (c *checker) checkPlatforms(d *config.Distribution) {
	platforms := releasePlatforms(d)
	if len(platforms) == 0 {
		return // it releases nothing, or its files were not read
	}

	for _, b := range d.Builds {
		if b.Kind == config.Release {
			continue
		}
		for _, t := range b.Targets {
			platform := t.Target.OS + " " + t.Target.Code
			if !slices.Contains(platforms, platform) {
				c.Warnf("release-platform", t.Pos, "the %s target %s is not among the release_platforms of %s%s",
					b.Kind, platform, d.Name, diag.Suggest(platform, platforms))
			}
		}
	}
}

// releasePlatforms returns those of all the distribution's files, as "ubuntu noble".
func releasePlatforms(d *config.Distribution) []string {
	var platforms []string
	for _, f := range d.Files {
		for os, codes := range f.Platforms {
			for _, code := range codes {
				platforms = append(platforms, os+" "+code)
			}
		}
	}
	slices.Sort(platforms)
	return platforms
}
