package config_test

import (
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestSingleManifestIsCheckedAsCatkinDoes(t *testing.T) {
	xml := ft.Manifest("a", "1.0", "run_depend=b")
	oneElementALine := strings.ReplaceAll(xml, "><", ">\n<")
	path := ft.Files{"index.yaml": oneElementALine}.Write(t)

	_, err := config.Load(t.Context(), path, config.Options{AnyFile: true})
	ft.Contains(t, err, `:3:1: <version> is "1.0"`, ":7:1: <run_depend> is not allowed in format 3")
}
