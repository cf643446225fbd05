package jenkins

import (
	"bytes"
	"fmt"
	"os"
	"regexp"
	"strconv"
	"time"

	"github.com/google/renameio/v2"
)

// Metrics describes one run of apply.
type Metrics struct {
	Start, End time.Time
	// Succeeded says that the run ended without an error.
	Succeeded bool
	// DryRun says that the run was not meant to write.
	DryRun      bool
	Comparisons []*Comparison
}

// WriteFile replaces path with the metrics in Prometheus' text format, in one
// step. A failed or dry run keeps the file's time of the last success.
func (m Metrics) WriteFile(path string) error {
	success := 0
	if m.Succeeded {
		success = 1
	}
	duration := fmt.Sprintf("%.3f", m.End.Sub(m.Start).Seconds())

	var out gauges
	out.add("last_success_timestamp_seconds", "When a run last ended without an error.", m.lastSuccess(path))
	out.add("last_run_timestamp_seconds", "When the last run ended.", m.End.Unix())
	out.add("success", "Whether the last run ended without an error.", success)
	out.add("duration_seconds", "How long the last run took.", duration)

	out.declare("changes", "Changes that the last run made.")
	for _, action := range Actions() {
		out.sample(fmt.Sprintf("changes{action=%q}", action), m.count(Done, action))
	}

	out.add("failures", "Changes that failed in the last run.", m.count(Failed, Actions()...))
	out.add("pending", "Changes that the last run did not attempt.", m.count(Pending, Actions()...))
	out.add("left", "Jobs and views that the last run reported and left alone.", m.countLeft())
	out.add("unmanaged", "Planned jobs that are not this farm's to change.", m.countTrouble(Unmanaged))
	out.add("dropped", "Enabled jobs of distributions that the farm no longer has.", m.countTrouble(Dropped))
	return renameio.WriteFile(path, out.Bytes(), 0o644)
}

var lastSuccessLine = regexp.MustCompile(`(?m)^rosfarm_apply_last_success_timestamp_seconds (\d+)$`)

// lastSuccess returns the Unix time of the last run that brought the controllers
// in line: this one, or the one that the file at path records. It is 0 if there is none.
func (m Metrics) lastSuccess(path string) string {
	if m.Succeeded && !m.DryRun {
		return strconv.FormatInt(m.End.Unix(), 10)
	}

	earlier, _ := os.ReadFile(path) // there may be no earlier file
	if match := lastSuccessLine.FindSubmatch(earlier); match != nil {
		return string(match[1])
	}
	return "0"
}

// count returns the number of changes, on all controllers, with the outcome and one of the actions.
func (m Metrics) count(outcome Outcome, actions ...Action) int {
	n := 0
	for _, comparison := range m.Comparisons {
		for _, action := range actions {
			n += comparison.Count(action, outcome)
		}
	}
	return n
}

func (m Metrics) countLeft() int {
	n := 0
	for _, comparison := range m.Comparisons {
		n += len(comparison.Left)
	}
	return n
}

func (m Metrics) countTrouble(trouble Trouble) int {
	n := 0
	for _, comparison := range m.Comparisons {
		n += comparison.CountTrouble(trouble)
	}
	return n
}

// gauges is a text in Prometheus' format. Its methods put metricPrefix before each name.
type gauges struct{ bytes.Buffer }

const metricPrefix = "rosfarm_apply_"

// add writes a gauge that has one value.
func (g *gauges) add(name, help string, value any) {
	g.declare(name, help)
	g.sample(name, value)
}

func (g *gauges) declare(name, help string) {
	fmt.Fprintf(g, "# HELP %s %s\n", metricPrefix+name, help)
	fmt.Fprintf(g, "# TYPE %s gauge\n", metricPrefix+name)
}

func (g *gauges) sample(name string, value any) {
	fmt.Fprintf(g, "%s %v\n", metricPrefix+name, value)
}
