package durations_test

import (
	"maps"
	"testing"
	"time"

	"github.com/rosfarm/rosfarm/config/durations"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestForms(t *testing.T) {
	want := map[string]time.Duration{"a": 90 * time.Second, "b": 1500 * time.Millisecond}
	for _, text := range []string{
		"a: 90\nb: '1.5'\nunknown:\n",
		"\uFEFF{\r\n\t\"a\": 9e1,\r\n\t\"b\": 1.5\r\n}\r\n",
		`{"schema_version": 1, "jobs": [
			{"name": "a", "status": "succeeded", "seconds": 90},
			{"name": "b", "status": "unstable", "seconds": 1.5},
			{"name": "c", "status": "failed", "seconds": 2},
			{"name": "d", "status": "unchanged"}]}`,
	} {
		got, _, err := durations.Read(t.Context(), ft.Files{"index.yaml": text}.Write(t))
		if err != nil || !maps.Equal(got, want) {
			t.Errorf("%q gives %v, %v", text, got, err)
		}
	}
}

func TestMistakes(t *testing.T) {
	for text, wants := range map[string][]string{
		"a: 5m\nb: -1\nc: NaN\nd: 1200000\ne: [1]\n": {
			`:1:4: `, `of a must be a number of seconds from 0 to 604800, not "5m"`, `"-1"`, `"NaN"`, `"1200000"`, ":5:4: ",
		},
		"name,seconds\na,5\n":       {":1:1: ", "must map names to seconds"},
		`{"jobs": [{"name": "a"}]}`: {"has no status"},
		"":                          {"the file is empty"},
	} {
		_, _, err := durations.Read(t.Context(), ft.Files{"index.yaml": text}.Write(t))
		ft.Contains(t, err, wants...)
	}
}
