package main

import (
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/jenkins/local"
)

// showTwoJobs returns what a display prints while two jobs start and the first ends.
func showTwoJobs(width func() int) string {
	var out strings.Builder
	display := newRunDisplay(&out)
	defer display.close()
	display.width = width

	lib := local.JobReport{Name: "1", Subject: "lib", Type: "binary", Status: local.Running, Reason: "it is forced"}
	app := local.JobReport{Name: "2", Subject: "app", Type: "source", Status: local.Running, Reason: "it is forced"}
	display.update(local.Progress{Job: lib, Running: []local.JobReport{lib}, Left: 3})
	display.update(local.Progress{Job: app, Running: []local.JobReport{lib, app}, Left: 2})
	lib.Status = local.Succeeded
	lib.Seconds = 61.2
	display.update(local.Progress{Job: lib, Running: []local.JobReport{app}, Left: 2})
	return out.String()
}

func TestRunProgressInAFile(t *testing.T) {
	const want = `running     lib binary: it is forced (3 left)
running     app source: it is forced (2 left)
succeeded   lib binary, after 1m1s (2 left)
`
	if got := showTwoJobs(nil); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestRunProgressOnANarrowTerminal(t *testing.T) {
	drawn := strings.Split(showTwoJobs(func() int { return 27 }), clearLine)

	const want = "|3 left; running lib binary|2 left; running lib binary|" +
		"succeeded   lib binary, after 1m1s\n|2 left; running app source"
	if got := strings.Join(drawn, "|"); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
