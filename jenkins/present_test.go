package jenkins

import (
	"testing"

	"github.com/rosfarm/rosfarm/jenkins/internal/api"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// markerWith returns the marker of a job named "job", of the package a.
func markerWith(fields string) string {
	return "[rosfarm:v1 " + fields + " package=a repository=repo name=job sha256=00]"
}

const ourFields = "farm=default distro=test"

func TestWhoseAJobIs(t *testing.T) {
	tests := []struct {
		description string
		class       string
		want        whose
	}{
		{description: markerWith(ourFields), class: freestyleClass, want: ours},
		{description: "A note. " + markerWith(ourFields+" later=field") + " Another.", want: ours},
		{description: "Generated at noon. " + markerWith(ourFields), want: ours},
		{description: markerWith("farm=other distro=test"), want: anotherFarms},
		{description: markerWith("farm=default distro=other"), want: anotherFarms},
		{description: "[rosfarm:v2 anything]", want: newerReleases},
		{description: "", want: unmarked},
		{description: "[rosfarm:v1 farm=default distro=test name=original sha256=00]", want: unmarked},
		{description: "Reports are Generated at night.", want: unmarked},
		{description: "Generated at 2024-01-01 from template 'x'", want: rosBuildfarms},
		{description: "Do not edit. Generated at 2024-01-01 from template 'x'", want: rosBuildfarms},
		{description: markerWith(ourFields), class: "hudson.matrix.MatrixProject", want: notFreestyle},
	}

	plan := ft.Small("a", "").Plan(t)
	for _, test := range tests {
		p := presentOf(plan, Job, &api.Item{Name: "job", Class: test.class, Description: test.description})
		if p.whose != test.want {
			t.Errorf("%q of class %q: whose is %d, want %d", test.description, test.class, p.whose, test.want)
		}
		if obstacle := p.obstacle(plan); (obstacle == "") != (test.want == ours) {
			t.Errorf("%q has the obstacle %q", test.description, obstacle)
		}
	}
}

func TestWhoDisabledAJob(t *testing.T) {
	const (
		purpose = "Builds a for ubuntu noble amd64."
		managed = " Managed by rosfarm: change the farm's files, not this job.\n"
	)
	plain := markerWith(ourFields)
	noted := markerWith(ourFields + " disabled=true")

	tests := map[string]disabler{
		purpose + managed + plain: someoneElse,
		purpose + managed + noted: rosfarm,
		purpose + managed + markerWith(ourFields+" later=field disabled=true"): rosfarm,
		"Our own job. Disabled: a is blacklisted." + managed:                   someoneElse,

		// Release 4b37911 wrote these.
		purpose + " Disabled: a is blacklisted." + managed + plain:                                          rosfarm,
		purpose + " Disabled: repo is not whitelisted." + managed + plain:                                   rosfarm,
		purpose + " Disabled: a is on the ignore list." + managed + plain:                                   rosfarm,
		purpose + " Disabled: a depends on b, which has no release version." + managed + plain:              rosfarm,
		purpose + " Disabled: a is not whitelisted, and no whitelisted package needs it." + managed + plain: rosfarm,
		"See the wiki.\n" + purpose + " Disabled: a is blacklisted." + managed + plain + " Why?":            rosfarm,

		// People wrote these.
		"Freeze. Disabled: until Monday. " + purpose + managed + plain:            someoneElse,
		"Freeze. Disabled: a is broken. " + purpose + managed + plain:             someoneElse,
		purpose + " Disabled: a is broken." + managed + plain:                     someoneElse,
		purpose + " Disabled: b is blacklisted." + managed + plain:                someoneElse,
		purpose + managed + plain + " Disabled: a is blacklisted.":                someoneElse,
		purpose + managed + "Note. Disabled: a is blacklisted.\n" + plain:         someoneElse,
		"Note. Disabled: a is blacklisted upstream. " + purpose + managed + plain: someoneElse,
		purpose + managed + plain + " disabled=true":                              someoneElse,
	}

	plan := ft.Small("a", "").Plan(t)
	for description, want := range tests {
		item := &api.Item{Name: "job", Description: description, Disabled: true}
		if got := presentOf(plan, Job, item).disabledBy; got != want {
			t.Errorf("%q: disabled by %d, want %d", description, got, want)
		}

		item.Disabled = false
		if got := presentOf(plan, Job, item).disabledBy; got != nobody {
			t.Errorf("%q: an enabled job is disabled by %d", description, got)
		}
	}
}
