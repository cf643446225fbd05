package api

import "testing"

func TestWhichVersionsSaveWhatTheyLoad(t *testing.T) {
	for version, want := range map[string]bool{
		"2.462.3":        false,
		"2.555.2":        false,
		"2.555.3":        true,
		"2.567":          false,
		"2.568":          true,
		"2.579-SNAPSHOT": true,
		"3.0":            true,
		"unknown":        false,
	} {
		if got := savesWhatItLoads(version); got != want {
			t.Errorf("%s: got %t", version, got)
		}
	}
}
