package lint_test

import (
	"testing"

	"github.com/rosfarm/rosfarm/planner/lint"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestPercentThatRoundsToNothing(t *testing.T) {
	plan := ft.Small("a; b; c", "sync: {package_percent: 33}").Plan(t)
	ft.Contains(t, lint.Check(plan), "release.yaml:7:", "33% of 3 packages rounds down to none")

	plan = ft.Small("a; b; c", "sync: {package_percent: 34}").Plan(t)
	if warnings := lint.Check(plan); len(warnings) > 0 {
		t.Errorf("34%% asks for one package, and yet: %v", warnings)
	}
}
