package local

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/rosfarm/rosfarm/planner/phrase"
)

// listLimit is how many names of a list the text gives.
const listLimit = 10

// WriteJSON writes the report for programs.
func (r *Report) WriteJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(r)
}

// WriteText writes what a user must know once the run has ended: failures, test results and totals.
func (r *Report) WriteText(w io.Writer) error {
	var text strings.Builder
	for _, job := range r.Jobs {
		switch {
		case job.Status == Pending:
			fmt.Fprintf(&text, "%s: %s\n", job.Name, job.Reason)
			for _, c := range job.Checkouts {
				fmt.Fprintf(&text, "  %s: %s\n", c.Name, strings.TrimSpace(c.URL+" "+c.Version))
			}
		case job.Status == Failed:
			r.writeFailure(&text, job)
		case job.Status.built() && (job.Workspace != "" || job.Status == Unstable):
			r.writeResults(&text, job)
		}
	}
	if len(r.Outdated) > 0 {
		fmt.Fprintf(&text, "Still built against earlier packages: %s. --with-downstream rebuilds them.\n",
			phrase.List(r.Outdated, listLimit))
	}
	text.WriteString(r.totals() + "\n")

	hasPackage := func(job JobReport) bool { return job.Type == InstallTest && job.Status.usable() }
	if !r.DryRun && slices.ContainsFunc(r.Jobs, hasPackage) {
		fmt.Fprintf(&text, "To install, add to apt's sources:\n  %s\n", strings.Join(r.AptSources, "\n  "))
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// Title names the job for people, as in "rclcpp binary".
func (j *JobReport) Title() string { return j.Subject + " " + string(j.Type) }

// Duration returns how long the job took, in whole seconds.
func (j *JobReport) Duration() time.Duration {
	return time.Duration(j.Seconds * float64(time.Second)).Round(time.Second)
}

func (r *Report) writeFailure(w io.Writer, job JobReport) {
	fmt.Fprintf(w, "%s failed: %s\n", job.Name, job.Reason)
	for _, line := range job.Tail {
		fmt.Fprintf(w, "  | %s\n", line)
	}
	if job.Log != "" {
		fmt.Fprintf(w, "  Log: %s\n", shorten(job.Log))
	}
	var blocked []string
	for _, other := range r.Jobs {
		if slices.Contains(job.Blocks, other.Name) {
			blocked = append(blocked, other.Title())
		}
	}
	if len(blocked) > 0 {
		fmt.Fprintf(w, "  It blocked: %s\n", phrase.List(blocked, listLimit))
	}
}

func (r *Report) writeResults(w io.Writer, job JobReport) {
	if job.Status == Unstable {
		fmt.Fprintf(w, "%s is unstable: %s\n", job.Name, job.Reason)
	} else {
		fmt.Fprintf(w, "%s succeeded\n", job.Name)
	}
	if tests := job.Tests; tests != nil {
		passed := tests.Total - tests.Failed - tests.Skipped
		fmt.Fprintf(w, "  Tests: %d passed, %d failed, %d skipped\n", passed, tests.Failed, tests.Skipped)
		for _, test := range tests.Failures {
			fmt.Fprintf(w, "    failed: %s (%s)\n", test.Name, test.File)
		}
	}
	fmt.Fprintf(w, "  Log: %s\n", shorten(job.Log))
	if job.Workspace != "" {
		fmt.Fprintf(w, "  Workspace: %s\n", shorten(job.Workspace))
	}
	if uploads := filepath.Join(r.Work, "uploads"); strings.HasPrefix(string(job.Type), "doc") && exists(uploads) {
		fmt.Fprintf(w, "  Documentation: %s\n", shorten(uploads))
	}
}

func (r *Report) totals() string {
	var parts []string
	for _, status := range []Status{Pending, Succeeded, Unstable, Failed, Blocked, Interrupted, NotStarted, Unchanged} {
		word := strings.ReplaceAll(string(status), "-", " ")
		if status == Pending {
			word = "to build"
		}
		if count := r.Count(status); count > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", count, word))
		}
	}
	totals := phrase.Count(len(r.Jobs), "job") + ": " + strings.Join(parts, ", ") + "."
	if r.Count(Failed) > 0 && r.Count(NotStarted) > 0 {
		totals += " --keep-going builds what a failure does not block."
	}
	return totals
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// shorten returns a path below the current folder relative to that.
func shorten(path string) string {
	current, err := os.Getwd()
	if err != nil {
		return path
	}
	return strings.TrimPrefix(path, current+string(filepath.Separator))
}
