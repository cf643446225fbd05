package jenkins

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/jenkins/internal/xmltree"
	"github.com/rosfarm/rosfarm/planner"
)

// diffSet gathers the differences of many changes, so that one that they share is shown once.
type diffSet struct {
	mu sync.Mutex
	// diffs holds each distinct difference under a key that spells out its content.
	diffs map[string]*Diff
	// keys lists the differences of each change.
	keys map[*Change][]string
}

func newDiffSet() *diffSet {
	return &diffSet{
		diffs: map[string]*Diff{},
		keys:  map[*Change][]string{},
	}
}

// add records the differences of one change. It is safe for concurrent use.
func (s *diffSet) add(change *Change, found []xmltree.Difference) {
	names := ownNames(change.job)

	s.mu.Lock()
	defer s.mu.Unlock()
	for _, difference := range found {
		diff := &Diff{
			Path:    difference.Path,
			Removed: generalize(difference.Removed, names),
			Added:   generalize(difference.Added, names),
		}
		key := fmt.Sprintf("%s %q %q", diff.Path, diff.Removed, diff.Added)
		if slices.Contains(s.keys[change], key) {
			continue
		}

		if s.diffs[key] == nil {
			s.diffs[key] = diff
		}
		s.diffs[key].Count++
		s.keys[change] = append(s.keys[change], key)
	}
}

// number returns the differences, the most widely shared first, and gives each
// change the indexes of its own.
func (s *diffSet) number() []*Diff {
	mostSharedFirst := func(a, b string) int {
		byCount := cmp.Compare(s.diffs[b].Count, s.diffs[a].Count)
		return cmp.Or(byCount, cmp.Compare(a, b))
	}

	var diffs []*Diff
	index := map[string]int{}
	for i, key := range slices.SortedFunc(maps.Keys(s.diffs), mostSharedFirst) {
		index[key] = i
		diffs = append(diffs, s.diffs[key])
	}

	for change, keys := range s.keys {
		for _, key := range keys {
			change.Diffs = append(change.Diffs, index[key])
		}
	}
	return diffs
}

// ownNames returns the spellings of the package or repository that a job is for. job may be nil.
func ownNames(job *planner.Job) []string {
	if job == nil || job.Repository == "" {
		return nil
	}
	name := cmp.Or(job.Package, job.Repository)
	return []string{name, strings.ToLower(name), strings.ReplaceAll(name, "_", "-")}
}

// generalize returns the lines without secrets, and with a placeholder for the
// job's own names, so that alike differences of several jobs compare equal.
func generalize(lines, names []string) []string {
	lines = slices.Clone(lines)
	for i, line := range lines {
		line = fetch.RedactMessage(line)
		for _, name := range names {
			line = replaceWord(line, name, "{name}")
		}
		lines[i] = line
	}
	return lines
}

// replaceWord replaces word where it is not part of a longer word. A package
// named "time" would otherwise change "timeout" in the lines of its own jobs.
func replaceWord(line, word, replacement string) string {
	from := 0
	for {
		offset := strings.Index(line[from:], word)
		if offset < 0 {
			return line
		}
		start := from + offset
		end := start + len(word)

		joinedBefore := start > 0 && isAlphanumeric(line[start-1])
		joinedAfter := end < len(line) && isAlphanumeric(line[end])
		if joinedBefore || joinedAfter {
			from = start + 1
			continue
		}

		line = line[:start] + replacement + line[end:]
		from = start + len(replacement)
	}
}

func isAlphanumeric(b byte) bool {
	return ('a' <= b && b <= 'z') || ('A' <= b && b <= 'Z') || ('0' <= b && b <= '9')
}
