package sync

import (
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/planner/phrase"
)

// WriteAnnouncement writes, as Markdown, the post that tells a distribution's users of the sync that
// [Check] compared the stages for. It names each package once for all targets, and has no mail address.
func WriteAnnouncement(w io.Writer, verdicts []*Verdict) error {
	for _, v := range verdicts {
		if v.Changes == nil {
			return fmt.Errorf("%s: the stage that the sync replaces is unknown; "+
				"pass --against, or list it in status_page_repositories", v.Ref)
		}
	}
	return writeEach(w, verdicts, review.writeAnnouncement)
}

// news is what a sync does to one package on all targets.
type news struct {
	moves moves
	// platforms has the targets of each text that describes the releases.
	platforms map[string][]string
}

// section is the news of one effect, by the name of the deb or rpm.
type section map[string]*news

func (r review) section(e effect) section {
	all := section{}
	for _, t := range r.targets {
		for _, m := range r.verdicts[t].moves.told(e) {
			// Users notice neither a source package nor another build of the same release.
			if m.isSource || m.before.release() == m.after.release() {
				continue
			}
			if all[m.osName] == nil {
				all[m.osName] = &news{platforms: map[string][]string{}}
			}
			all[m.osName].add(m, t)
		}
	}
	return all
}

func (n *news) add(m move, t *Target) {
	releases := m.before.release() + m.after.release()
	if m.before.present() && m.after.present() {
		releases = m.before.release() + " → " + m.after.release()
	}
	if !slices.Contains(n.platforms[releases], t.platform()) { // two build files may share a target
		n.platforms[releases] = append(n.platforms[releases], t.platform())
	}
	n.moves = append(n.moves, m)
}

func (r review) writeAnnouncement() {
	additions := r.section(added)
	updates := r.section(updated)
	downgrades := r.section(downgraded)
	removals := r.section(lost)

	// What is new on one target and updated on another is no new package.
	for name, n := range additions {
		if update := updates[name]; update != nil {
			maps.Copy(update.platforms, n.platforms)
			delete(additions, name)
		}
	}

	var platforms []string
	for _, t := range r.targets {
		if !slices.Contains(platforms, t.platform()) {
			platforms = append(platforms, t.platform())
		}
	}

	first := r.targets[0]
	fmt.Fprintf(r.out, "# %s\n", phrase.Markdown("New packages for "+first.Distro+" in "+first.stages[nextStage].name))
	r.paragraph("This sync adds %s, updates %d and removes %d. It covers %s.",
		phrase.Count(len(additions), "package"), len(updates), len(removals), phrase.Markdown(strings.Join(platforms, ", ")))

	var all moves
	for _, s := range []struct {
		title string
		news  section
	}{{"Added", additions}, {"Updated", updates}, {"Downgraded", downgrades}, {"Removed", removals}} {
		if len(s.news) > 0 {
			r.paragraph("## %s (%d)\n", s.title, len(s.news))
		}
		for _, name := range slices.Sorted(maps.Keys(s.news)) {
			n := s.news[name]
			fmt.Fprintf(r.out, "- %s: %s\n", link(name, n.moves[0].page()), phrase.Markdown(n.describe(len(platforms))))
			all = append(all, n.moves...)
		}
	}

	if names := all.maintainers(); len(names) > 0 {
		r.paragraph("## Maintainers")
		r.paragraph("Thanks to the maintainers of these packages:\n")
		for _, name := range names {
			fmt.Fprintf(r.out, "- %s\n", phrase.Markdown(name))
		}
	}
}

// describe gives the releases, and the targets of those that do not hold for all.
func (n *news) describe(allTargets int) string {
	var parts []string
	for _, releases := range slices.Sorted(maps.Keys(n.platforms)) {
		if on := n.platforms[releases]; len(on) < allTargets {
			releases += " (on " + strings.Join(on, ", ") + ")"
		}
		parts = append(parts, releases)
	}
	return strings.Join(parts, "; ")
}

// mailAddress matches an address, with any brackets around it and a comma after it.
var mailAddress = regexp.MustCompile(`<[^<>]*@[^<>]*>,?|\S+@\S+`)

// maintainers returns the sorted names of those who look after the packages, without
// addresses. The index names those of a package whose manifest the cache no longer has.
func (all moves) maintainers() []string {
	var written []string
	for _, m := range all {
		switch {
		case m.owner != nil && len(m.owner.Maintainers) > 0:
			for _, person := range m.owner.Maintainers {
				written = append(written, person.Name)
			}
		case m.after.present():
			written = append(written, m.after.offer.Entry.Maintainer)
		default:
			written = append(written, m.before.offer.Entry.Maintainer)
		}
	}
	slices.Sort(written)

	var names []string
	for _, text := range slices.Compact(written) {
		for _, part := range mailAddress.Split(text, -1) {
			if name := strings.Join(strings.Fields(part), " "); name != "" {
				names = append(names, name)
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}
