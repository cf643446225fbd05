package freestyle

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"syscall"

	"github.com/rosfarm/rosfarm/templates"
)

// meanings holds what each of rosfarm's Groovy scripts does here, by its file name.
var meanings = map[string]step{
	"verify-upstream.groovy": meaning{
		do:      verifyUpstream,
		comment: "The jobs upstream of this one have run before it.",
	},
	"disk-space.groovy": meaning{
		do:      checkDiskSpace,
		comment: "There is no other agent to turn to when the disk is full.",
	},
	"log-warnings.groovy": meaning{
		do:      findLogWarnings,
		comment: "On Jenkins, a warning in the log makes the build unstable.",
	},
	"test-statistics.groovy": meaning{
		do:      writeTestStatistics,
		comment: "There are no earlier builds to collate test statistics from.",
	},
	"already-queued.groovy": note("There is no queue in which this job could wait again."),
	"check-agents.groovy":   note("There are no agents to bring back."),
	"dashboard.groovy":      note("There are no views whose jobs could be counted."),
	"failing-jobs.groovy":   note("There is no history in which to find failing jobs."),
}

// meaning is a Groovy script, done in Go.
type meaning struct {
	do func(*running) error
	// comment takes its place in a shell script.
	comment note
}

func (m meaning) run(_ context.Context, b *running) error { return m.do(b) }

func (m meaning) script() string { return m.comment.script() }

// groovyNames maps the text of each built-in Groovy script to its file name.
var groovyNames = sync.OnceValue(func() map[string]string {
	names := map[string]string{}
	embedded := templates.Embedded()
	paths, _ := fs.Glob(embedded, "groovy/*.groovy") // the pattern is valid
	for _, path := range paths {
		source, _ := fs.ReadFile(embedded, path) // embedded files can be read
		names[strings.TrimSpace(string(source))] = strings.TrimPrefix(path, "groovy/")
	}
	return names
})

func (p *parser) groovy(source string) []step {
	source = strings.TrimSpace(source)
	known, ok := meanings[groovyNames()[source]]
	if !ok {
		first, _, _ := strings.Cut(source, "\n")
		p.unknown("Groovy script", "that starts with "+strconv.Quote(first))
		return nil
	}
	return []step{known}
}

func verifyUpstream(b *running) error {
	obstacles := b.Farm.Obstacles(b.Name)
	if len(obstacles) > 0 {
		return abort{errors.New("not building yet: " + strings.Join(obstacles, "; "))}
	}
	return nil
}

// leastFreeSpace is the default threshold of Jenkins' disk space monitor.
const leastFreeSpace = 1 << 30

// checkDiskSpace fails the build, since there is no other agent to hand it to.
func checkDiskSpace(b *running) error {
	var disk syscall.Statfs_t
	if err := syscall.Statfs(b.Workspace, &disk); err != nil {
		return fmt.Errorf("measuring the free space of %s: %w", b.Workspace, err)
	}
	free := disk.Bavail * uint64(disk.Bsize)
	if free < leastFreeSpace {
		return fmt.Errorf("the disk of %s has %d MiB free, and a build needs 1 GiB", b.Workspace, free>>20)
	}
	return nil
}

var dockerNotice = regexp.MustCompile(`(?i)WARNING:.*(seccomp|swap limit)`)

func findLogWarnings(b *running) error {
	warnings := 0
	err := eachLine(b.Log, func(line string) {
		if strings.Contains(line, "WARNING:") && !dockerNotice.MatchString(line) {
			warnings++
		}
	})
	if warnings > 0 {
		b.worsen(Unstable, fmt.Sprintf("warnings in the log: %d", warnings))
	}
	return err
}

// writeTestStatistics records this build alone, as no others are kept.
func writeTestStatistics(b *running) error {
	type counts struct {
		Total   int `json:"total"`
		Failed  int `json:"failed"`
		Skipped int `json:"skipped"`
	}
	var statistics struct {
		Job struct {
			TotalBuilds int     `json:"total_builds"`
			Latest      *counts `json:"latest_build,omitempty"`
		} `json:"dev_job_data"`
	}
	statistics.Job.TotalBuilds = b.Number
	if tests := b.outcome.Tests; tests != nil {
		statistics.Job.Latest = &counts{Total: tests.Total, Failed: tests.Failed, Skipped: tests.Skipped}
	}

	data, err := json.Marshal(statistics)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(b.path("collated_test_stats"), 0o755); err != nil {
		return err
	}
	return os.WriteFile(b.path("collated_test_stats/results.yaml"), data, 0o644)
}
