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
		r := review{out: out, targets: d, verdicts: byTarget}
		r.writeSummary()
		r.writeRootCauses()
		for _, t := range d {
			r.writeChanges(t)
		}
		r.writeMaintainers()
	}
	return out.Flush()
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
	title := "Sync of " + first.Distro + " from " + first.stages[buildingStage].name
	if len(first.stages) == stagesOfASync {
		title += " to " + first.stages[testingStage].name
	}
	fmt.Fprintf(r.out, "# %s\n", phrase.Markdown(title))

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

		for _, c := range v.Criteria {
			if !c.Met {
				unmet = append(unmet, "- "+t.label()+", "+phrase.Markdown(c.Name+": "+c.Detail))
			}
		}
	}
	if len(unmet) > 0 {
		r.paragraph("These criteria are not met:")
		r.paragraph("%s", strings.Join(unmet, "\n"))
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
			jobs = append(jobs, link(t.platform(), t.binaryJobURL(f.Name)))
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

// binaryJobURL returns "" for a package without jobs.
func (t *Target) binaryJobURL(name string) string {
	jobs := t.byName[name].Jobs
	if len(jobs) == 0 {
		return ""
	}
	return strings.TrimRight(t.selection.Build.JenkinsURL, "/") + "/job/" + url.PathEscape(jobs[len(jobs)-1]) + "/"
}

func (r review) writeChanges(t *Target) {
	v := r.verdicts[t]
	r.paragraph("## Changes on %s", t.label())
	if v.Changes == nil {
		r.paragraph("The next stage is unknown. Pass `--against`, or list it in `status_page_repositories`.")
		return
	}
	if !t.hasNext() {
		r.paragraph("There is no index in %s yet, so all is new.", phrase.Markdown(t.stages[testingStage].name))
	}

	r.writeList(t, "Lost", v.Changes.Lost)
	r.writeList(t, "Downgraded", v.Changes.Downgraded)
	r.writeList(t, "Added", v.Changes.Added)
	r.writeList(t, "Updated", v.Changes.Updated)
	r.paragraph("Rebuilt without a new release: %s.", phrase.Count(v.Changes.Rebuilt, "package"))
	if len(v.Outdated) > 0 {
		r.paragraph("Not yet at their latest release: %s.", phrase.Markdown(strings.Join(v.Outdated, ", ")))
	}
}

func (r review) writeList(t *Target, title string, changes []Change) {
	if len(changes) == 0 {
		return
	}
	r.paragraph("### %s (%d)\n", title, len(changes))
	for _, c := range changes {
		page := ""
		if p := t.byName[c.Name]; p != nil {
			page = p.URL
		}
		fmt.Fprintf(r.out, "- %s: %s\n", link(c.Name, page), phrase.Markdown(t.describe(c)))
	}
}

// describe gives a change's releases, and why the package is lost if it is.
func (t *Target) describe(c Change) string {
	switch {
	case c.From == "":
		return c.To
	case c.To != "":
		return c.From + " → " + c.To
	case c.State == Unreleased:
		return c.From + "; it is no longer released"
	}

	p := t.byName[c.Name]
	switch {
	case p.State == Excluded:
		return c.From + "; it " + p.decision.Reason
	case p.BlockedBy != "":
		return c.From + "; a regression, blocked by " + p.BlockedBy
	default:
		return c.From + "; a regression, and a root cause"
	}
}

// writeMaintainers names those whom an announcement of the sync would thank.
func (r review) writeMaintainers() {
	var names []string
	for _, t := range r.targets {
		changes := r.verdicts[t].Changes
		if changes == nil {
			continue
		}
		for _, c := range slices.Concat(changes.Added, changes.Updated) {
			if c.State == Unreleased {
				continue
			}
			for _, person := range t.byName[c.Name].Maintainers {
				names = append(names, person.Name)
			}
		}
	}
	if len(names) == 0 {
		return
	}

	slices.Sort(names)
	r.paragraph("## Maintainers")
	r.paragraph("The added and updated packages come from %s.", phrase.Markdown(strings.Join(slices.Compact(names), "; ")))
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
