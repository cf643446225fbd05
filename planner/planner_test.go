package planner_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// Settings for a release build file.
const (
	withoutTests = "package_dependency_behavior: {include_test_dependencies: no}\n"
	withGroups   = "package_dependency_behavior: {include_group_dependencies: on}\n"
)

// outcome prints the decisions in order, as "+a -b:blacklisted". The sign is + for
// an enabled job, - for a disabled one and ! for none. The cause no-list is left out.
func outcome(p *planner.Plan, s *planner.Selection) string {
	var parts []string
	for _, d := range s.Decisions {
		part := jobSign(p, d) + d.Name
		if d.Cause != planner.NoList {
			part += ":" + string(d.Cause)
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, " ")
}

func jobSign(p *planner.Plan, d *planner.Decision) string {
	if len(d.Jobs) == 0 {
		return "!"
	}
	if last := d.Jobs[len(d.Jobs)-1]; p.Job(last).Disabled {
		return "-"
	}
	return "+"
}

// withdraw removes a package's release version.
func withdraw(f ft.Files, pkg string) ft.Files {
	return f.Edit("distribution.yaml", pkg+"-release.git', version: 1.0.0-1,", pkg+"-release.git',")
}

// uncache removes a package's manifest from the cache.
func uncache(f ft.Files, pkg string) ft.Files {
	return f.Edit("cache.yaml", "  "+pkg+": '", "  .gone_"+pkg+": '")
}

func TestSelection(t *testing.T) {
	const abc = "a; b: a; c: b; x"
	for name, c := range map[string]struct {
		files ft.Files
		want  string
	}{
		"no lists": {
			files: ft.Small(abc, ""),
			want:  "+a +x +b +c",
		},
		"the whitelist takes what is upstream": {
			files: ft.Small(abc, "package_whitelist: [b]"),
			want:  "+a:whitelisted -x:not-whitelisted +b:whitelisted -c:not-whitelisted",
		},
		"the blacklist needs no manifest": {
			files: uncache(ft.Small(abc, "package_blacklist: [b]"), "b"),
			want:  "+a -b:blacklisted +x -c:blacklisted",
		},
		"nor does the ignore list": {
			files: uncache(ft.Small(abc, "package_ignore_list: [x]"), "x"),
			want:  "+a -x:ignored +b +c",
		},
		"a blacklisted package without a manifest holds nothing outside the whitelist": {
			files: uncache(ft.Small(abc, "package_whitelist: [c]\npackage_blacklist: [b]"), "b"),
			want:  "-a:not-whitelisted -b:blacklisted -x:not-whitelisted -c:blacklisted",
		},
		"the blacklist takes what is downstream": {
			files: ft.Small(abc, "package_blacklist: b"),
			want:  "+a +x -b:blacklisted -c:blacklisted",
		},
		"the blacklist wins": {
			files: ft.Small(abc, "package_whitelist: [c]\npackage_blacklist: [b]\nskip_ignored_packages: yes"),
			want:  "+a:whitelisted !x:not-whitelisted !b:blacklisted !c:blacklisted",
		},
		"ignoring does not spread": {
			files: ft.Small(abc, "package_ignore_list: [a]\npackage_blacklist: [a]"),
			want:  "-a:ignored +x +b +c",
		},
		"blacklisting passes through an ignored package": {
			files: ft.Small(abc, "package_ignore_list: [b]\npackage_blacklist: [a]"),
			want:  "-a:blacklisted +x -b:ignored -c:blacklisted",
		},
		"a withdrawn release": {
			files: withdraw(ft.Small(abc, ""), "b"),
			want:  "+a +x !b:no-version -c:no-version",
		},
		"a missing manifest": {
			files: uncache(ft.Small(abc, ""), "b"),
			want:  "+a !b:missing-manifest +x +c",
		},
		"what the whitelist needs cannot be known": {
			files: uncache(ft.Small(abc, "package_whitelist: [c]"), "b"),
			want:  "!a:missing-manifest !b:missing-manifest !x:missing-manifest +c:whitelisted",
		},
		"a stale manifest": {
			files: ft.Small("a", "").Edit("distribution.yaml", "1.0.0-1", "1.1.0-1"),
			want:  "+a:stale-manifest",
		},
		"test dependencies count": {
			files: ft.Small("a; b: test_depend=a", "package_blacklist: [a]"),
			want:  "-a:blacklisted -b:blacklisted",
		},
		"test dependencies can be turned off": {
			files: ft.Small("a; b: test_depend=a", withoutTests+"package_blacklist: [a]"),
			want:  "-a:blacklisted +b",
		},
		"groups do not count": {
			files: ft.Small("a: member_of_group=g; b: group_depend=g", "package_blacklist: [a]"),
			want:  "-a:blacklisted +b",
		},
		"groups can be turned on": {
			files: ft.Small("a: member_of_group=g; b: group_depend=g", withGroups+"package_blacklist: [a]"),
			want:  "-a:blacklisted -b:blacklisted",
		},
		"ros_workspace is implicit": {
			files: ft.Small("a; core; ros_workspace: core", "package_blacklist: [ros_workspace]"),
			want:  "+core -ros_workspace:blacklisted -a:blacklisted",
		},
		"a deeper whitelist replaces, and a deeper blacklist adds": {
			files: ft.Small(abc, `package_whitelist: [x]
package_blacklist: [c]
targets:
  _config: {package_whitelist: [a]}
  ubuntu:
    noble:
      _config: {package_blacklist: [b]}
      amd64:
        _config: {package_whitelist: [c]}`),
			want: "+a:whitelisted -x:not-whitelisted -b:blacklisted -c:blacklisted",
		},
	} {
		t.Run(name, func(t *testing.T) {
			p := c.files.Plan(t)
			if got := outcome(p, p.Selections[0]); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
		})
	}
}

func TestEdgesHaveTheirRealKind(t *testing.T) {
	for element, want := range map[string]string{
		"depend":                  "build",
		"build_depend":            "build",
		"buildtool_depend":        "buildtool",
		"build_export_depend":     "build_export",
		"buildtool_export_depend": "buildtool_export",
		"exec_depend":             "exec",
		"test_depend":             "test",
	} {
		s := ft.Small("a; b: "+element+"=a", "package_blacklist: [a]").Plan(t).Selections[0]

		if got := s.Decision("b").Edge; got != want {
			t.Errorf("%s: the decision's edge is %q, want %q", element, got, want)
		}
		wantChain := []planner.Link{{From: "b", To: "a", Edge: want}}
		if got := s.Chain("b"); !slices.Equal(got, wantChain) {
			t.Errorf("%s: the chain is %v, want %v", element, got, wantChain)
		}
	}
}

func TestRepositorySwitches(t *testing.T) {
	const (
		commitJob = "Tdev__a__ubuntu_noble_amd64"
		pullJob   = "Tpr__a__ubuntu_noble_amd64"
	)
	for name, c := range map[string]struct {
		// build goes into the build file, and entry into the repository's source entry.
		build, entry string
		want         []string
	}{
		"the default applies": {
			build: "test_commits: {default: true}",
			want:  []string{commitJob},
		},
		"the entry beats the default": {
			build: "test_commits: {default: true}",
			entry: "test_commits: no",
		},
		"forcing on beats the entry": {
			build: "test_commits: {force: true}",
			entry: "test_commits: no, test_pull_requests: yes",
			want:  []string{commitJob, pullJob},
		},
		"forcing off beats the entry": {
			build: "test_pull_requests: {force: false}",
			entry: "test_pull_requests: yes",
		},
		"an excluded repository gets no pull request job": {
			build: "test_commits: {default: true}\nrepository_blacklist: [a]",
			entry: "test_pull_requests: yes",
			want:  []string{commitJob},
		},
		"a skipped repository gets no job": {
			build: "test_commits: {default: true}\nrepository_whitelist: [b]\nskip_ignored_repositories: true",
		},
	} {
		t.Run(name, func(t *testing.T) {
			files := ft.Small("a", "").Edit("source.yaml", "test_commits: {default: true}", c.build)
			if c.entry != "" {
				files.Edit("distribution.yaml", "version: main", "version: main, "+c.entry)
			}

			source := files.Plan(t).Selections[1]
			if got := source.Decision("a").Jobs; !slices.Equal(got, c.want) {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

// twoBuilds returns a farm whose builds "default" and "arm" share their source
// jobs. Only b is blacklisted in both. releaseBuilds is what the index lists.
func twoBuilds(releaseBuilds string) ft.Files {
	files := ft.Small("a; b; c", `package_blacklist: [a, b]
notifications: {emails: [one@example.org]}
jenkins_source_job_timeout: 10`)
	arm := ft.Small("a", `package_blacklist: [b, c]
notifications: {emails: [two@example.org], maintainers: true}
jenkins_source_job_timeout: 20
targets: {ubuntu: {noble: {arm64: }}}`)

	files["arm.yaml"] = arm["release.yaml"]
	return files.Edit("index.yaml", "{default: release.yaml}", releaseBuilds)
}

func TestSharedJobsHaveOneDefinition(t *testing.T) {
	const defaultFirst = "{default: release.yaml, arm: arm.yaml}"
	const armFirst = "{arm: arm.yaml, default: release.yaml}"
	onlyArm := planner.Filter{Builds: []string{"arm"}}

	for name, c := range map[string]struct {
		releaseBuilds string
		filter        planner.Filter
	}{
		"default first":           {releaseBuilds: defaultFirst},
		"default first, filtered": {releaseBuilds: defaultFirst, filter: onlyArm},
		"arm first":               {releaseBuilds: armFirst},
		"arm first, filtered":     {releaseBuilds: armFirst, filter: onlyArm},
	} {
		t.Run(name, func(t *testing.T) {
			p := ft.Must(ft.TryPlan(t, twoBuilds(c.releaseBuilds).Write(t), c.filter))(t)
			ft.Contains(t, p.Warnings, "conflict on jenkins_source_job_timeout")
			for _, pkg := range []string{"a", "b", "c"} {
				checkSharedSourceJob(t, p, pkg)
			}
		})
	}
}

// checkSharedSourceJob checks a package's source job in a plan of twoBuilds.
func checkSharedSourceJob(t *testing.T, p *planner.Plan, pkg string) {
	t.Helper()
	job := p.Job(ft.Source(pkg))
	if !slices.Contains(p.Jobs, job) {
		t.Fatalf("%s has no source job within the filter", pkg)
	}

	if want := pkg == "b"; job.Disabled != want {
		t.Errorf("%s: disabled is %v, want %v", pkg, job.Disabled, want)
	}
	if job.Timeout != 10 {
		t.Errorf("%s: the timeout is %d, want the 10 of the build that sorts last", pkg, job.Timeout)
	}
	if want := []string{"one@example.org", "two@example.org"}; !slices.Equal(job.Emails, want) {
		t.Errorf("%s: mails %v, want %v", pkg, job.Emails, want)
	}
	if want := []string{pkg + "@example.org"}; !slices.Equal(job.Maintainers, want) {
		t.Errorf("%s: mails the maintainers %v, want %v", pkg, job.Maintainers, want)
	}
}

func TestReasonsForDisablingNameTheirTargets(t *testing.T) {
	files := ft.Small("a; b", `package_blacklist: [a, b]
targets: {ubuntu: {noble: {amd64: , arm64: {_config: {package_ignore_list: [b]}}}}}`)
	files["source.yaml"] += "repository_blacklist: [a]\n"
	p := files.Plan(t)

	for job, want := range map[string]string{
		ft.Binary("a"): "is blacklisted (on ubuntu:noble:amd64)",
		ft.Source("a"): "is blacklisted (on ubuntu:noble:amd64, ubuntu:noble:arm64)",
		ft.Source("b"): "is blacklisted (on ubuntu:noble:amd64), and is on the ignore list (on ubuntu:noble:arm64)",

		"Tdev__a__ubuntu_noble_amd64": "is blacklisted (on ubuntu:noble:amd64)",
	} {
		if got := p.Job(job).Reason; got != want {
			t.Errorf("%s: got %q, want %q", job, got, want)
		}
	}
}

func TestReasonForRetiringNamesItsTarget(t *testing.T) {
	before := ft.Small("a", "").Plan(t).Job(ft.Binary("a"))
	after := ft.Small("a", "package_blacklist: [a]\nskip_ignored_packages: yes").Plan(t)

	standing, why := after.JobStanding("", before.Name, before.Owner())
	if want := "is blacklisted (on ubuntu:noble:amd64)"; standing != planner.Obsolete || why != want {
		t.Errorf("got the standing %d and %q, want obsolete and %q", standing, why, want)
	}
}

func TestOverlaysAndTags(t *testing.T) {
	files := ft.Small("a; b", "tag_whitelist: [custom]")
	files.Edit("rosdistro.yaml", "[distribution.yaml]", "[distribution.yaml, overlay.yaml]")
	files["overlay.yaml"] = `type: distribution
version: 2
tags: [custom]
repositories:
  b: {release: {url: u, version: 2.0.0-1}}
`
	p := files.Plan(t)

	if got, want := outcome(p, p.Selections[0]), "+b:stale-manifest !a:tag-filtered"; got != want {
		t.Errorf("release: got %s, want %s", got, want)
	}
	// The overlay's b has no source entry.
	if got, want := outcome(p, p.Selections[1]), "+a"; got != want {
		t.Errorf("source: got %s, want %s", got, want)
	}
}

// twinDistributions returns a farm of "test" and "twin", whose jobs have the same initial.
func twinDistributions() ft.Files {
	files := ft.Small("a", "")
	files.Edit("index.yaml", "  test:", "  twin: {release_builds: {default: release.yaml}}\n  test:")
	files["rosdistro.yaml"] += "  twin: {distribution: [distribution.yaml], distribution_cache: twin.yaml}\n"
	files["twin.yaml"] = strings.Replace(files["cache.yaml"], "name: test", "name: twin", 1)
	return files
}

func TestErrors(t *testing.T) {
	const slashed = "repositories:\n  owner/x: {source: {url: u, version: v}}"
	for name, c := range map[string]struct {
		files ft.Files
		want  string
	}{
		"distributions with one initial": {
			files: twinDistributions(),
			want:  "view Tbin_uN64 of twin release default ubuntu:noble:amd64 would share its name",
		},
		"names that differ in case": {
			files: ft.Small("a; A", ""),
			want:  "would share its name, ignoring case, with Tdev__A__",
		},
		"a slash in a name": {
			files: ft.Small("a", "").Edit("distribution.yaml", "repositories:", slashed),
			want:  `"owner/x" cannot be used as a name in Jenkins`,
		},
		"an unsupported version control system": {
			files: ft.Small("a", "").Edit("distribution.yaml", "type: git", "type: bzr"),
			want:  "jobs can check out only git, hg and svn",
		},
		"no cache": {
			files: ft.Small("a", "").Edit("rosdistro.yaml", "cache.yaml", "absent.yaml"),
			want:  "the release jobs of test need its cache",
		},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := ft.TryPlan(t, c.files.Write(t), planner.Filter{})
			ft.Contains(t, err, c.want)
		})
	}
}

func TestSourcePlanNeedsNoCache(t *testing.T) {
	index := ft.Small("a", "").Edit("rosdistro.yaml", "cache.yaml", "absent.yaml").Write(t)
	onlySource := planner.Filter{Kinds: []config.Kind{config.Source}}
	p := ft.Must(ft.TryPlan(t, index, onlySource))(t)

	ft.Contains(t, p.Warnings, "test has no cache")
	if len(p.Jobs) != 1 {
		t.Errorf("there are %d jobs, want just the commit job", len(p.Jobs))
	}
}
