package main

import (
	"os"
	"runtime/debug"
	"syscall"
)

// abortOnCrash makes a crash end the process with SIGABRT. Go would exit with 2
// after a panic or when memory runs out, and to our callers 2 means "no".
// Only a failure of Go's own start, before main, is out of reach.
func abortOnCrash() {
	debug.SetTraceback("crash")

	// A core file would hold the tokens that the process has read, so it is
	// written only for someone who asks for it in Go's usual way.
	if os.Getenv("GOTRACEBACK") == "crash" {
		return
	}
	var limit syscall.Rlimit
	if err := syscall.Getrlimit(syscall.RLIMIT_CORE, &limit); err != nil {
		return
	}
	limit.Cur = 0
	_ = syscall.Setrlimit(syscall.RLIMIT_CORE, &limit) // lowering a limit is always allowed
}
