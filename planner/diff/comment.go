package diff

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/planner/phrase"
)

const (
	// commentLimit is the most that GitHub takes in one comment, less some room for the poster's own text.
	commentLimit = 65536 - 1536
	// fewestNames is where a comment stops shortening its lists, and starts leaving lines out.
	fewestNames = 5
	// fewestLines is where it stops leaving out other lines, and starts on the findings.
	fewestLines = 10
	// longestWord bounds a word in a comment, in characters. A stranger may write one of any length.
	longestWord = 300
	// longestText bounds a message likewise.
	longestText = 4000

	commentTitle = "### Build farm changes\n\n"
)

// commentSize bounds the lists of a comment.
type commentSize struct {
	names    int
	lines    int
	findings int
}

// Markdown returns the difference as a pull request's comment. Where that would be too
// long for GitHub, its lists get shorter, and then fewer. The findings are the last to go.
func (d *Diff) Markdown() string {
	groups := acrossTargets(d.Groups)
	size := commentSize{names: 1000, lines: 1000, findings: 500}
	for {
		text := d.markdown(groups, size)
		switch {
		case len(text) <= commentLimit:
			return text
		case size.names > fewestNames:
			size.names /= 2
		case size.lines > fewestLines || size.findings == 1 && size.lines > 0:
			size.lines /= 2
		default:
			size.findings = size.findings * 3 / 4
		}
	}
}

func (d *Diff) markdown(groups []*Group, size commentSize) string {
	const versionsHeader = "| Repository | Distribution | Old | New | Builds |\n|---|---|---|---|--:|\n"
	findingLine := func(f Finding) string { return f.markdown(size.names) }
	dependenciesLine := func(c Dependencies) string {
		return "- " + code(c.Package) + " in " + inline(c.Distro) + " " + c.describe(code, size.names)
	}
	groupLine := func(g *Group) string {
		return "- **" + inline(g.sentence()) + ":** " + formatList(g.Names, code, size.names)
	}
	noteLine := func(note string) string { return "- " + inline(note) }

	text := commentTitle + "**" + d.Verdict() + "**\n" + section("", d.Findings, findingLine, size.findings)
	if len(d.Skipped) > 0 {
		text += "\nChecks skipped: " + inline(strings.Join(d.Skipped, "; ")) + ".\n"
	}
	return text +
		section("#### Dependencies\n\n", d.Dependencies, dependenciesLine, size.lines) +
		section("#### Builds\n\n"+versionsHeader, d.Versions, Version.markdown, size.lines) +
		section("#### Jobs\n\n", groups, groupLine, size.lines) +
		section("#### Other changes\n\n", d.Notes, noteLine, size.lines) +
		"\n" + d.summary() + "\n"
}

// Unreviewed returns the comment on a change that has errors, and so cannot be reviewed.
func Unreviewed(errs []diag.Diagnostic) string {
	line := func(d diag.Diagnostic) string { return "- " + inline(d.Error()) }
	for limit := fewestLines; ; limit /= 2 {
		text := commentTitle + "**The change cannot be reviewed.**\n" + section("", errs, line, limit)
		if len(text) <= commentLimit {
			return text
		}
	}
}

// section returns a line for each of the first items, and counts the rest.
func section[T any](header string, items []T, line func(T) string, limit int) string {
	if len(items) == 0 {
		return ""
	}

	var out strings.Builder
	out.WriteString("\n" + header)
	for _, item := range items[:min(len(items), limit)] {
		fmt.Fprintln(&out, line(item))
	}
	if len(items) > limit {
		fmt.Fprintf(&out, "\n… and %d more; `rosfarm diff` lists them all.\n", len(items)-limit)
	}
	return out.String()
}

// acrossTargets joins the groups that differ only in their target. For a
// job that merely changes, it does not matter which targets have it.
func acrossTargets(groups []*Group) []*Group {
	var joined []*Group
	byLikeness := map[string]*Group{}
	for _, g := range groups {
		distro, target, _ := strings.Cut(g.Where, " ")
		likeness := fmt.Sprintln(g.Change, g.Cause, distro, target == "", g.Noun)
		if g.Change != Changed {
			likeness += fmt.Sprint(g.Names)
		}
		if first := byLikeness[likeness]; first != nil {
			first.Where += ", " + target
			first.Names = slices.Compact(slices.Sorted(slices.Values(slices.Concat(first.Names, g.Names))))
			first.Jobs = slices.Concat(first.Jobs, g.Jobs)
			continue
		}
		byLikeness[likeness] = new(*g)
		joined = append(joined, byLikeness[likeness])
	}
	return joined
}

// foldedLists is the format of what follows a finding's item. Its empty lines let Markdown go on within the HTML.
const foldedLists = `
  <details><summary>All the packages</summary>

  Needed by: %s

  Stop building: %s

  </details>`

func (f Finding) markdown(namesShown int) string {
	place := diag.Pos{File: f.File, Line: f.Line}
	line := fmt.Sprintf("- **%s** `%s` at %s: %s.", f.label(), f.Code, code(place.String()), inline(f.Message))
	if len(f.Stops) > namesInMessage && namesShown > namesInMessage {
		line += fmt.Sprintf(foldedLists, formatList(f.NeededBy, code, namesShown), formatList(f.Stops, code, namesShown))
	}
	return line
}

func (v Version) markdown() string {
	return fmt.Sprintf("| %s | %s | %s | %s | %d%s |",
		code(v.Repository), inline(v.Distro), inline(v.Old), inline(v.New), v.Builds, v.caveat())
}

var (
	// fitsCode matches the text that is safe between backticks, in a table too.
	fitsCode = regexp.MustCompile(`^[\w.:/+=~%?,#-]+( \w+){0,2}$`)
	// linked matches a word that GitHub or GitLab would make a link of, and the punctuation around it.
	linked = regexp.MustCompile(`(?i)^([("]*)(.*(?:://|www\.|#\d|\bgh-\d).*?)([.,:;)"]*)$`)
	// unlink spoils such a link with a zero-width space.
	unlink = strings.NewReplacer(":", ":\u200b", ".", ".\u200b", "#", "#\u200b", "-", "-\u200b")
)

// code returns a name as code, or as plain text if it could break out of that.
func code(name string) string {
	if len(name) > longestWord || !fitsCode.MatchString(name) {
		return inline(name)
	}
	return "`" + name + "`"
}

// inline returns text that a stranger may have written, so that it makes no markup, mention or link.
func inline(text string) string {
	words := strings.Fields(phrase.Line(shortened(text, longestText)))
	for i, word := range words {
		word = shortened(word, longestWord)
		switch parts := linked.FindStringSubmatch(word); {
		case parts == nil:
			words[i] = phrase.Markdown(word)
		case fitsCode.MatchString(parts[2]):
			words[i] = parts[1] + "`" + parts[2] + "`" + parts[3]
		default:
			words[i] = phrase.Markdown(unlink.Replace(word))
		}
	}
	return strings.Join(words, " ")
}

func shortened(text string, longest int) string {
	if letters := []rune(text); len(letters) > longest {
		return string(letters[:longest]) + "…"
	}
	return text
}
