package gitrepo

import (
	"context"
	"testing"
)

// Rewrite applies the insteadOf rules.
func Rewrite(ctx context.Context, url string) (string, error) {
	source, err := rewrite(ctx, url)
	return source.target, err
}

// LowerSizeLimit sets the limit of a fetch for one test.
func LowerSizeLimit(t *testing.T, limit int64) {
	old := maxFetchSize
	t.Cleanup(func() { maxFetchSize = old })
	maxFetchSize = limit
}
