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

// model is a small random farm, with a naive account of what it builds.
type model struct {
	names []string
	// declared has each package's dependencies as ELEMENT=name, and counted the
	// names of those that the build file takes account of.
	declared, counted map[string][]string
	withTests         bool

	whitelist, blacklist, ignoreList, withdrawn []string
}

// drawModel draws a farm without cycles.
func drawModel(rt *rapid.T) *model {
	size := rapid.IntRange(1, 10).Draw(rt, "size")
	m := &model{
		names:     rapid.Permutation(strings.Split(ft.Many(size), ";")).Draw(rt, "names"),
		declared:  map[string][]string{},
		counted:   map[string][]string{},
		withTests: rapid.Bool().Draw(rt, "tests"),
	}

	elements := rapid.SampledFrom([]string{"depend", "exec_depend", "test_depend", "doc_depend"})
	for i, name := range m.names {
		for _, dependency := range drawSome(rt, "dependency", m.names[:i]) {
			m.depend(name, elements.Draw(rt, "element"), dependency)
		}
	}

	m.whitelist = drawSome(rt, "whitelist", m.names)
	m.blacklist = drawSome(rt, "blacklist", m.names)
	m.ignoreList = drawSome(rt, "ignore list", m.names)
	m.withdrawn = drawSome(rt, "withdrawn", m.names[:1])
	return m
}

// drawSome draws about a quarter of the names.
func drawSome(rt *rapid.T, label string, names []string) []string {
	var some []string
	for _, name := range names {
		if rapid.IntRange(0, 3).Draw(rt, label) == 0 {
			some = append(some, name)
		}
	}
	return some
}

func (m *model) depend(pkg, element, dependency string) {
	m.declared[pkg] = append(m.declared[pkg], element+"="+dependency)

	uncounted := element == "doc_depend" || (element == "test_depend" && !m.withTests)
	if !uncounted {
		m.counted[pkg] = append(m.counted[pkg], dependency)
	}
}

func (m *model) files() ft.Files {
	var packages []string
	for _, name := range m.names {
		packages = append(packages, name+": "+strings.Join(m.declared[name], " "))
	}
	release := strings.Join([]string{
		"package_whitelist: [" + strings.Join(m.whitelist, ",") + "]",
		"package_blacklist: [" + strings.Join(m.blacklist, ",") + "]",
		"package_ignore_list: [" + strings.Join(m.ignoreList, ",") + "]",
		fmt.Sprintf("package_dependency_behavior: {include_test_dependencies: %v}", m.withTests),
	}, "\n")

	files := ft.Small(strings.Join(packages, ";"), release)
	for _, name := range m.withdrawn {
		withdraw(files, name)
	}
	return files
}

// needs reports whether one package is, or depends on, another.
func (m *model) needs(pkg, other string) bool {
	needed := []string{pkg}
	for i := 0; i < len(needed); i++ {
		for _, dependency := range m.counted[needed[i]] {
			if !slices.Contains(needed, dependency) {
				needed = append(needed, dependency)
			}
		}
	}
	return slices.Contains(needed, other)
}

func (m *model) ignores(pkg string) bool { return slices.Contains(m.ignoreList, pkg) }

// excludes reports whether the ignore list, the blacklist or a withdrawn release keeps a package out.
func (m *model) excludes(pkg string) bool {
	for _, other := range m.names {
		blacklisted := slices.Contains(m.blacklist, other) && !m.ignores(other)
		withdrawn := slices.Contains(m.withdrawn, other)
		if (blacklisted || withdrawn) && m.needs(pkg, other) {
			return true
		}
	}
	return m.ignores(pkg)
}

// builds reports whether rosfarm should build a package that is on no cycle.
func (m *model) builds(pkg string) bool {
	needsIt := func(listed string) bool { return m.needs(listed, pkg) }
	wanted := len(m.whitelist) == 0 || slices.ContainsFunc(m.whitelist, needsIt)
	return wanted && !m.excludes(pkg)
}

// peerBuilds reports whether ros_buildfarm enables a package's job. Its whitelist
// must name all that the package needs.
func (m *model) peerBuilds(pkg string) bool {
	for _, other := range m.names {
		unlisted := len(m.whitelist) > 0 && !slices.Contains(m.whitelist, other) && !m.ignores(other)
		if unlisted && m.needs(pkg, other) {
			return false
		}
	}
	return !m.excludes(pkg)
}

// peerLoops reports whether jobs that ros_buildfarm enables wait for each other.
func (m *model) peerLoops() bool {
	enabled := &model{counted: map[string][]string{}}
	for _, name := range m.names {
		if m.peerBuilds(name) {
			enabled.counted[name] = m.counted[name]
		}
	}
	for name, dependencies := range enabled.counted {
		for _, dependency := range dependencies {
			if enabled.needs(dependency, name) {
				return true
			}
		}
	}
	return false
}

// checkSeeded runs a property with a fixed seed, unless -rapid.seed gives one.
func checkSeeded(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		ft.OK(t, seed.Set("141"))
	}
	rapid.Check(t, property)
}

func isEnabled(job *planner.Job) bool { return job != nil && !job.Disabled }

func TestSelectionAgainstNaiveModel(t *testing.T) {
	checkSeeded(t, func(rt *rapid.T) {
		m := drawModel(rt)
		plan := m.files().Plan(t)
		s := plan.Selections[0]

		for _, name := range m.names {
			want := m.builds(name)
			d := s.Decision(name)
			if built := d.State == planner.Built; built != want {
				rt.Fatalf("%s: built is %v, want %v: %+v", name, built, want, d)
			}
			if enabled := isEnabled(plan.Job(ft.Binary(name))); enabled != want {
				rt.Fatalf("%s: its job's enabled is %v, want %v", name, enabled, want)
			}

			checkChain(rt, m, s.Chain(name))
			for _, dependency := range m.counted[name] {
				if slices.Index(s.Decisions, s.Decision(dependency)) > slices.Index(s.Decisions, d) {
					rt.Fatalf("%s comes before its dependency %s", name, dependency)
				}
			}
		}
	})
}

func checkChain(rt *rapid.T, m *model, chain []planner.Link) {
	for i, link := range chain {
		if !slices.Contains(m.counted[link.From], link.To) {
			rt.Fatalf("in the chain %v, %s does not depend on %s", chain, link.From, link.To)
		}
		if i > 0 && chain[i-1].To != link.From {
			rt.Fatalf("the chain %v has a gap before %s", chain, link.From)
		}
	}
}

// ros_buildfarm overlooks the cycles that buildtool_export dependencies close. Such
// a farm must plan exactly if its enabled jobs form no loop there.
func TestCyclesAgainstNaiveModel(t *testing.T) {
	checkSeeded(t, func(rt *rapid.T) {
		m := drawModel(rt)
		// Long lists would leave hardly any cycle enabled.
		m.whitelist = m.whitelist[:rapid.IntRange(0, len(m.whitelist)).Draw(rt, "whitelisted")]
		m.blacklist = m.blacklist[:rapid.IntRange(0, len(m.blacklist)).Draw(rt, "blacklisted")]
		for i, name := range m.names {
			for _, later := range drawSome(rt, "export", m.names[i+1:]) {
				m.depend(name, "buildtool_export_depend", later)
			}
		}

		plan, err := ft.TryPlan(t, m.files().Write(t), planner.Filter{})
		if refused := err != nil; refused != m.peerLoops() {
			rt.Fatalf("the error is %v, but a loop among enabled jobs is %v", err, m.peerLoops())
		}
		if err != nil {
			return
		}

		for _, name := range m.names {
			if m.peerBuilds(name) && !isEnabled(plan.Job(ft.Binary(name))) {
				rt.Fatalf("%s has no enabled job", name)
			}
		}
		checkNoTriggerLoop(rt, plan)
	})
}

// checkNoTriggerLoop checks that each enabled binary job comes after all that it
// waits for, which rules out a loop.
func checkNoTriggerLoop(rt *rapid.T, plan *planner.Plan) {
	earlier := map[string]bool{}
	for _, job := range plan.Jobs {
		if job.Type == planner.BinaryJob && isEnabled(job) {
			for _, upstream := range job.Upstream {
				if !earlier[upstream] {
					rt.Fatalf("%s waits for %s, which does not come before it", job.Name, upstream)
				}
			}
		}
		earlier[job.Name] = true
	}
}
