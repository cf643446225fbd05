package sync

import (
	"bufio"
	"fmt"
	"io"
	"net/url"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/planner/phrase"
)

// review is the report on the sync of one distribution, while it is being written.
type review struct {
	out      io.Writer
	targets  distribution
	verdicts map[*Target]*Verdict
}

// WriteReview writes what [Check] returned as Markdown, for the person who decides on
// the sync. The check should have had [Options.Review].
func WriteReview(w io.Writer, verdicts []*Verdict) error {
	return writeEach(w, verdicts, func(r review) {
		r.writeSummary()
		r.writeSafeguards()
		r.writeRootCauses()
		for _, t := range r.targets {
			r.writeChanges(t)
		}
		r.writeMaintainers()
	})
}

// writeEach writes a document on each distribution.
func writeEach(w io.Writer, verdicts []*Verdict, write func(review)) error {
	var targets []*Target
	byTarget := map[*Target]*Verdict{}
	for _, v := range verdicts {
		targets = append(targets, v.target)
		byTarget[v.target] = v
	}

	out := bufio.NewWriter(w)
	for i, d := range byDistribution(targets) {
		if i > 0 {
			fmt.Fprintln(out)
		}
		write(review{out: out, targets: d, verdicts: byTarget})
	}
	return out.Flush()
}

// told returns the moves of all targets that have an effect.
func (r review) told(e effect) moves {
	var all moves
	for _, t := range r.targets {
		all = append(all, r.verdicts[t].moves.told(e)...)
	}
	return all
}

// count returns how many different packages have an effect on any target.
func (r review) count(e effect) int {
	labels := r.told(e).labels()
	slices.Sort(labels)
	return len(slices.Compact(labels))
}

// paragraph writes Markdown after an empty line.
func (r review) paragraph(format string, args ...any) {
	fmt.Fprintf(r.out, "\n"+format+"\n", args...)
}

// row writes cells of Markdown.
func (r review) row(cells ...string) {
	fmt.Fprintf(r.out, "| %s |\n", strings.Join(cells, " | "))
}

func (r review) tableHead(headings ...string) {
	fmt.Fprintln(r.out)
	r.row(headings...)
	fmt.Fprintln(r.out, strings.Repeat("|---", len(headings))+"|")
}

func (r review) writeSummary() {
	first := r.targets[0]
	title := "Sync of " + first.Distro + " from " + first.stages[firstStage].name
	if len(first.stages) == stagesOfASync {
		title += " to " + first.stages[nextStage].name
	}
	fmt.Fprintf(r.out, "# %s\n", phrase.Markdown(title))

	allMet := !slices.ContainsFunc(r.targets, func(t *Target) bool { return !r.verdicts[t].Met })
	r.paragraph("**%s is %s.**", phrase.Markdown(first.Distro), headline(allMet, r.count(lost), r.count(downgraded)))

	var unmet []string
	r.tableHead("Target", "Criteria", "Present", "Root causes", "Added", "Updated", "Downgraded", "Lost")
	for _, t := range r.targets {
		v := r.verdicts[t]
		outcome := "met"
		if !v.Met {
			outcome = "**not met**"
		}
		cells := []string{t.label(), outcome, fmt.Sprintf("%d of %d", v.Present, v.Planned), fmt.Sprint(len(v.RootCauses))}
		r.row(append(cells, v.Changes.counts()...)...)
		unmet = append(unmet, t.items(v.unmet())...)
	}
	r.writeItems("These criteria are not met:", unmet)
}

// writeSafeguards tells the person who syncs to main what would stop an automatic sync, where the verdicts do not.
func (r review) writeSafeguards() {
	var unmet []string
	for _, t := range r.targets {
		v := r.verdicts[t]
		if v.toMain && v.Changes != nil {
			isTold := func(c Criterion) bool { return slices.Contains(v.Criteria, c) }
			unmet = append(unmet, t.items(slices.DeleteFunc(unmetOf(v.safeguards()), isTold))...)
		}
	}
	r.writeItems("An automatic sync would be refused for these reasons:", unmet)
}

// items returns a target's criteria as those of a list.
func (t *Target) items(criteria []Criterion) []string {
	var items []string
	for _, c := range criteria {
		items = append(items, "- "+t.label()+", "+phrase.Markdown(c.describe()))
	}
	return items
}

func (r review) writeItems(introduction string, items []string) {
	if len(items) > 0 {
		r.paragraph("%s\n\n%s", introduction, strings.Join(items, "\n"))
	}
}

// counts returns the cells of the summary. They are unknown for nil.
func (c *Changes) counts() []string {
	if c == nil {
		return []string{"?", "?", "?", "?"}
	}
	var cells []string
	for _, list := range [][]Change{c.Added, c.Updated, c.Downgraded, c.Lost} {
		cells = append(cells, fmt.Sprint(len(list)))
	}
	return cells
}

// platform names a target without colons, between which a forum would look for an emoji.
func (t *Target) platform() string { return strings.ReplaceAll(t.Target.String(), ":", " ") }

// label names a target and its build file in Markdown.
func (t *Target) label() string { return phrase.Markdown(t.platform() + " (" + t.Build + ")") }

func (r review) writeRootCauses() {
	r.paragraph("## Root causes")
	if !slices.ContainsFunc(r.targets, func(t *Target) bool { return len(t.RootCauses) > 0 }) {
		r.paragraph("No planned package is missing.")
		return
	}

	r.paragraph("These packages are missing, and wait for no other. A build may still be running, so look at its job first.")
	if n := r.targets.unchecked(); n > 0 {
		r.paragraph("The filters left out %s, on which they may build.", phrase.Count(n, "target"))
	}
	remedies := r.targets.remedies()
	r.writeFailures("To roll back", "They are missing on every target that plans them.",
		remedies.rollBack, r.targets.rollBackAdvice)
	r.writeFailures("To blacklist", "They build on other targets.",
		remedies.blacklist, r.targets.blacklistAdvice)
	r.writeFailures("Not being built", "The farm has no enabled job for them.",
		remedies.stopped, (*failure).whyStopped)
	r.writeFailures("On their way", "They have been built since the last sync to testing.",
		remedies.underWay, func(*failure) string { return "wait for the next sync to testing" })
}

func (r review) writeFailures(title, explanation string, failures []*failure, advise func(*failure) string) {
	if len(failures) == 0 {
		return
	}
	r.paragraph("### %s (%d)", title, len(failures))
	r.paragraph("%s", explanation)

	r.tableHead("Package", "Release", "Blocks", "Missing on", "Maintainers", "Advice")
	for _, f := range failures {
		var jobs []string
		for _, t := range f.on {
			jobs = append(jobs, t.linkToNextJob(t.platform(), t.byName[f.Name]))
		}
		r.row(
			link(f.Name, f.URL),
			phrase.Markdown(f.Version),
			fmt.Sprint(f.blocks),
			strings.Join(jobs, ", "),
			phrase.Markdown(strings.Join(f.contacts(), "; ")),
			phrase.Markdown(advise(f)),
		)
	}
}

// linkToNextJob returns text as a link to the job that has to succeed next for a package, and says why that one.
func (t *Target) linkToNextJob(text string, p *Package) string {
	next := t.nextJobOf(p)
	if next.why == "" {
		return link(text, next.url)
	}
	return link(text, next.url) + " (" + next.why + ")"
}

func (r review) writeChanges(t *Target) {
	v := r.verdicts[t]
	r.paragraph("## Changes on %s", t.label())
	if v.Changes == nil {
		r.paragraph("The next stage is unknown. Pass `--against`, or list it in `status_page_repositories`.")
		return
	}
	if !t.hasNext() {
		r.paragraph("There is no index in %s yet, so all is new.", phrase.Markdown(t.stages[nextStage].name))
	}

	r.writeList("Lost", v.moves.told(lost))
	r.writeList("Downgraded", v.moves.told(downgraded))
	r.writeList("Added", v.moves.told(added))
	r.writeList("Updated", v.moves.told(updated))
	r.paragraph("Rebuilt without a new release: %s.", phrase.Count(v.Changes.Rebuilt, "package"))

	var lower, higher []string
	for _, name := range v.Outdated {
		p := t.byName[name]
		if p.binaries[firstStage].position == ahead {
			higher = append(higher, t.linkToNextJob(name, p))
		} else {
			lower = append(lower, t.linkToNextJob(name, p))
		}
	}
	if len(lower) > 0 {
		r.paragraph("Not yet at their latest release: %s.", strings.Join(lower, ", "))
	}
	if len(higher) > 0 {
		r.paragraph("Higher than their release: %s.", strings.Join(higher, ", "))
	}
}

func (r review) writeList(title string, list moves) {
	if len(list) == 0 {
		return
	}
	r.paragraph("### %s (%d)\n", title, len(list))
	for _, m := range list {
		name := link(m.change().Name, m.page())
		if m.isSource {
			name += " (source package)"
		}
		fmt.Fprintf(r.out, "- %s: %s\n", name, phrase.Markdown(m.describe()))
	}
}

// page returns the address of the package's code, or "".
func (m move) page() string {
	if m.owner == nil {
		return ""
	}
	return m.owner.URL
}

// describe gives the releases, and why the package is lost if it is.
func (m move) describe() string {
	c := m.change()
	switch {
	case m.effect == added:
		return c.To
	case m.effect != lost:
		return c.From + " → " + c.To
	case m.owner == nil:
		return c.From + "; it is no longer released"
	case !m.owner.planned():
		return c.From + "; it " + m.owner.decision.Reason
	case !m.isReleased():
		return c.From + "; the build of " + m.owner.Name + " no longer makes it"
	case m.isSource:
		return c.From + "; its source job has to succeed"
	case m.owner.BlockedBy != "":
		return c.From + "; a regression, blocked by " + m.owner.BlockedBy
	default:
		return c.From + "; a regression, and a root cause"
	}
}

// writeMaintainers names those whom an announcement of the sync would thank.
func (r review) writeMaintainers() {
	names := slices.Concat(r.told(added), r.told(updated)).maintainers()
	if len(names) > 0 {
		r.paragraph("## Maintainers")
		r.paragraph("The added and updated packages come from %s.", phrase.Markdown(strings.Join(names, "; ")))
	}
}

// linkEscaper encodes what a parsed URL may keep, and would end a link or a table's cell.
var linkEscaper = strings.NewReplacer(
	" ", "%20", "(", "%28", ")", "%29", "<", "%3C", ">", "%3E", "|", "%7C", `\`, "%5C", "`", "%60",
)

// link returns text as Markdown, which leads to an address if that is one of the web.
func link(text, address string) string {
	parsed, err := url.Parse(address)
	if err != nil || (parsed.Scheme != "http" && parsed.Scheme != "https") {
		return phrase.Markdown(text)
	}
	return "[" + phrase.Markdown(text) + "](" + linkEscaper.Replace(parsed.String()) + ")"
}
