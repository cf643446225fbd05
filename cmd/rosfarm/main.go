// Command rosfarm plans, generates and applies the Jenkins jobs of a ROS build farm.
//
// This package holds flags, printing and exit codes. Results go to standard
// output and diagnostics to standard error. The exit code is 0 for success, 1 for
// an error, and 2 when the answer to the command's question is no. A crash ends
// the process with SIGABRT, which a shell reports as 134.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/rosfarm/rosfarm/config/diag"
)

// The exit codes.
const (
	exitSuccess = 0
	exitError   = 1
	exitNo      = 2
)

var (
	// errNo ends a command whose answer, already printed, is no.
	errNo = errors.New("the answer is no")
	// errReported ends a command that has printed its own errors.
	errReported = errors.New("failed")
)

func main() {
	abortOnCrash()

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal kills

	os.Exit(run(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

// run carries out a command line and returns its exit code.
func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	root := newRoot()
	if asksForCompletion(args) {
		addCompletions(root)
	}
	setArgs(root, args)
	root.SetOut(stdout)
	root.SetErr(stderr)

	err := root.ExecuteContext(ctx)
	switch {
	case err == nil:
		return exitSuccess
	case errors.Is(err, errNo):
		return exitNo
	case errors.Is(err, errReported):
		return exitError
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(stderr, "rosfarm: interrupted; run the command again to finish")
		return exitError
	default:
		printErrors(stderr, diag.Errors(err))
		return exitError
	}
}
