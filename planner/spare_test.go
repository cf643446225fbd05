package planner_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// farmWithFewCommitJobs has them for "lib" in its default build, and for "gpu" in another.
func farmWithFewCommitJobs() ft.Files {
	farm := ft.Small("lib; gpu; idle", "targets: {ubuntu: {noble: {amd64: , arm64: }}}")
	farm["rpm.yaml"] = ft.Small("lib", "targets: {rhel: {'9': {x86_64: }}}")["release.yaml"]
	farm.Edit("index.yaml", "{default: release.yaml}", "{default: release.yaml, rpm: rpm.yaml}")
	farm.Edit("index.yaml", "{default: source.yaml}", "{default: source.yaml, cuda: cuda.yaml}")
	farm["cuda.yaml"] = farm["source.yaml"] + "repository_whitelist: [gpu]\n"
	farm["source.yaml"] += "repository_whitelist: [lib]\n"
	return farm
}

func spareJobs(t *testing.T, farm ft.Files, filter planner.Filter, repository string) ([]*planner.Job, error) {
	plan := ft.Must(ft.TryPlan(t, farm.Write(t), filter))(t)
	d := plan.Farm.Distributions[0]
	return plan.SpareCommitJobs(d, d.Contents.Repository(repository))
}

func TestSpareCommitJobs(t *testing.T) {
	amd64 := config.Target{OS: "ubuntu", Code: "noble", Arch: "amd64"}
	arm64 := config.Target{OS: "ubuntu", Code: "noble", Arch: "arm64"}
	rhel := config.Target{OS: "rhel", Code: "9", Arch: "x86_64"}
	foreign := config.Target{OS: "debian", Code: "sid", Arch: "amd64"}
	on := func(targets ...config.Target) planner.Filter { return planner.Filter{Targets: targets} }

	tests := []struct {
		name, repository string
		filter           planner.Filter
		want, wantErr    string
	}{
		{name: "the farm's job will do", repository: "lib"},
		{name: "so will that of another build", repository: "gpu", filter: on(amd64)},
		{name: "no job at all", repository: "idle", want: "Tdev__idle__ubuntu_noble_amd64"},
		{name: "a release target", repository: "lib", filter: on(amd64, arm64), want: "Tdev__lib__ubuntu_noble_arm64"},
		{name: "its own build", repository: "gpu", filter: on(arm64), want: "Tdev_cuda__gpu__ubuntu_noble_arm64"},
		{
			name: "a chosen build", repository: "lib", filter: planner.Filter{Builds: []string{"cuda"}},
			want: "Tdev_cuda__lib__ubuntu_noble_amd64",
		},
		{name: "rpm", repository: "lib", filter: on(rhel), wantErr: "commit jobs need apt"},
		{name: "unknown", repository: "lib", filter: on(foreign), wantErr: "ubuntu:noble:amd64 ubuntu:noble:arm64"},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			jobs, err := spareJobs(t, farmWithFewCommitJobs(), test.filter, test.repository)

			if test.wantErr == "" {
				ft.OK(t, err)
			}
			ft.Contains(t, fmt.Sprint(err), test.wantErr)
			var names []string
			for _, job := range jobs {
				names = append(names, job.Name)
			}
			if diff := cmp.Diff(test.want, strings.Join(names, " ")); diff != "" {
				t.Errorf("jobs (-want +got):\n%s", diff)
			}
		})
	}
}

func TestSpareJobWithoutASourceBuild(t *testing.T) {
	farm := ft.Small("a", "").Edit("index.yaml", "    source_builds: {default: source.yaml}\n", "")

	jobs := ft.Must(spareJobs(t, farm, planner.Filter{}, "a"))(t)

	if len(jobs) != 1 {
		t.Fatalf("got %d jobs, want one", len(jobs))
	}
	job := jobs[0]
	got := []string{job.Name, job.Config.Source.BuildTool, job.On.Repositories[0].URL}
	want := []string{"Tdev__a__ubuntu_noble_amd64", "colcon", "http://127.0.0.1:1/building"}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
