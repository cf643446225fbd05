package planner_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rosfarm/rosfarm/planner"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestDependantsOfAPrerelease(t *testing.T) {
	const packages = "ros_workspace; lib; apart; left: lib; right: lib apart; top: left right; tip: top;" +
		"tester: test_depend=lib; manual: doc_depend=lib; broken: lib; old: exec_depend=lib"
	farm := ft.Small(packages, "package_blacklist: [broken]\ninclude_test_dependencies: false")
	farm.Edit("cache.yaml", "<exec_depend>", `<exec_depend condition="$ROS_VERSION == 1">`)
	plan := farm.Plan(t)
	job := plan.Job("Tdev__lib__ubuntu_noble_amd64")

	tests := []struct {
		name, tested, include, exclude string
		depth                          int
		want, unbuilt, unrelated       string
	}{
		{name: "none", tested: "lib"},
		{name: "direct", tested: "lib", depth: 1, want: "left right tester", unbuilt: "broken"},
		{name: "all", tested: "lib", depth: -1, want: "left right tester tip top", unbuilt: "broken"},
		{name: "tested ones are no dependants", tested: "left top", depth: -1, want: "tip"},
		{name: "bloom's dependency does not count", tested: "ros_workspace", depth: -1},
		{name: "the way to an included one", tested: "lib", include: "top", want: "left right top"},
		{name: "included against the blacklist", tested: "lib", include: "broken/", want: "broken"},
		{name: "included in vain", tested: "lib", include: "apart", unrelated: "apart"},
		{name: "beyond an excluded one", tested: "left", depth: -1, exclude: "top"},
		{name: "around an excluded one", tested: "lib", depth: 2, exclude: "left broken", want: "right tester top"},
		{name: "excluded on the way", tested: "lib", include: "top", exclude: "left", want: "right top"},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			scope := planner.DependantScope{
				Depth:   test.depth,
				Include: strings.Fields(test.include),
				Exclude: strings.Fields(test.exclude),
			}

			found := ft.Must(plan.Dependants(job, strings.Fields(test.tested), scope))(t)

			got := []string{
				strings.Join(found.Packages, " "), strings.Join(found.Unbuilt, " "), strings.Join(found.Unrelated, " "),
			}
			if diff := cmp.Diff([]string{test.want, test.unbuilt, test.unrelated}, got); diff != "" {
				t.Errorf("built, unbuilt and unrelated (-want +got):\n%s", diff)
			}
		})
	}

	slips := planner.DependantScope{Include: []string{"righ"}, Exclude: []string{"nothing"}}
	_, err := plan.Dependants(job, nil, slips)
	ft.Contains(t, err, `did you mean "right"`, `"nothing" is no released package`)
}
