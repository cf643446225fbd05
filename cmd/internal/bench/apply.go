package main

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/templates"
)

const latency = 20 * time.Millisecond

func benchApply() {
	farm := filepath.Join(scratch, "jazzy")
	check(os.CopyFS(farm, os.DirFS(jazzy)))
	server := jenkinstest.New(jenkinstest.Options{Latency: latency})
	defer server.HTTP.Close()
	apply := command(rosfarm, "apply", farm+"/buildfarm/index.yaml", "--jenkins-url", server.URL)
	table("`apply` on Jazzy, 20 ms latency", "Cost", "Requests")
	row("empty controller", apply(), len(server.Requests()))
	const runs = 9
	row("nothing to do", medians(runs, apply)[0], len(server.Requests())/runs)

	release := farm + "/buildfarm/jazzy/release-build.yaml"
	write(release, string(must(os.ReadFile(release)))+"jenkins_binary_job_weight_overrides: {rclcpp: 2}\n")
	row("one changed package", apply(), len(server.Requests()))
}

// upToDate returns a controller that lists a farm's jobs as they are planned.
// Only their descriptions are stored, which is all that a run with nothing to do reads.
func upToDate(index string) *jenkinstest.Server {
	ctx, server := context.Background(), jenkinstest.New(jenkinstest.Options{Latency: latency})
	plan := must(planner.Make(must(config.Load(ctx, index, config.Options{})), planner.Filter{}))
	check(must(templates.New("")).Each(ctx, plan.Jobs, func(i int, doc templates.Document) error {
		_, description, _ := strings.Cut(string(doc.XML[:1024]), "<description>")
		description, _, _ = strings.Cut(description, "</description>")
		return server.Edit(plan.Jobs[i].Name, func(j *jenkinstest.Job) { j.Description, j.Disabled = description, plan.Jobs[i].Disabled })
	}))
	once(rosfarm, "apply", index, "--jenkins-url", server.URL) // the views
	return server
}
