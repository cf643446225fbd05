package local

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"syscall"
	"time"

	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/jenkins/freestyle"
)

// docker runs Docker's client, out of the reach of the terminal's Ctrl-C, and returns its output.
func docker(ctx context.Context, args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, "docker", args...)
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	var stderr bytes.Buffer
	cmd.Stderr = &stderr

	output, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("docker %s: %w: %s", args[0], err, strings.TrimSpace(stderr.String()))
	}
	return strings.TrimSpace(string(output)), nil
}

// buildContainer finds, in a log, the containers of Docker's classic builder, which take no label.
var buildContainer = regexp.MustCompile(`(?m)^ ---> Running in ([0-9a-f]{12})$`)

// removeContainers removes those of a job that has ended, or with "" those of every job.
func (e *execution) removeContainers(job string) error {
	ours := []string{"--filter", "label=rosfarm.work=" + e.work.path()}
	if job == "" {
		return removeAllMatching(ours)
	}
	// The daemon may still be making a container that the killed client had asked for.
	time.Sleep(200 * time.Millisecond)
	if found := buildContainer.FindAllStringSubmatch(logEnd(e.work.log(job), 16<<20), -1); len(found) > 0 {
		if err := removeAllMatching([]string{"--filter", "id=" + found[len(found)-1][1]}); err != nil {
			return err
		}
	}
	return removeAllMatching(append(ours, "--filter", "label=rosfarm.job="+job))
}

// removeAllMatching returns when Docker lists no such container any more.
func removeAllMatching(filters []string) error {
	ctx := context.Background() // this runs after an interruption
	var ids []string
	for range 100 {
		listed, err := docker(ctx, append([]string{"ps", "--all", "--quiet"}, filters...)...)
		ids = strings.Fields(listed)
		if err != nil || len(ids) == 0 {
			return err
		}
		// This fails while the daemon is removing one itself, so the next listing decides.
		if _, err := docker(ctx, append([]string{"rm", "--force", "--volumes"}, ids...)...); err != nil {
			time.Sleep(300 * time.Millisecond)
		}
	}
	return fmt.Errorf("these containers could not be removed: %s", strings.Join(ids, " "))
}

// logEnd returns at most the last size bytes of a log, or "" if it cannot be read.
func logEnd(log string, size int64) string {
	file, err := os.Open(log)
	if err != nil {
		return ""
	}
	defer file.Close()
	_, _ = file.Seek(-size, io.SeekEnd) // a shorter log is read from its start
	end, _ := io.ReadAll(file)
	return string(end)
}

// tailLines is enough to reach past the agent scripts' own traceback to the error of a build.
const tailLines = 30

var escapeSequence = regexp.MustCompile(`\x1b\[[0-9;?]*[A-Za-z]|[\x00-\x08\x0b-\x1f]`)

// tail returns the last lines that a job's commands printed.
func tail(log string) []string {
	var lines []string
	for line := range strings.Lines(logEnd(log, 64<<10)) {
		line = strings.TrimRight(escapeSequence.ReplaceAllString(line, ""), " \n")
		if line != "" && !strings.HasPrefix(line, freestyle.LogPrefix) {
			lines = append(lines, fetch.RedactMessage(line))
		}
	}
	return lines[max(0, len(lines)-tailLines):]
}
