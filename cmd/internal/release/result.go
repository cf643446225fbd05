package release

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/phrase"
)

// Result is what [Run] did, or in a dry run would do. Its lists name packages.
type Result struct {
	SchemaVersion int        `json:"schema_version"`
	DryRun        bool       `json:"dry_run"`
	Released      []Released `json:"released"`
	Unchanged     []string   `json:"unchanged"`
	Removed       []string   `json:"removed"`
	// Absent are released, and stay so, though none of the paths holds them.
	Absent []string `json:"absent"`
	// Relocated have a new URL, because the farm has moved or release_url has changed.
	Relocated []string `json:"relocated"`
	// Refreshed says that the base and the rules were copied again.
	Refreshed bool              `json:"refreshed"`
	Warnings  []diag.Diagnostic `json:"warnings"`
}

// Released is a new release of one package.
type Released struct {
	Package  string `json:"package"`
	Version  string `json:"version"`
	Previous string `json:"previous,omitempty"`
	Reason   string `json:"reason"`
	// Commit is that of the sources, if they are in git. Modified says that they differ from it.
	Commit   string `json:"commit,omitempty"`
	Modified bool   `json:"modified,omitempty"`
}

func newResult(dryRun bool) *Result {
	return &Result{
		SchemaVersion: planner.SchemaVersion,
		DryRun:        dryRun,
		Released:      []Released{},
		Unchanged:     []string{},
		Warnings:      []diag.Diagnostic{},
	}
}

// Text describes the result. farm is the folder as the user named it.
func (r *Result) Text(farm string) string {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, p := range r.Released {
		fmt.Fprintf(table, "%s\t%s\t%s%s\n", p.Package, p.Version, p.Reason, p.origin())
	}
	table.Flush()

	did := func(done, wouldDo, rest string) {
		if r.DryRun {
			done = "Would " + wouldDo
		}
		fmt.Fprintf(&text, "%s %s.\n", done, rest)
	}
	if r.Refreshed {
		did("Copied", "copy", "the official distribution and rosdep's rules again")
	}
	if len(r.Relocated) > 0 {
		did("Updated", "update", "the release URL of "+phrase.Count(len(r.Relocated), "package"))
	}
	if len(r.Removed) > 0 {
		did("Removed", "remove", strings.Join(r.Removed, ", "))
	}
	if len(r.Absent) > 0 {
		fmt.Fprintf(&text, "Not in these paths, and still released: %s.\n", strings.Join(r.Absent, ", "))
		fmt.Fprintf(&text, "If one has left for good, run: rosfarm release %s --remove %s\n", farm, r.Absent[0])
	}

	if len(r.Released) == 0 {
		fmt.Fprintf(&text, "Nothing to release; %d unchanged.\n", len(r.Unchanged))
		return text.String()
	}
	did("Released", "release", fmt.Sprintf("%s; %d unchanged", phrase.Count(len(r.Released), "package"), len(r.Unchanged)))
	if !r.DryRun {
		fmt.Fprintf(&text, "Next: rosfarm run %s --all\n", farm)
	}
	return text.String()
}

func (p Released) origin() string {
	const shortHash = 12
	switch {
	case p.Commit == "":
		return ""
	case p.Modified:
		return " (commit " + p.Commit[:shortHash] + ", with uncommitted changes)"
	}
	return " (commit " + p.Commit[:shortHash] + ")"
}
