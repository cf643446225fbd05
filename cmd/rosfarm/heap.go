package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

// delayFirstCollection lets the heap reach 32 MB, not 4 MB, before Go first collects
// garbage. Loading a real farm takes that much anyway, and would be interrupted seven times.
func delayFirstCollection() {
	if os.Getenv("GOGC") != "" {
		return
	}

	const eightTimesTheUsual = 800
	usual := debug.SetGCPercent(eightTimesTheUsual)

	// Nothing refers to this, so its cleanup follows the first collection.
	garbage := new([64]byte)
	runtime.AddCleanup(garbage, func(percent int) { debug.SetGCPercent(percent) }, usual)
}
