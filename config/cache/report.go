package cache

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Report says what an update did. Changes are measured against the earlier cache.
type Report struct {
	Distro string `json:"distro"`
	// File is DISTRO-cache.yaml.gz in the output folder.
	File string `json:"file"`
	// IndexFile is the cache that the index reads, if that has another name in
	// the same folder. It gets the same content as File.
	IndexFile string `json:"index_file,omitempty"`
	// Written says that File is now the new cache.
	Written bool `json:"written"`
	// Changed says that the new cache differs from the earlier one.
	Changed bool `json:"changed"`
	// Fetched counts the repositories that were contacted.
	Fetched      int       `json:"fetched"`
	Packages     []Change  `json:"packages"`
	Repositories []Change  `json:"repositories"`
	Failures     []Failure `json:"failures"`
	Warnings     []string  `json:"warnings,omitempty"`
	// Sources lists the repositories whose source manifests changed.
	Sources []Change `json:"sources,omitempty"`
	// SourceFailures are among the warnings too.
	SourceFailures []SourceFailure `json:"source_failures,omitempty"`

	// refused says that not even going on after the failures gave a cache worth writing.
	refused bool
}

// Change is a package or repository that was "added", "updated" or "removed".
type Change struct {
	Name   string `json:"name"`
	Change string `json:"change"`
	// Old and New are release versions, or the commits of a source repository.
	Old string `json:"old,omitempty"`
	New string `json:"new,omitempty"`
}

// Failure is a package whose manifest could not be had.
type Failure struct {
	Package    string `json:"package"`
	Repository string `json:"repository"`
	Error      string `json:"error"`
}

// SourceFailure is a source entry whose manifests could not be had.
type SourceFailure struct {
	Repository string `json:"repository"`
	Error      string `json:"error"`
	// Kept says that the cache still has the manifests of an earlier commit.
	Kept bool `json:"kept"`
}

// How many lines a list has, unless all are asked for.
const (
	changesShown = 200
	reasonsShown = 20
)

// Text lists the changes, and sums them up in a last line. Long lists are cut
// short unless verbose is set. The failures and warnings are not listed.
func (r *Report) Text(verbose bool) string {
	var text strings.Builder
	writeList(&text, "", describe("repository", r.Repositories), changesShown, verbose)
	writeList(&text, "", describe("package", r.Packages), changesShown, verbose)
	writeList(&text, "", describeSources(r.Sources), changesShown, verbose)

	files := r.File
	if r.IndexFile != "" {
		files = r.IndexFile + " and " + r.File
	}
	fetched := count(r.Fetched, "repository", "repositories")
	failed := count(len(r.Failures), "package", "packages")
	fmt.Fprintf(&text, "%s: %s; %s fetched, %s failed.\n", files, r.state(), fetched, failed)
	return text.String()
}

func (r *Report) state() string {
	switch {
	case r.Written && r.Changed:
		return "changed"
	case r.Written:
		return "unchanged"
	case len(r.Failures) > 0 && !r.refused:
		return "not written (--keep-going writes the rest)"
	}
	return "not written"
}

// describe returns lines such as "updated package rclcpp 1.0.0-1 -> 1.1.0-1".
func describe(noun string, changes []Change) []string {
	lines := make([]string, len(changes))
	for i, change := range changes {
		line := fmt.Sprintf("%s %s %s %s", change.Change, noun, change.Name, change.versions())
		lines[i] = strings.TrimSpace(line)
	}
	return lines
}

// describeSources is describe with short hashes.
func describeSources(changes []Change) []string {
	short := slices.Clone(changes)
	for i, change := range changes {
		short[i].Old = fmt.Sprintf("%.10s", change.Old)
		short[i].New = fmt.Sprintf("%.10s", change.New)
	}
	return describe("source manifests of", short)
}

func (c Change) versions() string {
	if c.Old == "" || c.New == "" || c.Old == c.New {
		return cmp.Or(c.New, c.Old)
	}
	return c.Old + " -> " + c.New
}

// Text says whether the cache is current, and if not, why. A long list of
// reasons is cut short unless verbose is set.
func (s *Status) Text(verbose bool) string {
	state := "current"
	if s.Stale {
		state = "stale"
	}

	var text strings.Builder
	fmt.Fprintf(&text, "%s: %s\n", s.Cache, state)
	writeList(&text, "  ", s.Reasons, reasonsShown, verbose)
	return text.String()
}

func writeList(text *strings.Builder, indent string, lines []string, limit int, verbose bool) {
	// Counting a single line would take as much room as showing it.
	shown := lines
	if !verbose && len(lines) > limit+1 {
		shown = lines[:limit]
	}

	for _, line := range shown {
		fmt.Fprintln(text, indent+line)
	}
	if rest := len(lines) - len(shown); rest > 0 {
		fmt.Fprintf(text, "%s... and %d more (-v lists them)\n", indent, rest)
	}
}

func count(n int, singular, plural string) string {
	if n == 1 {
		return "1 " + singular
	}
	return fmt.Sprintf("%d %s", n, plural)
}
