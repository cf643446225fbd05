package planner_test

import (
	"io/fs"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/templates"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// A type of job needs its traits, a planner function that adds jobs of it, and a template.
func TestEveryTypeIsComplete(t *testing.T) {
	described := planner.Types()

	var planned []planner.Type
	for _, job := range ft.Plan(t, ft.Path("testdata/farms/full/index.yaml")).Jobs {
		planned = append(planned, job.Type)
	}

	var templated []planner.Type
	for _, file := range ft.Must(fs.Glob(templates.Embedded(), "jobs/*.xml"))(t) {
		templated = append(templated, planner.Type(strings.TrimSuffix(path.Base(file), ".xml")))
	}

	all := slices.Concat(described, planned, templated)
	slices.Sort(all)
	for _, typ := range slices.Compact(all) {
		if !slices.Contains(described, typ) {
			t.Errorf("%s has no traits in planner/types.go", typ)
		}
		if !slices.Contains(planned, typ) {
			t.Errorf("no %s job is planned for testdata/farms/full", typ)
		}
		if !slices.Contains(templated, typ) {
			t.Errorf("there is no templates/files/jobs/%s.xml", typ)
		}
	}
}

func TestTraitsAreFilledIn(t *testing.T) {
	seen := map[planner.Type]bool{}
	for _, typ := range planner.Types() {
		if seen[typ] {
			t.Errorf("%s is described twice", typ)
		}
		seen[typ] = true

		traits := typ.Traits()
		if traits.Role == "" || traits.Kind == "" {
			t.Errorf("%s has the role %q and the kind %q", typ, traits.Role, traits.Kind)
		}
		if keep := traits.Retention; keep.Days == 0 || keep.Builds == 0 || keep.Artifacts == 0 {
			t.Errorf("%s would keep nothing: %+v", typ, keep)
		}
	}
}

func TestTriggerableTypes(t *testing.T) {
	var got []planner.Type
	for _, typ := range planner.Types() {
		if typ.Traits().Triggerable {
			got = append(got, typ)
		}
	}
	want := []planner.Type{planner.SourceJob, planner.BinaryJob, planner.CommitJob, planner.DocJob, planner.CIJob}
	if !slices.Equal(got, want) {
		t.Errorf("trigger starts %v, want %v", got, want)
	}
}
