package diff

import (
	"regexp"
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/planner/lint"
)

// notDoubts are the warnings about distribution files that other findings replace, or that a merge will end.
var notDoubts = []string{"cycle", "stale-cache", "missing-manifest"}

// placeInMessage matches a file's line that a warning quotes.
var placeInMessage = regexp.MustCompile(`\S+:\d+(:\d+)?|line \d+`)

// newWarnings returns the warnings that the distribution files and the rules newly get when they
// are read, such as that of a misspelt key. It leaves out those at the line of a reported finding.
func (r *reviewer) newWarnings(reported []Finding) []Finding {
	type sort struct{ code, repository, message string }
	sortOf := func(farm *config.Farm, w diag.Diagnostic) sort {
		return sort{w.Code, repositoryAt(farm, w.Pos), placeInMessage.ReplaceAllString(w.Message, "")}
	}
	isNoDoubt := func(w diag.Diagnostic) bool { return slices.Contains(notDoubts, w.Code) }

	known := map[sort]int{}
	for _, w := range slices.DeleteFunc(slices.Clone(r.before.Warnings), isNoDoubt) {
		known[sortOf(r.before, w)]++
	}

	var findings []Finding
	for _, w := range slices.DeleteFunc(slices.Clone(r.after.Warnings), isNoDoubt) {
		u := r.updateAt(w.Pos)
		its := sortOf(r.after, w)
		known[its]--
		if known[its] >= 0 || (u == nil && !r.isInRules(w.Pos)) || isExplained(w, its.repository, reported) {
			continue
		}

		f := Finding{Diagnostic: w}
		f.Code = doubtfulEdit
		f.Repository = its.repository
		f.Message = w.Message + " (" + w.Code + ")"
		if u != nil {
			f.Distro = u.now.Name
		}
		findings = append(findings, f)
	}
	return findings
}

// isExplained reports whether fetching has already said what a warning says.
func isExplained(w diag.Diagnostic, repository string, reported []Finding) bool {
	return w.Code == "pull-request-branch" && slices.ContainsFunc(reported, func(f Finding) bool {
		return f.Code == lint.NotABranch && f.Repository == repository && f.File == w.File
	})
}

// repositoryAt returns the name of the entry that holds a place, or "".
func repositoryAt(farm *config.Farm, pos diag.Pos) string {
	nearest := &config.Repository{}
	for _, d := range farm.Distributions {
		for _, file := range d.Files {
			if file.Pos.File != pos.File {
				continue
			}
			for _, r := range file.Repositories {
				if nearest.Pos.Line < r.Pos.Line && r.Pos.Line <= pos.Line {
					nearest = r
				}
			}
		}
	}
	return nearest.Name
}
