package main

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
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
	row("nothing to do", median(runs, apply), len(server.Requests())/runs)

	release := farm + "/buildfarm/jazzy/release-build.yaml"
	write(release, read(release)+"jenkins_binary_job_weight_overrides: {rclcpp: 2}\n")
	row("one changed package", apply(), len(server.Requests()))
}

// upToDate returns a controller that lists a farm's jobs as they are planned.
// Only their descriptions are stored, which is all that a run with nothing to do reads.
func upToDate(index string) *jenkinstest.Server {
	ctx := context.Background()
	farm := must(config.Load(ctx, index, config.Options{}))
	plan := must(planner.Make(farm, planner.Filter{}))
	renderer := must(templates.New(""))

	server := jenkinstest.New(jenkinstest.Options{Latency: latency})
	check(renderer.Each(ctx, plan.Jobs, func(i int, doc templates.Document) error {
		planned := plan.Jobs[i]
		return server.Edit(planned.Name, func(job *jenkinstest.Job) {
			job.Description = descriptionOf(doc.XML)
			job.Disabled = planned.Disabled
		})
	}))

	once(rosfarm, "apply", index, "--jenkins-url", server.URL) // the views
	return server
}

func descriptionOf(xml []byte) string {
	_, rest, _ := bytes.Cut(xml, []byte("<description>"))
	description, _, _ := bytes.Cut(rest, []byte("</description>"))
	return string(description)
}
