package main

import (
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// stepsPerLine keeps short runs from printing progress at all.
const stepsPerLine = 100

// progress shows a bar on a terminal, and elsewhere a line for each tenth of a long run.
type progress struct {
	w           io.Writer
	title       string
	done, total int
	// bar is nil unless w is a terminal.
	bar *progressbar.ProgressBar
}

func newProgress(w io.Writer, title string, total int, quiet bool) *progress {
	if quiet {
		w = io.Discard
	}

	p := &progress{w: w, title: title, total: total}
	if isTerminal(w) {
		p.bar = progressbar.NewOptions(total,
			progressbar.OptionSetWriter(w),
			progressbar.OptionSetDescription(title),
			progressbar.OptionSetWidth(20),
			progressbar.OptionShowCount(),
			progressbar.OptionThrottle(100*time.Millisecond),
			progressbar.OptionClearOnFinish(),
		)
	}
	return p
}

func isTerminal(w io.Writer) bool {
	file, isFile := w.(*os.File)
	return isFile && term.IsTerminal(int(file.Fd()))
}

func (p *progress) step() {
	p.done++
	if p.bar != nil {
		_ = p.bar.Add(1) // only for show
		return
	}

	interval := max(p.total/10, stepsPerLine)
	if p.done%interval == 0 {
		fmt.Fprintf(p.w, "%s: %d of %d\n", p.title, p.done, p.total)
	}
}

func (p *progress) finish() {
	if p.bar != nil {
		_ = p.bar.Finish() // only for show
	}
}
