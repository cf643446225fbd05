package planner_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// comparisonJobs plans the distribution "test" beside others, whose files do not exist.
// built are those of the farm's index, and listed those of the rosdistro index, as NAME:TYPE.
func comparisonJobs(t *testing.T, built, listed string) []string {
	farm := ft.Small("a", "")
	for name := range strings.FieldsSeq(built) {
		farm["index.yaml"] += fmt.Sprintf("  %s: {source_builds: {%[1]s: source.yaml}}\n", name)
	}
	for entry := range strings.FieldsSeq(listed) {
		name, typ, _ := strings.Cut(entry, ":")
		keys := "distribution: [absent.yaml], distribution_type: " + typ
		if name != "source_only" {
			keys += ", distribution_cache: absent.yaml"
		}
		farm["rosdistro.yaml"] += fmt.Sprintf("  %s: {%s}\n", name, keys)
	}

	distros := []string{"test"}
	loaded := ft.Must(config.Load(t.Context(), farm.Write(t), config.Options{Distros: distros}))(t)
	var jobs []string
	for _, job := range ft.Must(planner.Make(loaded, planner.Filter{Distros: distros}))(t).Jobs {
		if job.Type != planner.ComparisonPageJob {
			continue
		}
		var pages []string
		for _, page := range job.Pages {
			pages = append(pages, fmt.Sprintf("{%s %s %s}", page.Name, page.Args, page.Command))
		}
		jobs = append(jobs, fmt.Sprint(job.Name, " ", job.Schedule, " ", pages))
	}
	return jobs
}

func TestComparisonPages(t *testing.T) {
	for name, c := range map[string]struct {
		built, listed string
		want          []string
	}{
		"the farm's first distribution has none": {built: "zesty", listed: "iron:ros2 zesty:ros2"},
		"a later one with the same initial wins": {built: "iron tidy", listed: "iron:ros2 tidy:ros2"},
		"nothing of its type comes before it": {built: "noetic", listed: "noetic:ros1", want: []string{
			"Trel_release-compare-page 35 H/6 * * * [{compare_noetic_test [test noetic] compare}]",
		}},
		"its predecessor has no cache": {built: "iron", listed: "iron:ros2 source_only:ros2", want: []string{
			"Trel_release-compare-page 35 H/6 * * * [{compare_iron_test [test iron] compare}]",
		}},
		"the farm does not build its predecessor": {
			built:  "noetic humble",
			listed: "humble:ros2 iron:ros2 noetic:ros1",
			want: []string{
				"Trel_release-compare-page 35 H/6 * * * [{compare_humble_noetic_test [test humble noetic] compare} " +
					"{compare_humble_test [test humble] compare} {compare_noetic_test [test noetic] compare}]",
				"Trel_blocked-releases-page 5 H/6 * * * [{blocked_releases_test [test iron] blocked}]",
				"Trel_blocked-source-entries-page 5 H/6 * * * " +
					"[{blocked_source_entries_test [test iron --kind source] blocked}]",
			},
		},
	} {
		if got := comparisonJobs(t, c.built, c.listed); !slices.Equal(got, c.want) {
			t.Errorf("%s:\n got %q\nwant %q", name, got, c.want)
		}
	}
}
