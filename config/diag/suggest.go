package diag

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// maxListed is the most known names that an error spells out.
const maxListed = 30

// Suggest returns `; did you mean "x"?` for the candidate nearest to name, or
// "" when none is near enough to be a slip of the hand.
func Suggest(name string, candidates []string) string {
	// A short name may have one slip, and a long one up to three.
	allowedSlips := min(len(name)/4+1, 3)
	lowerName := strings.ToLower(name)

	best := ""
	bestDistance := allowedSlips + 1
	for _, candidate := range candidates {
		lengthGap := max(len(candidate)-len(name), len(name)-len(candidate))
		if lengthGap > bestDistance {
			continue
		}

		distance := levenshtein.ComputeDistance(lowerName, strings.ToLower(candidate))
		winsTie := distance == bestDistance && candidate < best
		if distance < bestDistance || winsTie {
			best = candidate
			bestDistance = distance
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
		if !slices.Contains(known, name) {
			errs = append(errs, fmt.Errorf("the farm has no %s %q%s", what, name, hint(name, known)))
		}
	}
	return errors.Join(errs...)
}

func hint(name string, known []string) string {
	if near := Suggest(name, known); near != "" {
		return near
	}

	distinct := slices.Compact(slices.Sorted(slices.Values(known)))
	switch {
	case len(distinct) == 0:
		return "; it has none"
	case len(distinct) <= maxListed:
		return "; it has " + strings.Join(distinct, ", ")
	default:
		return ""
	}
}
