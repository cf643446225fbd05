//go:build !linux || race

package main

// preferHugePages does nothing here. The race detector would take most of a second to track the block.
func preferHugePages() {}
