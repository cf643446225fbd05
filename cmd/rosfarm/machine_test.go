package main

import (
	"testing"

	"github.com/rosfarm/rosfarm/testdata/machine"
)

// TestStateMachine plays a quick share of the sequences, and "make sequences" plays many.
func TestStateMachine(t *testing.T) { machine.Test(t, run) }
