package explain

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/lint"
	"github.com/rosfarm/rosfarm/planner/phrase"
)

// The indents of a subject's own lines, and of those about one target.
const (
	subjectIndent = "  "
	outcomeIndent = "    "
)

// stateWords do not say "built", since the plan does not know what has been built.
var stateWords = map[planner.State]string{
	planner.Built:    "planned",
	planner.Excluded: "not planned",
	planner.Held:     "held",
}

// WriteText prints what Why returned.
func WriteText(w io.Writer, p *planner.Plan, subjects []*Subject) error {
	out := bufio.NewWriter(w)
	for i, subject := range subjects {
		if i > 0 {
			fmt.Fprintln(out)
		}
		if subject.Type == jobSubject {
			writeJob(out, subject)
		} else {
			writeSubject(out, p, subject)
		}
	}
	return out.Flush()
}

// writeLine writes nothing for an empty text.
func writeLine(out io.Writer, indent, label, text string) {
	if text != "" {
		fmt.Fprintf(out, "%s%-7s %s\n", indent, label, text)
	}
}

func writeSubject(out io.Writer, p *planner.Plan, s *Subject) {
	fmt.Fprintf(out, "%s %s in %s\n", s.Type, s.Name, s.Distro)
	writeLine(out, subjectIndent, "from", fmt.Sprintf("%s (repository %s)", s.From, s.Repository))
	for _, move := range s.Moves {
		writeLine(out, subjectIndent, "moved", move.String())
	}
	writeLine(out, subjectIndent, "version", s.Version)
	writeLine(out, subjectIndent, "tag", s.ReleaseTag)
	writeLine(out, subjectIndent, "status", statusText(s.Status))

	if s.UnplannedJob != "" {
		fmt.Fprintf(out, "  the plan has no job %s\n", s.UnplannedJob)
	}
	for _, kind := range s.Lacks {
		fmt.Fprintf(out, "  no %s jobs: it has no %s entry\n", kind, kind)
	}
	for _, outcome := range s.Outcomes {
		writeOutcome(out, p, outcome)
	}
}

// statusText joins a status and its description, either of which may be empty.
func statusText(s config.Status) string {
	return strings.Trim(s.Status+": "+s.Description, ": ")
}

func writeOutcome(out io.Writer, p *planner.Plan, o *Outcome) {
	fmt.Fprintf(out, "  %s %s on %s: %s: %s\n", o.Kind, o.Build, o.Target, stateWords[o.State], o.Reason)
	writeLine(out, outcomeIndent, "chain", chainText(o.Chain))
	writeLine(out, outcomeIndent, "entry", entryText(o.Entry))
	for _, unmet := range o.Unmet {
		writeLine(out, outcomeIndent, "lacks", unmetText(unmet, o.Name))
	}
	for _, name := range o.Jobs {
		job := p.Job(name)
		writeLine(out, outcomeIndent, "job", name+jobRemark(job)+timeoutRemark(job.TimeoutOverride))
	}
	writeLine(out, outcomeIndent, "stages", o.Stages)
}

func unmetText(unmet lint.Unmet, subject string) string {
	if unmet.Package == subject {
		return unmet.Key + ": " + unmet.Reason
	}
	return unmet.Key + ", through " + unmet.Package + ": " + unmet.Reason
}

// jobRemark returns what follows the name of a job that is not simply enabled.
func jobRemark(job *planner.Job) string {
	switch {
	case job.Paused != "":
		return " (paused: " + job.Paused + ")"
	case job.Disabled:
		return " (disabled)"
	case job.Unsure != "":
		return " (unsure: apply neither creates nor enables it)"
	}
	return ""
}

// timeoutRemark returns what follows the name of a job that has a timeout of its own.
func timeoutRemark(override *config.Timeout) string {
	if override == nil {
		return ""
	}
	return fmt.Sprintf(" (%s, from %s)", phrase.Timeout(override.Minutes), override.Pos)
}

// chainText returns, for instance, "app -(exec)-> driver -(build)-> sdk".
func chainText(chain []planner.Link) string {
	if len(chain) == 0 {
		return ""
	}
	var text strings.Builder
	text.WriteString(chain[0].From)
	for _, link := range chain {
		fmt.Fprintf(&text, " -(%s)-> %s", link.Edge, link.To)
	}
	return text.String()
}

func entryText(entry *config.Entry) string {
	if entry == nil {
		return ""
	}
	text := fmt.Sprintf("%s: %s", entry.Pos, entry.Name)
	if entry.Comment != "" {
		text += "  # " + entry.Comment
	}
	return text
}

// writeJob describes a job that builds no single package or repository: where it
// comes from, what starts it, and what it starts.
func writeJob(out io.Writer, s *Subject) {
	job := s.Job
	line := func(label string, texts ...string) {
		writeLine(out, subjectIndent, label, strings.Join(texts, ", "))
	}

	if s.Distro == "" {
		fmt.Fprintf(out, "job %s\n", s.Name)
	} else {
		fmt.Fprintf(out, "job %s in %s\n", s.Name, s.Distro)
	}
	line("from", s.From.String())
	line("type", string(job.Type))
	if job.Config != nil {
		line("build", fmt.Sprintf("%s %s", job.Config.Kind, job.Config.Name))
	}
	line("target", job.Target.String())
	line("state", jobState(job))
	line("timer", job.Schedule)
	line("polls", job.Poll)
	line("after", job.Upstream...)
	line("uses", job.Underlays...)
	line("calls", job.Calls)
	line("starts", job.Downstream)
	line("mails", job.Emails...)
}

func jobState(job *planner.Job) string {
	switch {
	case !job.Disabled:
		return "enabled"
	case job.Reason == "":
		return "disabled"
	default:
		return "disabled: " + job.Reason
	}
}
