package planner_test

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/example"
	"github.com/rosfarm/rosfarm/planner"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func Example() {
	dir, _ := os.MkdirTemp("", "farm")
	defer os.RemoveAll(dir)
	_ = example.Write(dir)

	farm, err := config.Load(context.Background(), dir+"/index.yaml", config.Options{})
	if err != nil {
		panic(err)
	}
	plan, err := planner.Make(farm, planner.Filter{Targets: []config.Target{{OS: "ubuntu", Code: "noble", Arch: "arm64"}}})
	if err != nil {
		panic(err)
	}
	arm := plan.Selections[0]
	fmt.Println(arm.Decision("rover_bringup").Reason)
	fmt.Println(arm.Chain("rover_bringup"))
	// Output:
	// depends on lidar_sdk, which is blacklisted
	// [{rover_bringup lidar_driver exec} {lidar_driver lidar_sdk build}]
}

// outcome prints each package with its cause, after + for an enabled job, - for
// a disabled one and ! for none.
func outcome(p *planner.Plan, s *planner.Selection) string {
	var parts []string
	for _, d := range s.Decisions {
		sign := "!"
		if len(d.Jobs) > 0 {
			sign = map[bool]string{false: "+", true: "-"}[p.Job(d.Jobs[len(d.Jobs)-1]).Disabled]
		}
		parts = append(parts, strings.TrimSuffix(sign+d.Name+":"+string(d.Cause), ":no-list"))
	}
	return strings.Join(parts, " ")
}

func withdraw(f ft.Files, pkg string) ft.Files {
	return f.Edit("distribution.yaml", pkg+"-release.git', version: 1.0.0-1,", pkg+"-release.git',")
}

func uncache(f ft.Files, pkg string) ft.Files {
	return f.Edit("cache.yaml", "  "+pkg+": '", "  .gone_"+pkg+": '")
}

func TestSelection(t *testing.T) {
	const abc = "a; b: a; c: b; x"
	for name, c := range map[string]struct {
		files ft.Files
		want  string
	}{
		"no lists":                       {ft.Small(abc, ""), "+a +x +b +c"},
		"whitelist takes upstream":       {ft.Small(abc, "package_whitelist: [b]"), "+a:whitelisted -x:not-whitelisted +b:whitelisted -c:not-whitelisted"},
		"blacklist takes downstream":     {ft.Small(abc, "package_blacklist: b"), "+a +x -b:blacklisted -c:blacklisted"},
		"blacklist wins":                 {ft.Small(abc, "package_whitelist: [c]\npackage_blacklist: [b]\nskip_ignored_packages: yes"), "+a:whitelisted !x:not-whitelisted !b:blacklisted !c:blacklisted"},
		"ignoring does not spread":       {ft.Small(abc, "package_ignore_list: [a]\npackage_blacklist: [a]"), "-a:ignored +x +b +c"},
		"blacklist passes ignored":       {ft.Small(abc, "package_ignore_list: [b]\npackage_blacklist: [a]"), "-a:blacklisted +x -b:ignored -c:blacklisted"},
		"withdrawn release":              {withdraw(ft.Small(abc, ""), "b"), "+a +x !b:no-version -c:no-version"},
		"missing manifest":               {uncache(ft.Small(abc, ""), "b"), "+a !b:missing-manifest +x +c"},
		"whitelist cannot be known":      {uncache(ft.Small(abc, "package_whitelist: [c]"), "b"), "!a:missing-manifest !b:missing-manifest !x:missing-manifest +c:whitelisted"},
		"stale manifest":                 {ft.Small("a", "").Edit("distribution.yaml", "1.0.0-1", "1.1.0-1"), "+a:stale-manifest"},
		"test dependencies count":        {ft.Small("a; b: test_depend=a", "package_blacklist: [a]"), "-a:blacklisted -b:blacklisted"},
		"unless turned off":              {ft.Small("a; b: test_depend=a", "package_blacklist: [a]\npackage_dependency_behavior: {include_test_dependencies: no}"), "-a:blacklisted +b"},
		"groups do not count":            {ft.Small("a: member_of_group=g; b: group_depend=g", "package_blacklist: [a]"), "-a:blacklisted +b"},
		"unless turned on":               {ft.Small("a: member_of_group=g; b: group_depend=g", "package_blacklist: [a]\npackage_dependency_behavior: {include_group_dependencies: on}"), "-a:blacklisted -b:blacklisted"},
		"ros_workspace is implicit":      {ft.Small("a; core; ros_workspace: core", "package_blacklist: [ros_workspace]"), "+core -ros_workspace:blacklisted -a:blacklisted"},
		"a circle that nothing waits in": {ft.Small("a: buildtool_export_depend=b member_of_group=g; b: group_depend=g", ""), "+b +a"},
		"skipped cycle":                  {ft.Small("a: b; b: test_depend=a; c: a; x", "").Edit("index.yaml", "rosfarm: {", "rosfarm: {skip_cycles: yes, "), "!a:cycle !b:cycle +x !c:cycle"},
		"deeper lists": {ft.Small(abc, `package_whitelist: [x]
package_blacklist: [c]
targets: {_config: {package_whitelist: [a]}, ubuntu: {noble: {_config: {package_blacklist: [b]}, amd64: {_config: {package_whitelist: [c]}}}}}`),
			"+a:whitelisted -x:not-whitelisted -b:blacklisted -c:blacklisted"},
	} {
		t.Run(name, func(t *testing.T) {
			p := c.files.Plan(t)
			if got := outcome(p, p.Selections[0]); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
		})
	}
}

func TestRepositorySwitches(t *testing.T) {
	for _, c := range []struct{ build, entry, want string }{
		{"test_commits: {default: true}", "", "Tdev"},
		{"test_commits: {default: true}", ", test_commits: no", ""},
		{"test_commits: {force: true}", ", test_commits: no, test_pull_requests: yes", "Tdev Tpr"},
		{"test_pull_requests: {force: false}", ", test_pull_requests: yes", ""},
		{"test_commits: {default: true}\nrepository_blacklist: [a]", ", test_pull_requests: yes", "Tdev"},
		{"test_commits: {default: true}\nrepository_whitelist: [b]\nskip_ignored_repositories: true", "", ""},
	} {
		p := ft.Small("a", "").Edit("source.yaml", "test_commits: {default: true}", c.build).Edit("distribution.yaml", "version: main", "version: main"+c.entry).Plan(t)
		if got := strings.ReplaceAll(strings.Join(p.Selections[1].Decision("a").Jobs, " "), "__a__ubuntu_noble_amd64", ""); got != c.want {
			t.Errorf("%q with %q gives %q, want %q", c.build, c.entry, got, c.want)
		}
	}
}

func twoBuilds(order string) ft.Files {
	f := ft.Small("a; b; c", "package_blacklist: [a, b]\nnotifications: {emails: [one@example.org]}\njenkins_source_job_timeout: 10")
	f["arm.yaml"] = ft.Small("a", "package_blacklist: [b, c]\nnotifications: {emails: [two@example.org], maintainers: true}\njenkins_source_job_timeout: 20\ntargets: {ubuntu: {noble: {arm64: }}}")["release.yaml"]
	return f.Edit("index.yaml", "{default: release.yaml}", order)
}

func TestSharedJobsHaveOneDefinition(t *testing.T) {
	for _, order := range []string{"{default: release.yaml, arm: arm.yaml}", "{arm: arm.yaml, default: release.yaml}"} {
		for _, filter := range []planner.Filter{{}, {Builds: []string{"arm"}}} {
			p := ft.Must(ft.TryPlan(t, twoBuilds(order).Write(t), filter))(t)
			var got []string
			for _, j := range p.Jobs {
				if j.Type == planner.SourceJob {
					got = append(got, fmt.Sprint(j.Package, j.Disabled, j.Timeout, j.Emails, j.Maintainers))
				}
			}
			const mail = " 10 [one@example.org two@example.org] "
			if want := []string{"afalse" + mail + "[a@example.org]", "btrue" + mail + "[b@example.org]", "cfalse" + mail + "[c@example.org]"}; !slices.Equal(got, want) {
				t.Errorf("%s %v: %q", order, filter, got)
			}
			ft.Contains(t, p.Warnings, "conflict on jenkins_source_job_timeout")
		}
	}
}

func TestOverlaysAndTags(t *testing.T) {
	f := ft.Small("a; b", "tag_whitelist: [custom]").Edit("rosdistro.yaml", "[distribution.yaml]", "[distribution.yaml, overlay.yaml]")
	f["overlay.yaml"] = "type: distribution\nversion: 2\ntags: [custom]\nrepositories:\n  b: {release: {url: u, version: 2.0.0-1}}\n"
	p := f.Plan(t)
	if got := outcome(p, p.Selections[0]); got != "+b:stale-manifest !a:tag-filtered" {
		t.Errorf("release: %s", got)
	}
	if got := outcome(p, p.Selections[1]); got != "+a" { // the overlay's b has no source entry
		t.Errorf("source: %s", got)
	}
}

func TestErrors(t *testing.T) {
	twins := ft.Small("a", "").Edit("index.yaml", "  test:", "  twin: {release_builds: {default: release.yaml}}\n  test:")
	twins["rosdistro.yaml"] += "  twin: {distribution: [distribution.yaml], distribution_cache: twin.yaml}\n"
	twins["twin.yaml"] = strings.Replace(twins["cache.yaml"], "name: test", "name: twin", 1)
	for want, files := range map[string]ft.Files{
		"distribution.yaml:5:3: dependency cycle: a -(exec)-> b -(group g)-> c -(test)-> a": ft.Small("a: exec_depend=b; b: group_depend=g; c: member_of_group=g test_depend=a", ""),
		"a -(implicit ros_workspace)-> ros_workspace -(build)-> b -(build)-> a":             ft.Small("a; b: a; ros_workspace: b", ""),
		"view Tbin_uN64 of twin release default ubuntu:noble:amd64 would share its name":    twins,
		"would share its name, ignoring case, with Tdev__A__":                               ft.Small("a; A", ""),
		`"owner/x" cannot be used as a name in Jenkins`:                                     ft.Small("a", "").Edit("distribution.yaml", "repositories:", "repositories:\n  owner/x: {source: {url: u, version: v}}"),
		"a -(build)-> b -(exec)-> a":                                                        ft.Small("a: buildtool_export_depend=b; b: exec_depend=a", ""),
		"jobs can check out only git, hg and svn":                                           ft.Small("a", "").Edit("distribution.yaml", "type: git", "type: bzr"),
		"the release jobs of test need its cache":                                           ft.Small("a", "").Edit("rosdistro.yaml", "cache.yaml", "absent.yaml"),
	} {
		_, err := ft.TryPlan(t, files.Write(t), planner.Filter{})
		ft.Contains(t, err, want)
	}
}

func TestSourcePlanNeedsNoCache(t *testing.T) {
	index := ft.Small("a", "").Edit("rosdistro.yaml", "cache.yaml", "absent.yaml").Write(t)
	p := ft.Must(ft.TryPlan(t, index, planner.Filter{Kinds: []config.Kind{config.Source}}))(t)
	if ft.Contains(t, p.Warnings, "test has no cache"); len(p.Jobs) != 1 {
		t.Errorf("%d jobs", len(p.Jobs))
	}
}
