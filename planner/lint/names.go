package lint

import (
	"fmt"
	"regexp"
	"slices"

	"pault.ag/go/debian/version"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
)

// debName matches the names that dpkg takes.
var debName = regexp.MustCompile(`^[a-z0-9][a-z0-9+.-]+$`)

// byproducts returns the endings of the further packages that a build makes on a platform.
func byproducts(platform config.Target) []string {
	switch {
	case platform.Format() == "deb":
		return []string{"-dbgsym"}
	case platform.ResolvesWhenBuilding():
		return []string{"-debuginfo", "-debugsource", "-devel", "-runtime"}
	}
	return []string{"-debuginfo", "-debugsource"}
}

// checkNames reports the packages whose names cannot be used, or are in use.
func (j *judge) checkNames() {
	byOSName := map[string][]string{}
	for _, pkg := range j.packages {
		name := config.OSPackageName(j.distribution.Name, pkg)
		byOSName[name] = append(byOSName[name], pkg)
	}

	for _, pkg := range j.packages {
		name := config.OSPackageName(j.distribution.Name, pkg)
		j.checkDebName(pkg, name)
		j.checkKeyName(pkg, name)

		// Either may be the new one, so each is told of the other.
		for _, other := range byOSName[name] {
			if other != pkg {
				j.reportCollision(pkg, other, name)
			}
		}
		for _, ending := range j.endingsOf(pkg) {
			for _, other := range byOSName[name+ending] {
				j.reportCollision(other, pkg, name+ending)
			}
		}
	}
}

func (j *judge) endingsOf(pkg string) []string {
	var endings []string
	for _, platform := range j.builtOn[pkg] {
		endings = appendNew(endings, byproducts(platform)...)
	}
	return endings
}

func (j *judge) reportCollision(pkg, other, name string) {
	f := j.aboutPackage(pkg, diag.Error, NameCollision)
	f.Key = name
	j.report(f,
		fmt.Sprintf("%s and %s both make the OS package %s, so one replaces the other; rename one of them", pkg, other, name))
}

func (j *judge) checkDebName(pkg, name string) {
	isDeb := func(platform config.Target) bool { return platform.Format() == "deb" }
	if debName.MatchString(name) || !slices.ContainsFunc(j.builtOn[pkg], isDeb) {
		return
	}
	j.report(j.aboutPackage(pkg, diag.Error, invalidName),
		fmt.Sprintf("dpkg refuses %s, the name of %s's deb; rename the package, "+
			"with only small letters, digits and underscores", name, pkg))
}

// checkKeyName reports a package that is a rosdep key too. Rules that only lead
// to the package itself, as those of a private farm often do, are harmless.
func (j *judge) checkKeyName(pkg, name string) {
	rules := j.farm.Rosdep
	if rules == nil {
		return
	}
	pos, isKey := rules.Find(pkg)
	if !isKey {
		return
	}

	leadsToItself, leadsElsewhere := false, false
	for _, platform := range j.builtOn[pkg] {
		resolution := rules.Resolve(pkg, platform.OS, platform.Code)
		if resolution.Fault == "" && slices.Equal(resolution.Packages, []string{name}) {
			leadsToItself = true
		} else if rules.Overrides(pkg, platform.OS) {
			leadsElsewhere = true
		}
	}
	if leadsToItself && !leadsElsewhere {
		return
	}

	f := j.aboutPackage(pkg, diag.Warning, RosdepKeyName)
	f.Rule = pos
	j.report(f, fmt.Sprintf("the package %s is also a rosdep key (%s), so its dependants get that key's packages "+
		"and not %s wherever it has a rule; rename the package, or remove the key", pkg, pos, name))
}

// checkOverlays reports the packages that a later file releases in a lower version than an earlier one.
func (j *judge) checkOverlays() {
	d := j.distribution
	highest := map[string]*config.Repository{}
	for _, file := range d.Files[:len(d.Files)-1] {
		for _, r := range file.Repositories {
			if r.Release == nil {
				continue
			}
			for _, pkg := range r.Release.Packages {
				if highest[pkg] == nil || IsOlder(highest[pkg].Release.Version, r.Release.Version) {
					highest[pkg] = r
				}
			}
		}
	}

	for _, pkg := range j.packages {
		base := highest[pkg]
		own := d.Contents.Packages[pkg].Release.Version
		if base == nil || !IsOlder(own, base.Release.Version) {
			continue
		}
		j.report(j.aboutPackage(pkg, diag.Warning, overlayOlder),
			fmt.Sprintf("the overlay has %s %s, but apt prefers the base's %s (%s); "+
				"release a higher version, or pin the overlay's repository above priority 1000 wherever it is used",
				pkg, own, base.Release.Version, base.Pos))
	}
}

// IsOlder reports whether one release is below another in Debian's order.
// A version that cannot be parsed counts as the lowest.
func IsOlder(a, b string) bool {
	x, _ := version.Parse(a)
	y, _ := version.Parse(b)
	return version.Compare(x, y) < 0
}
