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
		case len(job.FailedTests) > 0:
			fmt.Fprintf(&text, "%s is unchanged since its tests failed\n", job.Name)
			writeFailedTests(&text, job)
			fmt.Fprintf(&text, "  Log: %s\n", shorten(job.Log))
		}
	}
	r.writeFindings(&text)
	text.WriteString(r.totals() + "\n")

	hasPackage := func(job JobReport) bool { return job.Type == InstallTest && job.Status.usable() }
	if r.Repository != nil && slices.ContainsFunc(r.Jobs, hasPackage) {
		r.writeRepository(&text)
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// writeFindings writes what concerns the repository, and no single job.
func (r *Report) writeFindings(w io.Writer) {
	keptFailure := func(job JobReport) bool { return job.Status.usable() && len(job.FailedTests) > 0 }
	if slices.ContainsFunc(r.Jobs, keptFailure) {
		fmt.Fprintln(w, "Packages whose tests failed are in the repository. --stop-on-failed-tests keeps new ones out.")
	}
	if len(r.Outdated) > 0 {
		fmt.Fprintf(w, "Still built against earlier packages: %s. --with-downstream rebuilds them.\n",
			phrase.List(r.Outdated, listLimit))
	}
	if len(r.Departed) > 0 {
		fmt.Fprintf(w, "No longer in the farm, but still in the repository: %s. --prune drops them.\n",
			phrase.List(r.Departed, listLimit))
	}
	if len(r.Pruned) > 0 {
		verb := "Dropped"
		if r.DryRun {
			verb = "To drop"
		}
		fmt.Fprintf(w, "%s from the repository: %s.\n", verb, strings.Join(r.Pruned, ", "))
	}
	for _, clash := range r.Clashes {
		fmt.Fprintf(w, "%s and %s cannot both be installed on %s, as both have %s\n",
			clash.Packages[0], clash.Packages[1], clash.Target, phrase.Line(phrase.List(clash.Files, listLimit)))
	}
	if len(r.Clashes) > 0 {
		fmt.Fprintln(w, "Rename such files, or add <conflict> or <replace> to a package.xml.")
	}
	for _, warning := range r.Warnings {
		fmt.Fprintf(w, "Warning: %s.\n", warning)
	}
}

func (r *Report) writeRepository(w io.Writer) {
	repository := r.Repository
	folder := shorten(repository.Folder)
	if repository.SignedBy == "" {
		fmt.Fprintf(w, "To install, add to apt's sources:\n  %s\n", strings.Join(r.AptSources, "\n  "))
		fmt.Fprintf(w, "Copy %s to /etc/apt/preferences.d, or official updates replace your forks. "+
			"--sign KEY signs the repository.\n", filepath.Join(folder, repository.Pin))
	} else {
		fmt.Fprintf(w, "%s is signed by %s. To install, copy from it:\n", folder, repository.SignedBy)
		fmt.Fprintf(w, "  %s to /etc/apt/keyrings\n", repository.Key)
		fmt.Fprintf(w, "  %s to /etc/apt/sources.list.d\n", strings.Join(repository.SourcesFiles, " or "))
		fmt.Fprintf(w, "  %s to /etc/apt/preferences.d\n", repository.Pin)
	}
	if repository.HasSources {
		fmt.Fprintf(w, "Warning: the source packages in %s hold your code. "+
			"--all --publish DIR makes a copy without them.\n", folder)
	}
}

func writeFailedTests(w io.Writer, job JobReport) {
	if len(job.FailedTests) > 0 {
		fmt.Fprintf(w, "  Failed tests: %s\n", phrase.List(job.FailedTests, listLimit))
	}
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
	writeFailedTests(w, job)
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
	writeFailedTests(w, job)
	fmt.Fprintf(w, "  Log: %s\n", shorten(job.Log))
	if job.Workspace != "" {
		fmt.Fprintf(w, "  Workspace: %s\n", shorten(job.Workspace))
	}
	if uploads := filepath.Join(r.Work, "uploads"); strings.HasPrefix(string(job.Type), "doc") && exists(uploads) {
		fmt.Fprintf(w, "  Documentation: %s\n", shorten(uploads))
	}
}

func (r *Report) totals() string {
	if len(r.Jobs) == 0 {
		return `There is no package to build; "rosfarm release" adds some.`
	}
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
