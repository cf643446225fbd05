package show_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/show"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestReleaseTypeIsShown(t *testing.T) {
	file := ft.Files{"index.yaml": `
type: distribution
version: 2
repositories:
  a: {release: {type: tar, url: a.tar.gz, version: 1.0.0-1, tags: {release: 'release/x/{package}/{version}'}}}
  b: {release: {url: b.git, version: 2.0.0-1, tags: {release: b-2}}}
  c: {status: end-of-life}
`}.Write(t)
	farm := ft.Must(config.Load(t.Context(), file, config.Options{AnyFile: true}))(t)
	listings := ft.Must(show.List(farm.Distributions, ""))(t)

	const want = `distribution x
REPOSITORY  ENTRY            VERSION  STATUS       TAG                  URL
a           package a (tar)  1.0.0-1  -            release/x/a/1.0.0-1  a.tar.gz
b           package b        2.0.0-1  -            b-2                  b.git
c           -                -        end-of-life  -                    -
`
	var table strings.Builder
	ft.OK(t, show.WriteTable(&table, listings))
	if diff := cmp.Diff(want, table.String()); diff != "" {
		t.Error(diff)
	}

	encoded := ft.Must(json.Marshal(listings))(t)
	ft.Contains(t, string(encoded), `"type":"tar"`)
}
