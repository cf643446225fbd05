package gitrepo

import (
	"context"
	"strings"
)

// ForkPoint returns the commit at which the HEAD of a work tree left rev, if each of the two has
// commits that the other lacks. Otherwise it returns rev, and also where it cannot be known, as in
// a shallow clone. It asks git, since go-git would walk the whole history.
func ForkPoint(ctx context.Context, dir, rev string) string {
	count := gitCommand(ctx, dir, "rev-list", "--count", "--left-right", "--end-of-options", rev+"...HEAD", "--")
	out, err := output(count)
	if err != nil {
		return rev
	}
	onlyInRev, onlyInHead, _ := strings.Cut(strings.TrimSpace(string(out)), "\t")
	if onlyInRev == "0" || onlyInHead == "0" {
		return rev
	}

	out, err = output(gitCommand(ctx, dir, "merge-base", "--end-of-options", rev, "HEAD"))
	if err != nil {
		return rev
	}
	return strings.TrimSpace(string(out))
}
