package local

import "testing"

// Pretend replaces what the checks learn of the user and of the emulators.
func Pretend(t *testing.T, root bool, binfmt string) {
	wasRoot := isRoot
	wasFolder := binfmtFolder
	t.Cleanup(func() {
		isRoot = wasRoot
		binfmtFolder = wasFolder
	})
	isRoot = func() bool { return root }
	binfmtFolder = binfmt
}
