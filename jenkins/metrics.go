package jenkins

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"time"

	"github.com/google/renameio/v2"
)

// Metrics describes one run of apply.
type Metrics struct {
	Start, End time.Time
	// Succeeded says that the run ended without an error; DryRun that it was not meant to write.
	Succeeded, DryRun bool
	Comparisons       []*Comparison
}

var lastSuccess = regexp.MustCompile(`(?m)^rosfarm_apply_last_success_timestamp_seconds (\d+)$`)

// WriteFile replaces path with the metrics in Prometheus' text format, in one
// step. A failed or dry run keeps the file's time of the last success.
func (m Metrics) WriteFile(path string) error {
	var out strings.Builder
	gauge := func(name, help string) {
		fmt.Fprintf(&out, "# HELP rosfarm_apply_%s %s\n# TYPE rosfarm_apply_%[1]s gauge\n", name, help)
	}
	single := func(name, help string, value any) {
		gauge(name, help)
		fmt.Fprintf(&out, "rosfarm_apply_%s %v\n", name, value)
	}
	succeededAt := "0"
	if earlier, _ := os.ReadFile(path); m.Succeeded && !m.DryRun { // there may be no earlier file
		succeededAt = fmt.Sprint(m.End.Unix())
	} else if match := lastSuccess.FindSubmatch(earlier); match != nil {
		succeededAt = string(match[1])
	}
	single("last_success_timestamp_seconds", "When a run last ended without an error.", succeededAt)
	single("last_run_timestamp_seconds", "When the last run ended.", m.End.Unix())
	single("success", "Whether the last run ended without an error.", map[bool]int{true: 1}[m.Succeeded])
	single("duration_seconds", "How long the last run took.", fmt.Sprintf("%.3f", m.End.Sub(m.Start).Seconds()))

	totals, left := map[Outcome]int{}, 0
	gauge("changes", "Changes that the last run made.")
	for _, action := range Actions() {
		done := 0
		for _, c := range m.Comparisons {
			done += c.Count(action, Done)
			totals[Failed] += c.Count(action, Failed)
			totals[Pending] += c.Count(action, Pending)
		}
		fmt.Fprintf(&out, "rosfarm_apply_changes{action=%q} %d\n", action, done)
	}
	for _, c := range m.Comparisons {
		left += len(c.Left)
	}
	single("failures", "Changes that failed in the last run.", totals[Failed])
	single("pending", "Changes that the last run did not attempt.", totals[Pending])
	single("left", "Jobs and views that the last run reported and left alone.", left)
	return renameio.WriteFile(path, []byte(out.String()), 0o644)
}
