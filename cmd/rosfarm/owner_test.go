package main

import (
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// tenant returns a Small farm on a controller. section is added to its rosfarm section.
func tenant(server *jenkinstest.Server, section, distro string) ft.Files {
	files := ft.Small("a", "")
	files.Edit("index.yaml", "http://127.0.0.1:1", server.URL)
	if section != "" {
		files.Edit("index.yaml", "rosfarm: {", "rosfarm: {"+section+", ")
	}
	files.Edit("index.yaml", "  test:", "  "+distro+":")
	files.Edit("rosdistro.yaml", "  test:", "  "+distro+":")
	return files.Edit("cache.yaml", "name: test", "name: "+distro)
}

// withOldDistribution adds the distribution "old" to a farm of "test".
func withOldDistribution(files ft.Files) ft.Files {
	files["index.yaml"] += "  old:\n    release_builds: {default: release.yaml}\n"
	files["rosdistro.yaml"] += "  old: {distribution: [distribution.yaml], distribution_cache: old-cache.yaml}\n"
	files["old-cache.yaml"] = strings.Replace(files["cache.yaml"], "name: test", "name: old", 1)
	return files
}

const oldSourceJob = "Osrc_uN__a__ubuntu_noble__source"

func describeByHand(t *testing.T, server *jenkinstest.Server, job, description string) {
	t.Helper()
	ft.OK(t, server.Edit(job, func(job *jenkinstest.Job) {
		job.Config = "<project><description>" + description + "</description></project>"
		job.Builds = 7
	}))
}

func expectSilence(t *testing.T, args ...string) {
	t.Helper()
	if out := rosfarm(t, 0, args...); out != "" {
		t.Errorf("rosfarm %s printed:\n%s", strings.Join(args, " "), out)
	}
}

func expectSameJobs(t *testing.T, before, after map[string]jenkinstest.Job) {
	t.Helper()
	if !maps.Equal(before, after) {
		t.Error("the controller's jobs have changed")
	}
}

// generated returns the contents of the files that generate has written.
func generated(t *testing.T, dir string) map[string]string {
	files := map[string]string{}
	for _, path := range ft.Must(filepath.Glob(dir + "/*/*.xml"))(t) {
		files[filepath.Base(path)] = string(ft.Must(os.ReadFile(path))(t))
	}
	return files
}

func TestRenamedFarmIsNotGreen(t *testing.T) {
	server := newServer(t)
	metrics := filepath.Join(t.TempDir(), "apply.prom")
	rosfarm(t, 0, "apply", withOldDistribution(tenant(server, "name: one", "test")).Write(t))
	before := server.Jobs()

	renamed := tenant(server, "name: two", "test").Write(t)
	out := rosfarm(t, 0, "apply", renamed, "--quiet", "--kind", "source", "--metrics-file", metrics)
	ft.Contains(t, out, "belongs to the farm one; if that was this one, list it under former_names", "Tdev__a__")
	ft.Contains(t, string(ft.Must(os.ReadFile(metrics))(t)), "\nrosfarm_apply_unmanaged 1\n")
	ft.Contains(t, rosfarm(t, 2, "apply", renamed, "--detailed-exitcode", "--format", "json"), `"trouble": "unmanaged"`)
	expectSameJobs(t, before, server.Jobs())

	// With its former name the farm updates its jobs, and retires those that it dropped meanwhile.
	rosfarm(t, 0, "apply", tenant(server, "name: two, former_names: [one]", "test").Write(t))
	ft.Contains(t, server.Jobs()[ft.Binary("a")].Description, "farm=two ")
	if !server.Jobs()[oldSourceJob].Disabled {
		t.Error("an obsolete job with the former name still runs")
	}

	// Then it needs the former name no more.
	expectSilence(t, "apply", renamed, "--quiet", "--detailed-exitcode", "--metrics-file", metrics)
	ft.Contains(t, string(ft.Must(os.ReadFile(metrics))(t)), "\nrosfarm_apply_unmanaged 0\n")
}

func TestFormerNameDefaultClaimsOnlyTheFarmsDistributions(t *testing.T) {
	server := newServer(t)
	rosfarm(t, 0, "apply", tenant(server, "", "test").Write(t))
	rosfarm(t, 0, "apply", tenant(server, "", "old").Write(t))
	neighbours := server.Jobs()[oldSourceJob]

	rosfarm(t, 0, "apply", tenant(server, "name: one, former_names: [default]", "test").Write(t), "--prune")

	ft.Contains(t, server.Jobs()[ft.Binary("a")].Description, "farm=one ")
	if server.Jobs()[oldSourceJob] != neighbours {
		t.Error("the other farm's job has changed")
	}
}

func TestFormerNamesMustBeNames(t *testing.T) {
	index := tenant(newServer(t), "former_names: [fine, 'not fine']", "test").Write(t)
	ft.Contains(t, rosfarm(t, 1, "validate", index), "index.yaml:5", `"not fine" cannot be used as a name`)
}

func TestReclaim(t *testing.T) {
	server := newServer(t)
	index := tenant(server, "name: one", "test").Write(t)
	job := ft.Binary("a")
	rosfarm(t, 0, "apply", index)
	describeByHand(t, server, job, "Ask me first")
	describeByHand(t, server, ft.Source("a"), "Mine")

	// Neither a plain run nor --adopt takes it, and a slip in the name is an error.
	ft.Contains(t, rosfarm(t, 2, "apply", index, "--quiet", "--adopt", "--detailed-exitcode"), job, "--reclaim NAME")
	ft.Contains(t, rosfarm(t, 1, "apply", index, "--reclaim", job+"x"), "did you mean")
	rosfarm(t, 1, "apply", index, "--reclaim", job, "--kind", "source")

	// Only the named job is taken, and it keeps its history.
	ft.Contains(t, rosfarm(t, 0, "apply", index, "--reclaim", job), "update 1 job: reclaimed")
	jobs := server.Jobs()
	ft.Contains(t, jobs[job].Description, "farm=one ")
	if jobs[job].Builds != 7 || jobs[ft.Source("a")].Description != "Mine" {
		t.Errorf("got %d builds, and %q in the other job", jobs[job].Builds, jobs[ft.Source("a")].Description)
	}

	// Another farm's marker is never overruled.
	rosfarm(t, 2, "apply", tenant(server, "name: two", "test").Write(t), "--reclaim", job, "--detailed-exitcode")
	expectSameJobs(t, jobs, server.Jobs())
}

func TestWhatNeedsNobodyIsGreen(t *testing.T) {
	const stamp = "Generated at 2024-01-01 from template 'x'"
	server := newServer(t)
	describeByHand(t, server, "dashboard", stamp)
	describeByHand(t, server, ft.Source("gone"), stamp)
	rosfarm(t, 0, "apply", tenant(server, "name: one", "old").Write(t))

	// A second farm finds check_agents taken, and jobs of ros_buildfarm that it does not plan.
	second := tenant(server, "name: two", "test").Write(t)
	ft.Contains(t, rosfarm(t, 0, "apply", second), "one serves the whole controller")
	expectSilence(t, "apply", second, "--quiet", "--detailed-exitcode")

	// It is another matter when ros_buildfarm has overwritten a planned job.
	describeByHand(t, server, ft.Source("a"), stamp)
	ft.Contains(t, rosfarm(t, 2, "apply", second, "--quiet", "--detailed-exitcode"), "take over with --adopt")
}

func TestDroppedDistributionIsReportedUntilItIsRetired(t *testing.T) {
	tests := map[string]struct{ section, remains string }{
		"named farm":              {section: "name: one"},
		"farm without a name":     {},
		"only its name is listed": {section: "name: one", remains: "  old: {}\n"},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			server := newServer(t)
			metrics := filepath.Join(t.TempDir(), "apply.prom")
			files := withOldDistribution(tenant(server, test.section, "test"))
			rosfarm(t, 0, "apply", files.Write(t))
			files["index.yaml"] = tenant(server, test.section, "test")["index.yaml"] + test.remains
			index := files.Write(t)

			// These are the filters of the remaining distribution's reconfigure job.
			for _, filter := range []string{"--kind=manage", "--distro=test", "--kind=manage"} {
				out := rosfarm(t, 0, "apply", index, filter, "--quiet", "-v", "--metrics-file", metrics)
				ft.Contains(t, out, oldSourceJob, "Orel_sync-packages-to-main", "retire with --distro old")
				if strings.Contains(string(ft.Must(os.ReadFile(metrics))(t)), "rosfarm_apply_dropped 0") {
					t.Error("the metric counts no dropped job")
				}
			}

			rosfarm(t, 1, "apply", index, "--distro", "old", "--max-delete", "1")
			rosfarm(t, 0, "apply", index, "--distro", "old")
			expectSilence(t, "apply", index, "--distro", "test", "--quiet")
			expectSilence(t, "apply", index, "--quiet")
		})
	}
}

func TestTriggerStartsOnlyTheFarmsJobs(t *testing.T) {
	server := newServer(t)
	ours := tenant(server, "name: one", "test").Write(t)
	rosfarm(t, 0, "apply", ours)
	describeByHand(t, server, "Tdev__a__ubuntu_noble_amd64", "Mine")
	before := server.Jobs()

	for _, section := range []string{"name: two", ""} {
		out := rosfarm(t, 0, "trigger", tenant(server, section, "test").Write(t), "--quiet")
		ft.Contains(t, out, "skip "+ft.Source("a")+": in the way: belongs to the farm one")
	}
	ft.Contains(t, rosfarm(t, 0, "trigger", ours, "--kind", "source", "--quiet"), "has no marker")
	expectSameJobs(t, before, server.Jobs())

	renamed := tenant(server, "name: two, former_names: [one]", "test").Write(t)
	ft.Contains(t, rosfarm(t, 0, "trigger", renamed), "start "+ft.Source("a"))
}

func TestGenerateKeepsAnotherFarmsFiles(t *testing.T) {
	tests := map[string]struct{ first, second string }{
		"named farms":     {first: "name: one", second: "name: two"},
		"one has no name": {second: "name: two"},
		"unnamed farms":   {},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			server := newServer(t)
			dir := t.TempDir()
			rosfarm(t, 0, "generate", ft.WithManual(tenant(server, test.first, "old"), "first").Write(t), "--out", dir)
			before := generated(t, dir)

			second := ft.WithManual(tenant(server, test.second, "test"), "second").Write(t)
			out := rosfarm(t, 0, "generate", second, "--out", dir)

			after := generated(t, dir)
			for file, content := range before {
				if after[file] != content {
					t.Errorf("%s was changed or removed", file)
				}
			}
			if strings.Contains(out, "warning") {
				t.Errorf("farms that do not collide get a warning:\n%s", out)
			}
		})
	}
}

func TestGenerateAfterARename(t *testing.T) {
	server := newServer(t)
	dir := t.TempDir()
	rosfarm(t, 0, "generate", tenant(server, "name: one", "test").Write(t), "--out", dir)
	before := generated(t, dir)

	out := rosfarm(t, 0, "generate", tenant(server, "name: two", "test").Write(t), "--out", dir)
	ft.Contains(t, out, "planned files not written", "belongs to the farm one", "0 written")
	if diff := cmp.Diff(before, generated(t, dir)); diff != "" {
		t.Error(diff)
	}

	rosfarm(t, 0, "generate", tenant(server, "name: two, former_names: [one]", "test").Write(t), "--out", dir)
	ft.Contains(t, generated(t, dir)[ft.Binary("a")+".xml"], "farm=two ")
}

func TestGenerateRemovesADroppedDistributionWhenItIsNamed(t *testing.T) {
	server := newServer(t)
	dir := t.TempDir()
	rosfarm(t, 0, "generate", withOldDistribution(tenant(server, "", "test")).Write(t), "--out", dir)
	index := tenant(server, "", "test").Write(t)

	// Only a job of "test" goes, which has nothing left to compare with.
	ft.Contains(t, rosfarm(t, 0, "generate", index, "--out", dir), " 1 removed")
	if generated(t, dir)["Trel_release-compare-page.xml"] != "" {
		t.Error("the job that compares with the dropped distribution is still there")
	}

	rosfarm(t, 1, "generate", index, "--out", dir, "--distro", "odl")
	rosfarm(t, 0, "generate", index, "--out", dir, "--distro", "old")

	if generated(t, dir)[oldSourceJob+".xml"] != "" {
		t.Error("the dropped distribution's file is still there")
	}
}

func TestUnnamedFarmsKeepEachOthersDocJobs(t *testing.T) {
	server := newServer(t)
	first := ft.WithManual(tenant(server, "", "old"), "default").Write(t)
	second := ft.WithManual(tenant(server, "", "test"), "second").Write(t)

	rosfarm(t, 0, "apply", first, "--prune")
	rosfarm(t, 0, "apply", second, "--prune")
	rosfarm(t, 0, "apply", second, "--prune", "--build", "default") // it has build files of that name too
	ft.Contains(t, rosfarm(t, 0, "apply", first, "--prune"), "if this farm dropped it, retire with --build second")
	for _, name := range []string{"doc_default", "doc_second"} {
		if job, there := server.Jobs()[name]; !there || job.Disabled {
			t.Errorf("%s was retired", name)
		}
	}

	// A farm that has dropped such a build file names it.
	withoutManual := tenant(server, "", "test").Write(t)
	ft.Contains(t, rosfarm(t, 0, "apply", withoutManual, "--prune", "--build", "second"), "1 deleted")
}

func TestMaxDisableFlag(t *testing.T) {
	server := newServer(t)
	files := tenant(server, "", "test")
	rosfarm(t, 0, "apply", files.Write(t))
	files["release.yaml"] += "package_blacklist: [a]\n"
	index := files.Write(t)

	ft.Contains(t, rosfarm(t, 1, "apply", index, "--max-disable", "-1"), "at least 0")
	ft.Contains(t, rosfarm(t, 1, "apply", index, "--max-disable", "0"), "pass --max-disable 2")
	ft.Contains(t, rosfarm(t, 0, "apply", index, "--max-disable", "2"), "2 disabled")
}

func TestMisspeltDistributionIsNotDropped(t *testing.T) {
	server := newServer(t)
	files := tenant(server, "name: one", "test")
	rosfarm(t, 0, "apply", files.Write(t))
	before := server.Jobs()

	// The distribution's own reconfigure job goes on naming it.
	index := files.Edit("index.yaml", "  test:", "  tset:").Write(t)
	out := rosfarm(t, 1, "apply", index, "--distro", "test", "--prune")

	ft.Contains(t, out, `distribution "tset" is not in the rosdistro index`)
	expectSameJobs(t, before, server.Jobs())
}
