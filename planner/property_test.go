package planner_test

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rosfarm/rosfarm/planner"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// needs is the naive model of the graph: whether one package is, or depends on, another.
func needs(dependencies map[string][]string, pkg, other string) bool {
	return pkg == other || slices.ContainsFunc(dependencies[pkg], func(d string) bool { return needs(dependencies, d, other) })
}

func TestSelectionAgainstNaiveModel(t *testing.T) {
	if seed := flag.Lookup("rapid.seed"); seed.Value.String() == "0" {
		ft.OK(t, seed.Value.Set("141"))
	}
	rapid.Check(t, func(rt *rapid.T) {
		names := rapid.Permutation(strings.Split(ft.Many(rapid.IntRange(1, 10).Draw(rt, "size")), ";")).Draw(rt, "names")
		some := func(label string, from []string) []string {
			return slices.DeleteFunc(slices.Clone(from), func(string) bool { return rapid.IntRange(0, 3).Draw(rt, label) > 0 })
		}
		withTests := rapid.Bool().Draw(rt, "tests")
		dependencies := map[string][]string{}
		var lines []string
		for i, name := range names {
			line := name + ":"
			for _, d := range some("dependency", names[:i]) {
				element := rapid.SampledFrom([]string{"depend", "exec_depend", "test_depend", "doc_depend"}).Draw(rt, "element")
				if line += " " + element + "=" + d; element != "doc_depend" && (element != "test_depend" || withTests) {
					dependencies[name] = append(dependencies[name], d)
				}
			}
			lines = append(lines, line)
		}
		white, black, ignore, withdrawn := some("white", names), some("black", names), some("ignore", names), some("withdrawn", names[:1])
		files := ft.Small(strings.Join(lines, ";"), fmt.Sprintf(
			"package_whitelist: [%s]\npackage_blacklist: [%s]\npackage_ignore_list: [%s]\npackage_dependency_behavior: {include_test_dependencies: %v}",
			strings.Join(white, ","), strings.Join(black, ","), strings.Join(ignore, ","), withTests))
		for _, name := range withdrawn {
			withdraw(files, name)
		}
		plan := files.Plan(t)
		s := plan.Selections[0]

		for _, name := range names {
			wanted := len(white) == 0 || slices.ContainsFunc(white, func(w string) bool { return needs(dependencies, w, name) })
			blocked := slices.ContainsFunc(black, func(b string) bool { return !slices.Contains(ignore, b) && needs(dependencies, name, b) }) ||
				slices.ContainsFunc(withdrawn, func(w string) bool { return needs(dependencies, name, w) })
			want, d, job := wanted && !blocked && !slices.Contains(ignore, name), s.Decision(name), plan.Job(ft.Binary(name))
			if (d.State == planner.Built) != want || (job != nil && !job.Disabled) != want {
				rt.Fatalf("%s: %+v, want built = %v", name, d, want)
			}
			chain := s.Chain(name)
			for i, link := range chain {
				if !slices.Contains(dependencies[link.From], link.To) || i > 0 && chain[i-1].To != link.From {
					rt.Fatalf("%s has the broken chain %v", name, chain)
				}
			}
			for _, dependency := range dependencies[name] {
				if slices.Index(s.Decisions, s.Decision(dependency)) > slices.Index(s.Decisions, d) {
					rt.Fatalf("%s comes before its dependency %s", name, dependency)
				}
			}
		}
	})
}
