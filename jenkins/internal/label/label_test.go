package label

import "testing"

func TestMatches(t *testing.T) {
	labels := []string{"built-in", "linux", "big disk", "a&b", "arm64.v8"}
	cases := map[string]bool{
		"linux":                     true,
		"Linux":                     false,
		"built-in || master":        true,
		"master||linux":             true,
		"linux && gpu":              false,
		"linux && !gpu":             true,
		"!(linux || gpu)":           false,
		"linux || gpu && windows":   true,
		"(linux || gpu) && windows": false,
		"gpu->windows":              true,
		"built-in->windows":         false,
		"gpu <-> windows":           true,
		"linux<->windows":           false,
		"\tarm64.v8 ":               true,
		`"big disk" && linux`:       true,
		`"big disk"`:                true,

		// What is no expression is a name.
		"big disk":            true,
		"a&b":                 true,
		"linux ||":            false,
		"(linux":              false,
		"!!linux":             false,
		"gpu -> gpu -> linux": false,
		"linux built-in":      false,
		"":                    false,
	}
	for expression, want := range cases {
		if got := Matches(expression, labels); got != want {
			t.Errorf("Matches(%q) = %v, want %v", expression, got, want)
		}
	}
}
