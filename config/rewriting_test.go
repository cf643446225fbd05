package config_test

import (
	"slices"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestOnlyRewritingWarnsOfWhatIsDropped(t *testing.T) {
	file := ft.Shared(t, "formats/rep133/groovy.yaml")
	for _, noJobs := range []bool{false, true} {
		opts := config.Options{AnyFile: true, KeepSources: true, NoJobs: noJobs}
		farm := ft.Must(config.Load(t.Context(), file, opts))(t)

		warns := slices.ContainsFunc(farm.Warnings, func(w diag.Diagnostic) bool { return w.Code == "not-carried" })
		if warns != noJobs {
			t.Errorf("with NoJobs %t, it warns: %t", noJobs, warns)
		}
	}
}
