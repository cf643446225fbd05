package convert

import (
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

const (
	stacksComment    = "# The versions, tags and variants of a stack-based distribution, with all variables expanded."
	whitelistComment = "# The stacks of one variant. Use: repository_whitelist: !include THIS_FILE"
)

// addStacks records what a stack-based file says beyond its source entries.
func (c *converter) addStacks(d *config.Distribution, f *config.DistributionFile) {
	stacks := mapping()
	for _, r := range f.Repositories {
		if r.Stack != nil {
			stacks.Add(r.Name, stackEntry(r.Stack))
		}
	}
	variants := mapping()
	for _, v := range f.Variants {
		variants.Add(v.Name, variantEntry(v))
	}
	if len(stacks.Items) == 0 && len(variants.Items) == 0 {
		return
	}

	file := mapping()
	file.Add("stacks", stacks)
	file.Add("variants", variants)

	path := d.Name + "/stacks.yaml"
	c.addFile(path, stacksComment, file.Typed("stacks", 1))
	c.warnf(f.Pos,
		"stack versions, release tags and variants have no place in a distribution file; they are in %s", path)
}

func stackEntry(s *config.Stack) *doc.Node {
	entry := mapping()
	entry.AddText("version", s.Version)
	entry.AddText("repo", s.Repo)
	entry.AddText("writable_url", s.WritableURL)
	entry.AddText("release_url", s.ReleaseURL)
	entry.AddText("release_tag", s.ReleaseTag)
	entry.AddText("distro_url", s.DistroURL)
	entry.AddText("distro_tag", s.DistroTag)
	return entry
}

func variantEntry(v config.Variant) *doc.Node {
	entry := mapping()
	entry.Add("extends", unlessEmpty(list(v.Extends)))
	entry.Add("stacks", list(v.Stacks))
	return entry
}

// addWhitelists adds the list of stacks of each wanted variant.
func (c *converter) addWhitelists(distributions []*config.Distribution, wanted []string) {
	var known []string
	for _, d := range distributions {
		for _, f := range d.Files {
			for _, v := range f.Variants {
				known = append(known, v.Name)
				if slices.Contains(wanted, v.Name) && isPlainName(v.Name) {
					c.addFile(d.Name+"/"+v.Name+"-whitelist.yaml", whitelistComment, list(v.Stacks))
				}
			}
		}
	}

	if err := diag.Unknown("variant", wanted, known); err != nil {
		c.diags.Errorf(diag.Pos{}, "%v", err)
	}
}
