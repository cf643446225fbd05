package archive

import "testing"

// LowerLimits sets the size limits for one test.
func LowerLimits(t *testing.T, stored, unpacked int64) {
	oldStored := maxStoredSize
	oldUnpacked := maxUnpackedSize
	t.Cleanup(func() {
		maxStoredSize = oldStored
		maxUnpackedSize = oldUnpacked
	})
	maxStoredSize = stored
	maxUnpackedSize = unpacked
}
