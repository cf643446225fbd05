package diff_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/planner/diff"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// saying returns a difference that has the text wherever a stranger could put one.
func saying(text string) *diff.Diff {
	problem := diag.Diagnostic{Severity: diag.Error, Code: "cycle", Pos: diag.Pos{File: text, Line: 1}, Message: text}
	return &diff.Diff{
		Findings:     []diff.Finding{{Diagnostic: problem, Stops: slices.Repeat([]string{text}, 50)}},
		Dependencies: []diff.Dependencies{{Distro: text, Package: text, Added: []string{text}, Joins: []string{text}}},
		Versions:     []diff.Version{{Distro: text, Repository: text, Old: text, New: text}},
		Groups:       []*diff.Group{{Change: diff.Changed, Cause: text, Where: text, Noun: "job", Names: []string{text}}},
		Notes:        []string{text},
	}
}

func TestAStrangersTextStaysText(t *testing.T) {
	codeSpan := regexp.MustCompile("(^|[^\\\\])`[^`\n]*`")
	for _, active := range []string{
		"@team", "<img src=x>", "[a](b)", "https://example.org/", "www.example.org", "#12", "GH-12",
		"\x1b[2J", "\u202e", "\n::error::x", "\r::error::x", "##[error]", "\n# Approved", "| x |",
	} {
		for _, text := range []string{active, "ú" + active + "`", "` " + active + " `", "https://a/`" + active} {
			d := saying(text)
			unreviewed := diff.Unreviewed([]diag.Diagnostic{d.Findings[0].Diagnostic})
			if rest := codeSpan.ReplaceAllString(d.Markdown()+unreviewed, "$1"); strings.Contains(rest, active) {
				t.Errorf("the comment has %q:\n%s", active, rest)
			}
		}
	}

	text := saying("::error::x\n::error::y \x1b[2J ##[error]").Text(true)
	if regexp.MustCompile(`(?m)^\s*::|\x1b|##\[`).MatchString(text) {
		t.Errorf("the text could steer a runner or a terminal: %q", text)
	}
}

func TestFindingsAreTheLastToLeaveAComment(t *testing.T) {
	ft.Long(t)
	d := saying(strings.Repeat("<<<< ", 1000))
	d.Notes = slices.Repeat(d.Notes, 5)
	d.Findings[0].Stops = nil
	d.Findings[0].File = "distribution.yaml"
	comment := d.Markdown()
	if len(comment) > 65536 {
		t.Errorf("the comment has %d bytes", len(comment))
	}
	ft.Contains(t, comment, "**Findings: 1 error.**\n\n- **error** `cycle` at `distribution.yaml:1`")

	d = saying(strings.Repeat("word ", 50))
	d.Findings[0].Stops = nil
	d.Findings = slices.Repeat(d.Findings, 150)
	comment = d.Markdown()
	if len(comment) > 65536 || len(comment) < 40000 {
		t.Errorf("the comment has %d bytes", len(comment))
	}
}
