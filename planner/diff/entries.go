package diff

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/planner/lint"
)

// checkEndOfLife reports the edits of a distribution whose life had ended before the change.
func (u *update) checkEndOfLife() []Finding {
	if !u.old.EndOfLife {
		return nil
	}
	const message = "%s is end-of-life, but the change edits %s; make it in an active distribution instead"

	var findings []Finding
	for _, e := range u.edits {
		f := u.about(e.now.Name, u.place(e.now.Name), diag.Warning, endOfLife)
		f.Message = fmt.Sprintf(message, u.now.Name, "its entry "+e.now.Name)
		f.packages = slices.Concat(packagesOf(e.old), packagesOf(e.now))
		findings = append(findings, f)
	}
	if u.platformsDiffer() {
		pos, _ := u.now.Difference(u.old, "release_platforms")
		f := u.about("", pos, diag.Warning, endOfLife)
		f.Message = fmt.Sprintf(message, u.now.Name, "its release_platforms")
		findings = append(findings, f)
	}
	return findings
}

// checkReleases compares each package's release with its last one, which another entry may have held.
func (r *reviewer) checkReleases(u *update) []Finding {
	var findings []Finding
	for _, e := range u.edits {
		var lowered, moved []string
		for _, pkg := range u.releasedBy(e) {
			was := releaseOf(u.old, pkg)
			is := releaseOf(u.now, pkg)
			if was.version == "" {
				continue
			}
			if lint.IsOlder(is.version, was.version) && (r.after.Bare || builds(u.selections, pkg)) {
				lowered = append(lowered, pkg)
			}
			if is.url != was.url {
				moved = append(moved, pkg)
			}
		}

		if len(lowered) > 0 {
			findings = append(findings, u.downgrade(e, lowered))
		}
		if len(moved) > 0 {
			findings = append(findings, u.move(e, moved))
		}
	}
	return findings
}

func (u *update) downgrade(e entryEdit, packages []string) Finding {
	f := u.aboutRelease(e, packages, "version", diag.Warning, downgrade)
	old := releaseOf(u.old, packages[0]).version
	f.Message = fmt.Sprintf("%s goes down from %s to %s, which apt and dnf will not install over the higher version. "+
		"If %[2]s has been built, a rollback needs its packages removed from the farm's repositories and their "+
		"dependants rebuilt, and whoever has installed it must downgrade by hand; otherwise release the old code "+
		"under a higher version. A deliberate rollback passes with --accept downgrade",
		u.subject(e, packages), old, e.now.Release.Version)
	return f
}

func (u *update) move(e entryEdit, packages []string) Finding {
	f := u.aboutRelease(e, packages, "url", diag.Notice, changedURL)
	f.Message = fmt.Sprintf("the release of %s moves from %s to %s; make sure that its maintainers control the new place",
		u.subject(e, packages), releaseOf(u.old, packages[0]).url, e.now.Release.URL)
	return f
}

// aboutRelease starts a finding on a key of an entry's release, for some of its packages.
func (u *update) aboutRelease(e entryEdit, packages []string, key string, severity diag.Severity, code string) Finding {
	f := u.about(e.now.Name, u.place(e.now.Name, "release", key), severity, code)
	f.packages = packages
	if len(packages) == 1 {
		f.Package = packages[0]
	}
	return f
}

// subject names an entry, or the first of its packages if that comes from another one.
func (u *update) subject(e entryEdit, packages []string) string {
	if from := u.old.Contents.Packages[packages[0]].Name; from != e.now.Name {
		return fmt.Sprintf("%s (until now in %s)", packages[0], from)
	}
	return e.now.Name
}

// notes tells what changes in a bare index besides versions. In a farm, the jobs tell that.
func (r *reviewer) notes() []string {
	var notes []string
	for _, d := range r.before.Distributions {
		if r.after.CheckDistros([]string{d.Name}) != nil && d.Contents != nil {
			notes = append(notes, "the distribution "+d.Name+" is removed")
		}
	}
	for _, u := range r.updates {
		notes = append(notes, u.notes()...)
	}
	if r.rulesDiffer {
		notes = append(notes, "rosdep's rules change")
	}
	return notes
}

func (u *update) notes() []string {
	name := u.now.Name
	if len(u.old.Files) == 0 {
		return []string{"the distribution " + name + " is added"}
	}

	var notes []string
	if u.old.EndOfLife != u.now.EndOfLife {
		notes = append(notes, "the distribution_status of "+name+" changes")
	}
	if u.now.NoCache != "" && len(u.released) > 0 {
		notes = append(notes, name+" has no cache, so the builds of dependants are not counted")
	}
	if u.platformsDiffer() {
		edit := edit{path: "release_platforms", old: platformNames(u.old), now: platformNames(u.now)}
		notes = append(notes, name+": "+edit.brief())
	}
	for _, e := range u.edits {
		if parts := e.describe(); len(parts) > 0 {
			notes = append(notes, e.now.Name+" in "+name+": "+strings.Join(parts, ", "))
		}
	}
	return notes
}

func platformNames(d *config.Distribution) []string {
	var names []string
	for _, platform := range d.Platforms() {
		names = append(names, platform.String())
	}
	return names
}

// describe names the sections of an entry that differ, but for the release's version.
func (e entryEdit) describe() []string {
	old := e.old
	now := e.now
	var parts []string
	switch {
	case old.Release != nil && now.Release != nil:
		unversioned := *old.Release
		unversioned.Version = now.Release.Version
		parts = describeSection("release", &unversioned, now.Release)
	case versionOf(old) == versionOf(now):
		parts = describeSection("release", old.Release, now.Release)
	}
	parts = slices.Concat(parts, describeSection("source", old.Source, now.Source), describeSection("doc", old.Doc, now.Doc))
	return append(parts, inBrief(compareFields(old.Status, now.Status))...)
}

func versionOf(r *config.Repository) string {
	if r.Release == nil {
		return ""
	}
	return r.Release.Version
}

func describeSection[T any](name string, old, now *T) []string {
	switch {
	case reflect.DeepEqual(old, now):
		return nil
	case old == nil:
		return []string{name + " entry added"}
	case now == nil:
		return []string{name + " entry removed"}
	}

	var parts []string
	for _, e := range compareFields(old, now) {
		e.path = "/" + name + e.path
		parts = append(parts, name+" "+strings.TrimPrefix(e.brief(), name+" "))
	}
	return parts
}
