// Package rosdep reads rosdep's rules (REP 111), and picks among them as rosdep does.
//
// A rule file maps a key, such as boost, to a rule for each OS. A rule names the
// OS's packages, perhaps for each of its versions, or under an installer such as
// pip. Of several files, the first that gives a key a rule for an OS wins. The
// packages of a ROS distribution count as one more file, after all the others.
package rosdep

import (
	"maps"
	"slices"
	"strconv"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// wildcard stands for every OS or version that has no rule of its own.
const wildcard = "*"

// Rules are the merged files.
type Rules struct {
	// Sources are the files as they were parsed.
	Sources []*doc.Node
	// keys holds a mapping from OS to rule for each key.
	keys map[string]*rule
}

// rule is a list of packages, a null, or a mapping of further rules.
type rule struct {
	pos      diag.Pos
	isNull   bool
	packages []string
	// under is nil unless the rule is a mapping.
	under map[string]*rule
}

// Resolution is what the rules make of a key on one platform.
type Resolution struct {
	// Packages are those that Installer would install. There may be none.
	Packages  []string
	Installer string
	// Fault says why a release cannot depend on the key there. It is empty if it can.
	Fault string
	// Pos is the rule that decided, or else the key. It is zero for an unknown key.
	Pos diag.Pos
}

// Keys returns all the keys, sorted.
func (r *Rules) Keys() []string {
	return slices.Sorted(maps.Keys(r.keys))
}

// Find returns where a key is first given, and whether it is.
func (r *Rules) Find(key string) (diag.Pos, bool) {
	found := r.keys[key]
	if found == nil {
		return diag.Pos{}, false
	}
	return found.pos, true
}

// Overrides reports whether a key has a rule for that very OS, which then wins
// over a released package of the same name.
func (r *Rules) Overrides(key, os string) bool {
	return r.keys[key] != nil && r.keys[key].under[os] != nil
}

// Resolve picks a key's rule for a version of ubuntu, debian, rhel or fedora.
func (r *Rules) Resolve(key, os, version string) Resolution {
	byOS := r.keys[key]
	if byOS == nil {
		return Resolution{Fault: "rosdep has no such key"}
	}
	chosen := byOS.ownOrWildcard(os)
	if chosen == nil {
		return Resolution{Fault: "it has no rosdep rule for that OS", Pos: byOS.pos}
	}

	native, known := installers(os, version)
	installer := chosen.installer(known)
	if installer == "" && chosen.under != nil {
		byVersion := chosen
		chosen = byVersion.ownOrWildcard(version)
		if chosen == nil {
			return Resolution{Fault: "it has rosdep rules only for other versions of that OS", Pos: byVersion.pos}
		}
		installer = chosen.installer(known)
	}
	if installer == "" {
		return chosen.resolution(native, native)
	}
	return chosen.under[installer].resolution(installer, native)
}

// ownOrWildcard does not fall back from a null.
func (r *rule) ownOrWildcard(name string) *rule {
	if own := r.under[name]; own != nil {
		return own
	}
	return r.under[wildcard]
}

// installer returns the first of the known installers that the rule names, or "".
func (r *rule) installer(known []string) string {
	for _, name := range known {
		if r.under[name] != nil {
			return name
		}
	}
	return ""
}

func (r *rule) resolution(installer, native string) Resolution {
	if r.isNull {
		return Resolution{Fault: "its rosdep rule is null there", Pos: r.pos}
	}

	resolved := Resolution{Packages: r.packages, Installer: installer, Pos: r.pos}
	if list := r.under["packages"]; list != nil {
		resolved.Packages = list.packages
	}
	if installer != native {
		resolved.Fault = "its rosdep rule is for " + installer + ", which a released package cannot depend on"
	}
	return resolved
}

// The installers that rosdep looks for in a rule, in its order.
var (
	debInstallers = []string{"apt", "pip", "gem", "npm", "source"}
	rpmInstallers = []string{"pip", "dnf", "yum", "source"}
)

// firstWithDNF gives the version in which each OS left yum.
var firstWithDNF = map[string]int{"rhel": 8, "fedora": 22}

// installers returns a platform's own installer, and all that rosdep knows there.
func installers(os, version string) (native string, known []string) {
	first, isRPM := firstWithDNF[os]
	if !isRPM {
		return "apt", debInstallers
	}
	if number, _ := strconv.Atoi(version); number < first {
		return "yum", rpmInstallers
	}
	return "dnf", rpmInstallers
}
