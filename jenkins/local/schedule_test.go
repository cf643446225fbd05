package local_test

import (
	"fmt"
	"strings"
	"testing"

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
