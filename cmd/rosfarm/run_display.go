package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/rosfarm/rosfarm/jenkins/local"
)

// runDisplay prints a line for each job that ends. A terminal also gets a last
// line that shows what is running; anything else gets a line for each start.
type runDisplay struct {
	w io.Writer
	// width returns the terminal's columns. It is nil if w is no terminal.
	width  func() int
	closed chan struct{}

	mu      sync.Mutex
	latest  local.Progress
	started map[string]time.Time
}

// clearLine returns to the start of the line, and erases it.
const clearLine = "\r\x1b[K"

func newRunDisplay(w io.Writer) *runDisplay {
	d := &runDisplay{w: w, closed: make(chan struct{}), started: map[string]time.Time{}}
	file, ok := w.(*os.File)
	if !ok || !term.IsTerminal(int(file.Fd())) || os.Getenv("TERM") == "dumb" {
		return d
	}
	d.width = func() int {
		columns, _, err := term.GetSize(int(file.Fd()))
		if err != nil || columns == 0 {
			return 80
		}
		return columns
	}
	go d.tick()
	return d
}

func (d *runDisplay) tick() {
	ticker := time.NewTicker(time.Second)
	defer ticker.Stop()
	for {
		select {
		case <-d.closed:
			return
		case <-ticker.C:
			d.mu.Lock()
			d.drawStatus()
			d.mu.Unlock()
		}
	}
}

func (d *runDisplay) update(p local.Progress) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.latest = p
	starting := p.Job.Status == local.Running
	if starting {
		d.started[p.Job.Name] = time.Now()
	}

	switch {
	case d.width == nil:
		fmt.Fprintf(d.w, "%s (%d left)\n", describeJob(p.Job), p.Left)
	case !starting:
		fmt.Fprintln(d.w, clearLine+describeJob(p.Job))
	}
	d.drawStatus()
}

func describeJob(job local.JobReport) string {
	line := fmt.Sprintf("%-11s %s", job.Status, job.Title())
	if job.Version != "" {
		line += " " + job.Version
	}
	if target := job.Target.String(); target != "" {
		line += " on " + target
	}
	switch job.Status {
	case local.Running:
		return line + ": " + job.Reason
	case local.Unchanged:
		return line
	}
	return line + ", after " + job.Duration().String()
}

func (d *runDisplay) drawStatus() {
	if d.width == nil || len(d.latest.Running) == 0 {
		return
	}
	var running []string
	for _, job := range d.latest.Running {
		running = append(running, job.Title()+" "+time.Since(d.started[job.Name]).Round(time.Second).String())
	}
	line := fmt.Sprintf("%d left; running %s", d.latest.Left, strings.Join(running, ", "))
	// A line that wraps could not be erased.
	fmt.Fprintf(d.w, "%s%.*s", clearLine, d.width()-1, line)
}

func (d *runDisplay) close() { close(d.closed) }
