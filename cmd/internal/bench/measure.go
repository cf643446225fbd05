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

// cost is a process's wall time, peak resident memory, and seconds of processor time.
type cost struct{ seconds, megabytes, processor float64 }

func (c cost) String() string {
	return fmt.Sprintf("%.2f s, %.0f MB", c.seconds, c.megabytes)
}

// ofProcessor returns the cost with the processor time in the place of the wall time.
func (c cost) ofProcessor() cost { return cost{seconds: c.processor, megabytes: c.megabytes} }

// measurement runs something once.
type measurement func() cost

// launch runs a command and prints its cost. Linux charges a child with the peak
// memory of its parent, so a small process has to stand between the two.
func launch(command []string) {
	var stderr strings.Builder
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Stderr = &stderr

	start := time.Now()
	const answerNo = 2
	err := cmd.Run()
	hasCrashed := strings.Contains(stderr.String(), "goroutine ") // that has the same exit code
	saidNo := cmd.ProcessState.ExitCode() == answerNo && !hasCrashed
	if err != nil && !saidNo {
		log.Fatalf("%s: %v\n%s", command, err, stderr.String())
	}
	elapsed := time.Since(start)

	kibibytes := cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss
	processor := cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
	fmt.Println(elapsed.Seconds(), float64(kibibytes)/1024, processor.Seconds())
}

// once measures one run of a command.
func once(command ...string) cost {
	self := must(os.Executable())
	cmd := exec.Command(self, append([]string{"launch"}, command...)...)
	cmd.Stderr = os.Stderr
	out := must(cmd.Output())

	var c cost
	must(fmt.Sscan(string(out), &c.seconds, &c.megabytes, &c.processor))
	return c
}

// median returns the cost of the middle one of several runs.
func median(runs int, measure measurement) cost {
	return medians(runs, measure)[0]
}

// medians takes turns between the measurements, so that they see the same machine.
func medians(runs int, measurements ...measurement) []cost {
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

func command(args ...string) measurement {
	return func() cost { return once(args...) }
}

// intoEmpty measures a command whose last argument is a new folder. The folders
// stay until the end, and earlier writes are flushed first: either would slow the next run.
func intoEmpty(args ...string) measurement {
	return func() cost {
		syscall.Sync()
		dir := must(os.MkdirTemp(scratch, "out"))
		return once(slices.Concat(args, []string{dir})...)
	}
}
