package local_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/rosfarm/rosfarm/config/durations"
	"github.com/rosfarm/rosfarm/jenkins/local"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// startOrder builds some packages, and returns the order in which their binary jobs started.
func (r *rig) startOrder(names ...string) string {
	var order []string
	run := ft.Must(r.prepare(local.Request{Force: true}, names...))(r.t)
	ft.Must(run.Execute(r.t.Context(), func(p local.Progress) {
		if p.Job.Status == local.Running && p.Job.Name == ft.Binary(p.Job.Subject) {
			order = append(order, p.Job.Subject)
		}
	}))(r.t)
	return strings.Join(order, " ")
}

func TestTheReportAndTheWorkFolderGiveTheSameDurations(t *testing.T) {
	r := newRig(t, ft.Small("lib", ""))
	r.write(ft.Files{"report.json": string(ft.Must(json.Marshal(r.run(local.Request{}, "lib")))(t))})

	reported, _, err := durations.Read(t.Context(), r.path("report.json"))
	ft.OK(t, err)
	kept := ft.Must(local.Durations(r.path("work")))(t)
	for _, job := range []string{ft.Source("lib"), ft.Binary("lib")} {
		if reported[job] == 0 || reported[job] != kept[job].Round(time.Millisecond) {
			t.Errorf("%s took %v by the report, and %v by the folder", job, reported[job], kept[job])
		}
	}
}

func TestTheCriticalPathStartsFirst(t *testing.T) {
	r := newRig(t, ft.Small("alone; lib; top: lib", ""))
	if got := r.startOrder("alone", "lib", "top"); got != "lib alone top" {
		t.Errorf("without durations the longer chain must start first, but the order is %s", got)
	}

	for pkg, seconds := range map[string]int{"alone": 5000, "lib": 1000, "top": 1000} {
		r.write(ft.Files{"work/results/" + ft.Binary(pkg) + ".json": fmt.Sprintf(`{"seconds": %d}`, seconds)})
	}
	if got := r.startOrder("alone", "lib", "top"); got != "alone lib top" {
		t.Errorf("the job that took longest must start first, but the order is %s", got)
	}
}
