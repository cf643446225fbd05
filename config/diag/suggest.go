package diag

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Suggest returns `; did you mean "x"?` for the candidate nearest to name, or
// "" when none is near enough to be a slip of the hand.
func Suggest(name string, candidates []string) string {
	lower := strings.ToLower(name)
	best, limit := "", min(len(name)/4+1, 3)+1
	for _, c := range candidates {
		if gap := len(c) - len(name); gap > limit || -gap > limit {
			continue
		}
		d := levenshtein.ComputeDistance(lower, strings.ToLower(c))
		if d < limit || d == limit && c < best {
			best, limit = c, d
		}
	}
	if best == "" {
		return ""
	}
	return fmt.Sprintf("; did you mean %q?", best)
}

// Unknown returns an error for each of the names that is not known, with a near
// name or, where they are few, all the known ones.
func Unknown(what string, names, known []string) error {
	var errs []error
	for _, name := range names {
		if slices.Contains(known, name) {
			continue
		}
		hint := Suggest(name, known)
		if all := slices.Compact(slices.Sorted(slices.Values(known))); len(all) <= 30 {
			hint = cmp.Or(hint, "; it has "+cmp.Or(strings.Join(all, ", "), "none"))
		}
		errs = append(errs, fmt.Errorf("the farm has no %s %q%s", what, name, hint))
	}
	return errors.Join(errs...)
}
