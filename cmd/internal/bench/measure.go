package main

import (
	"cmp"
	"fmt"
	"log"
	"os"
	"os/exec"
	"slices"
	"strings"
	"syscall"
	"time"
)

// cost is a process's wall time and peak resident memory.
type cost struct{ seconds, megabytes float64 }

func (c cost) String() string { return fmt.Sprintf("%.2f s, %.0f MB", c.seconds, c.megabytes) }

// launch runs a command and prints its cost. Linux charges a child with the peak
// memory of its parent, so a small process has to stand between the two.
func launch(command []string) {
	var stderr strings.Builder
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Stderr = &stderr
	start := time.Now()
	if err := cmd.Run(); err != nil {
		log.Fatalf("%s: %v\n%s", command, err, stderr.String())
	}
	fmt.Println(time.Since(start).Seconds(), float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)/1024)
}

func once(command ...string) (c cost) {
	cmd := exec.Command(must(os.Executable()), append([]string{"launch"}, command...)...)
	cmd.Stderr = os.Stderr
	must(fmt.Sscan(string(must(cmd.Output())), &c.seconds, &c.megabytes))
	return c
}

// medians takes turns between the measurements, so that they see the same machine.
func medians(runs int, measurements ...func() cost) []cost {
	all := make([][]cost, len(measurements))
	for range runs {
		for i, measure := range measurements {
			all[i] = append(all[i], measure())
		}
	}
	middle := make([]cost, len(all))
	for i, costs := range all {
		slices.SortFunc(costs, func(a, b cost) int { return cmp.Compare(a.seconds, b.seconds) })
		middle[i] = costs[runs/2]
	}
	return middle
}

func command(args ...string) func() cost { return func() cost { return once(args...) } }

// intoEmpty measures a command whose last argument is a new folder. The folders
// stay until the end, and earlier writes are flushed first: either would slow the next run.
func intoEmpty(args ...string) func() cost {
	return func() cost {
		syscall.Sync()
		return once(append(slices.Clone(args), must(os.MkdirTemp(scratch, "out")))...)
	}
}
