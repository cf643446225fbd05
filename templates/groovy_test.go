package templates_test

import (
	"path/filepath"
	"strings"
	"testing"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// TestGroovyScripts runs the cases in testdata/groovy, all in one JVM, on Groovy 2.4 as Jenkins has it.
func TestGroovyScripts(t *testing.T) {
	ft.Long(t)
	ft.Need(t, "groovy")
	t.Parallel()
	scripts := ft.Path("templates/files/groovy")

	// A short run is quicker without the optimising compiler.
	out := ft.Run(t, ft.Path("testdata/groovy"),
		"env", "JAVA_OPTS=-XX:TieredStopAtLevel=1", "groovy", "run.groovy", "cases", scripts)

	t.Log(out)
	if !strings.Contains(out, "Groovy 2.4.") {
		ft.Missing(t, "Groovy 2.4")
	}
	for _, script := range ft.Must(filepath.Glob(scripts + "/*"))(t) {
		ft.Contains(t, out, "ok "+filepath.Base(script)+": ")
	}
}
