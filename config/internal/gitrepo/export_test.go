package gitrepo

import "testing"

// Rewrite applies the insteadOf rules.
var Rewrite = rewrite

// LowerSizeLimit sets the limit of a fetch for one test.
func LowerSizeLimit(t *testing.T, limit int64) {
	old := maxFetchSize
	t.Cleanup(func() { maxFetchSize = old })
	maxFetchSize = limit
}
