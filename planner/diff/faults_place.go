package diff

import (
	"slices"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/lint"
)

// placeOf returns the line at which the change brought a fault about.
func (r *reviewer) placeOf(u *update, f lint.Finding) diag.Pos {
	switch {
	case f.Repository == "":
		return u.aboutChange(f.Severity, f.Code).Pos
	case f.Package == "" && f.Code == lint.CouldNotCheck, f.Code == lint.LocalURL:
		return u.place(f.Repository, string(f.Section), "url")
	case f.Package == "" || u.released[f.Package]:
		return u.place(f.Repository, string(f.Section), "version")
	}

	// The package is untouched, so the change is to the rules, the platforms or the farm.
	key := f.Key
	if key == "" {
		key = f.Package
	}
	if slices.Contains(u.removed, key) {
		return u.place(u.old.Contents.Packages[key].Name, "release")
	}
	if len(f.Platforms) == 0 {
		return r.placeInRules(f.Pos, key)
	}
	return r.placeOnPlatform(u, f, key)
}

// placeInRules returns the line at which the rules differ below some keys, or else the given one.
func (r *reviewer) placeInRules(otherwise diag.Pos, keys ...string) diag.Pos {
	if pos, differs := r.after.RulesDifference(r.before, keys...); differs {
		return pos
	}
	return otherwise
}

func (r *reviewer) placeOnPlatform(u *update, f lint.Finding, key string) diag.Pos {
	platform := f.Platforms[0]
	if slices.Contains(u.old.Platforms(), platform) {
		anyOS := r.placeInRules(f.Pos, key)
		anyVersion := r.placeInRules(anyOS, key, platform.OS)
		return r.placeInRules(anyVersion, key, platform.OS, platform.Code)
	}

	if pos, differs := u.now.Difference(u.old, "release_platforms", platform.OS); differs {
		return pos
	}
	isOnPlatform := func(s *planner.Selection) bool {
		return s.On.Target.OS == platform.OS && s.On.Target.Code == platform.Code
	}
	if i := slices.IndexFunc(u.selections, isOnPlatform); i >= 0 {
		return u.selections[i].On.Pos
	}
	return f.Pos
}
