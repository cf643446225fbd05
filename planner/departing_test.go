package planner_test

import (
	"testing"

	"github.com/rosfarm/rosfarm/planner"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// The repository sdk renames its only package, and the cache still has the release before.
func TestADepartingPackageKeepsThingsAsTheyWere(t *testing.T) {
	const packages = "base; sdk: base; driver: sdk; app: driver; other"
	for _, c := range []struct {
		lists, pkg string
		state      planner.State
		unsure     bool
	}{
		{lists: "", pkg: "app", state: planner.Built},
		{lists: "package_blacklist: [sdk]", pkg: "driver", state: planner.Held, unsure: true},
		{lists: "package_blacklist: [sdk]", pkg: "app", state: planner.Held, unsure: true},
		{lists: "package_blacklist: [sdk]", pkg: "other", state: planner.Built},
		{lists: "package_blacklist: [base]", pkg: "app", state: planner.Held, unsure: true},
		{lists: "package_blacklist: [driver]", pkg: "app", state: planner.Excluded},
		{lists: "package_whitelist: [app]", pkg: "base", state: planner.Held},
		{lists: "package_whitelist: [sdk]", pkg: "base", state: planner.Held},
		{lists: "package_whitelist: [other]", pkg: "base", state: planner.Excluded},
	} {
		files := ft.Small(packages, c.lists)
		before := ft.Plan(t, files.Write(t))
		files.Edit("distribution.yaml", "sdk:\n    release: {", "sdk:\n    release: {packages: [core], ")
		plan := ft.Plan(t, files.Write(t))

		d := plan.Selections[0].Decision(c.pkg)
		if d.State != c.state || d.Unsure != c.unsure {
			t.Errorf("%s: %s is %s, and unsure is %v: %s", c.lists, c.pkg, d.State, d.Unsure, d.Reason)
		}

		job := before.Job(ft.Binary("sdk"))
		if standing, why := plan.JobStanding("", job.Name, job.Owner()); standing != planner.Unknown {
			t.Errorf("%s: the job of sdk has the standing %d: %s", c.lists, standing, why)
		}
	}
}
