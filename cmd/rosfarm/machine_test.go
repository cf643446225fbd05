package main

import (
	"testing"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
	"github.com/rosfarm/rosfarm/testdata/machine"
)

// TestStateMachine plays a quick share of the sequences, and "make sequences" plays many.
func TestStateMachine(t *testing.T) {
	ft.Long(t)
	machine.Test(t, run)
}
