// Package durations reads a file that says how long jobs take.
//
// The file is YAML or JSON in one of two forms: a mapping from names to seconds, or
// the report of "rosfarm run --format json".
package durations

import (
	"context"
	"strconv"
	"time"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// longest is more than any build takes. A larger number is probably one of milliseconds.
const longest = 7 * 24 * time.Hour

// Read returns the durations in the file at a path or URL, by name, and the warnings.
// The error holds every problem found, for [diag.Errors].
func Read(ctx context.Context, file string) (map[string]time.Duration, []diag.Diagnostic, error) {
	loc, err := fetch.Parse(file)
	if err != nil {
		return nil, nil, err
	}
	reader := doc.Reader{Fetcher: fetch.New(), Diags: &diag.List{}}
	root := reader.Read(ctx, loc, diag.Pos{})

	found := table{}
	switch {
	case root.Get("jobs").Is(doc.List):
		found.readRunReport(reader.Value(root.Get("jobs")))
	case root.Is(doc.Mapping):
		for name, seconds := range reader.Value(root).Pairs {
			found.add(name.Text(), seconds)
		}
	case root != nil:
		reader.Value(root).Errorf("the file must map names to seconds, as in \"rclcpp: 600\", " +
			"or be the output of \"rosfarm run --format json\"")
	}
	return found, reader.Diags.Warnings(), reader.Diags.Err()
}

// table holds durations by name.
type table map[string]time.Duration

// readRunReport takes the jobs that were built. One that failed may have stopped early.
func (t table) readRunReport(jobs doc.Value) {
	for _, item := range jobs.Items() {
		job := item.Section()
		switch job.Get("status").Text() {
		case "succeeded", "unstable":
			t.add(job.Get("name").Text(), job.Get("seconds"))
		case "":
			item.Errorf("this job has no status, so the file is not the output of \"rosfarm run --format json\"")
			return
		}
	}
}

// add passes over an empty value, which stands for an unknown duration.
func (t table) add(name string, value doc.Value) {
	text := value.Text()
	if text == "" {
		return
	}

	seconds, err := strconv.ParseFloat(text, 64)
	isInRange := seconds >= 0 && seconds <= longest.Seconds()
	if err != nil || !isInRange {
		value.Errorf("the duration of %s must be a number of seconds from 0 to %.0f, not %q", name, longest.Seconds(), text)
		return
	}
	t[name] = time.Duration(seconds * float64(time.Second)).Round(time.Millisecond)
}
