package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

// tuneHeap suits Go's heap to a short run, unless the user has settings of their own.
func tuneHeap() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}

	const never = -1
	usual := debug.SetGCPercent(never)
	preferHugePages()

	// The heap may reach 32 MB, not 4 MB, before Go collects garbage. Loading a
	// real farm takes that much anyway, and would be interrupted seven times.
	const eightTimesTheUsual = 800
	debug.SetGCPercent(eightTimesTheUsual)

	// Nothing refers to this, so its cleanup follows that first collection.
	garbage := new([64]byte)
	runtime.AddCleanup(garbage, func(percent int) { debug.SetGCPercent(percent) }, usual)
}
