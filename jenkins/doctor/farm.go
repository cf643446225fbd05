package doctor

import (
	"context"
	"fmt"
	"slices"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/jenkins/needs"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/phrase"
)

// checkIndexes tries the two indexes at the locations that the jobs are given.
func (f *Findings) checkIndexes(ctx context.Context, farm *needs.Farm) {
	plan := farm.Plan
	for _, warning := range plan.Warnings {
		if warning.Code == planner.LocalPathWarning {
			f.addIndexProblem(warning, "Publish the farm's files where the agents can read them.")
		}
	}
	if err := farm.Renderer.CheckSecrets(ctx, plan); err != nil {
		for _, problem := range diag.Errors(err) {
			f.addIndexProblem(problem, "Change the index as this says; apply refuses the farm until then.")
		}
		return
	}

	fetcher := fetch.New()
	settings := plan.Farm.Settings
	for _, url := range slices.Compact([]string{settings.IndexURL, settings.RosdistroIndexURL}) {
		if err := probe(ctx, fetcher, url, ""); err != nil {
			f.add(Finding{
				Check:   Index,
				Status:  Problem,
				Subject: url,
				Message: fmt.Sprintf("the jobs read %s, which cannot be read from here: %v", url, err),
				Advice:  "Publish the file there, or correct index_url and rosdistro_index_url in the index.",
			})
		}
		f.checkPassword(ctx, Index, plan.Farm, url, "")
	}
	f.pass(Index, "the files are valid, and the indexes that the jobs read can be read from here")
}

func (f *Findings) addIndexProblem(problem diag.Diagnostic, advice string) {
	f.add(Finding{Check: Index, Status: Problem, Subject: problem.File, Message: problem.Message, Advice: advice})
}

func (f *Findings) checkCaches(farm *needs.Farm) {
	const onNewFarm = `On a new farm, "rosfarm apply --kind manage" has it built.`

	for _, uncached := range farm.Uncached {
		d := uncached.Distribution
		f.add(Finding{
			Check:   Cache,
			Status:  Problem,
			Subject: d.Name,
			Message: fmt.Sprintf("%s has no usable cache: %s", d.Name, uncached.Reason),
			Advice:  onNewFarm + " Otherwise, " + farm.Plan.Farm.CacheAdvice(d) + ".",
		})
	}

	read := 0
	for _, d := range farm.Plan.Farm.Distributions {
		if d.Cache != nil {
			read++
		}
	}
	if read == 0 {
		f.pass(Cache, "these jobs need none")
		return
	}
	f.pass(Cache, "read %s", phrase.Count(read, "cache"))
}

// probe opens the file at a location, or one below it, and reads no more than its start.
func probe(ctx context.Context, fetcher *fetch.Fetcher, location, below string) error {
	loc, err := fetch.Parse(location)
	if err != nil {
		return err
	}
	if below != "" {
		loc = loc.Join(below)
	}

	file, err := fetcher.Open(ctx, loc)
	if err != nil {
		return err
	}
	return file.Close()
}
