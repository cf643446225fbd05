package explain_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/explain"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

const twoTargets = "targets: {ubuntu: {noble: {amd64: , arm64: }}}\n"

// onlySubject returns the answer to a name that has just one.
func onlySubject(t *testing.T, plan *planner.Plan, name string) *explain.Subject {
	t.Helper()
	subjects, err := explain.Why(plan, name)
	ft.OK(t, err)
	if len(subjects) != 1 {
		t.Fatalf("%s has %d subjects", name, len(subjects))
	}
	return subjects[0]
}

func textOf(t *testing.T, plan *planner.Plan, subject *explain.Subject) string {
	var text strings.Builder
	ft.OK(t, explain.WriteText(&text, plan, []*explain.Subject{subject}))
	return text.String()
}

func TestEveryJobIsExplained(t *testing.T) {
	plan := ft.Plan(t, ft.Path("testdata/farms/full/index.yaml"))
	for _, job := range plan.Jobs {
		subject := onlySubject(t, plan, job.Name)
		ft.Contains(t, textOf(t, plan, subject), job.Name)

		hasSubject := job.Package != "" || job.Repository != ""
		if hasSubject && len(subject.Outcomes) == 0 {
			t.Errorf("%s has no outcome", job.Name)
		}
		for _, outcome := range subject.Outcomes {
			if !slices.Contains(outcome.Jobs, job.Name) {
				t.Errorf("%s is explained on %s, which does not have it", job.Name, outcome.Ref)
			}
		}
	}
}

func TestNamesNarrowTheAnswer(t *testing.T) {
	plan := ft.Small("tf2_ros; core; core_runtime", twoTargets).Plan(t)
	oneArch := []string{"amd64"}
	bothArches := []string{"amd64", "arm64"}
	binary := ft.Binary("tf2_ros")
	tests := []struct {
		asked  string
		want   string
		arches []string
	}{
		{asked: binary, want: "package tf2_ros", arches: oneArch},
		{asked: strings.ToLower(binary), want: "package tf2_ros", arches: oneArch},
		{asked: binary + " #12", want: "package tf2_ros", arches: oneArch},
		{asked: "https://ci.example.org/job/" + binary + "/12/console", want: "package tf2_ros", arches: oneArch},
		{asked: ft.Source("tf2_ros"), want: "package tf2_ros", arches: bothArches},
		{asked: "Tdev__core__ubuntu_noble_amd64", want: "repository core", arches: oneArch},

		{asked: "ros-test-tf2-ros", want: "package tf2_ros", arches: bothArches},
		{asked: "ros-test-tf2_ros", want: "package tf2_ros", arches: bothArches},
		{asked: "ros-test-tf2-ros:amd64", want: "package tf2_ros", arches: bothArches},
		{asked: "ros-test-tf2-ros-dbgsym", want: "package tf2_ros", arches: bothArches},
		{asked: "ros-test-tf2-ros_1.0.0-1noble_amd64.deb", want: "package tf2_ros", arches: bothArches},
		{asked: "ros-test-core-devel-1.0.0-1.el10.x86_64", want: "package core", arches: bothArches},
		{asked: "ros-test-core-runtime", want: "package core_runtime", arches: bothArches},
	}
	for _, test := range tests {
		subject := onlySubject(t, plan, test.asked)
		var arches []string
		for _, outcome := range subject.Outcomes {
			arches = append(arches, outcome.Target.Arch)
		}

		got := subject.Type + " " + subject.Name
		if got != test.want || !slices.Equal(arches, test.arches) {
			t.Errorf("%s: got %s on %v, want %s on %v", test.asked, got, arches, test.want, test.arches)
		}
	}
}

func TestJobWithoutAPackage(t *testing.T) {
	plan := ft.Small("a", "").Plan(t)
	text := textOf(t, plan, onlySubject(t, plan, "Trel_sync-packages-to-testing_noble_amd64"))
	ft.Contains(t, text, "release.yaml:8:", "type    sync-to-testing", "target  ubuntu:noble:amd64", "state   enabled")
}

func TestJobThatThePlanLeavesOut(t *testing.T) {
	plan := ft.Small("a; b", twoTargets+"package_blacklist: [b]\nskip_ignored_packages: true").Plan(t)
	subject := onlySubject(t, plan, ft.Binary("b"))

	ft.Contains(t, textOf(t, plan, subject), "the plan has no job "+ft.Binary("b"), "amd64: not planned: is blacklisted")
	if len(subject.Outcomes) != 1 {
		t.Errorf("got %d outcomes, want that of amd64", len(subject.Outcomes))
	}
}

func TestJobOutsideTheFilter(t *testing.T) {
	index := ft.Small("a", twoTargets).Write(t)
	filters := []planner.Filter{
		{Kinds: []config.Kind{config.Source}},
		{Targets: []config.Target{{OS: "ubuntu", Code: "noble", Arch: "arm64"}}},
	}
	for _, filter := range filters {
		plan, err := ft.TryPlan(t, index, filter)
		ft.OK(t, err)
		_, err = explain.Why(plan, ft.Binary("a"))
		ft.Contains(t, err, ft.Binary("a"), "the filters")
	}
}

func TestNearMisses(t *testing.T) {
	plan := ft.Small("rclcpp", "").Plan(t)
	hints := map[string]string{
		"rclcp":            `no package or repository "rclcp"; did you mean "rclcpp"?`,
		"ros-test-rclcp":   `no OS package "ros-test-rclcp"; did you mean "ros-test-rclcpp"?`,
		"Trel_trigger-job": `no job "Trel_trigger-job"; did you mean "Trel_trigger-jobs"?`,
		ft.Binary("rclcp"): `did you mean "` + ft.Binary("rclcpp") + `"?`,

		"Tbin_uJ64__rclcpp__ubuntu_jammy_amd64__binary": `ask about "rclcpp" to see its jobs`,
	}
	for name, want := range hints {
		_, err := explain.Why(plan, name)
		ft.Contains(t, err, want)
	}
}
