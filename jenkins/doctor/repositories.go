package doctor

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/phrase"
)

const parallelProbes = 8

// repository is a package repository for one OS release.
type repository struct {
	url    string
	target config.Target
	// required says that builds fail if the repository lacks the release.
	required bool
	err      error
}

// checkRepositories asks each repository for the file that lists its indexes, once for each OS release.
func (f *Findings) checkRepositories(ctx context.Context, plan *planner.Plan) {
	repositories := repositoriesOf(plan)

	fetcher := fetch.New()
	var probes errgroup.Group
	probes.SetLimit(parallelProbes)
	for _, r := range repositories {
		probes.Go(func() error {
			r.err = r.probe(ctx, fetcher)
			return nil
		})
	}
	_ = probes.Wait() // each error is in its repository

	for _, r := range repositories {
		if r.err != nil {
			f.add(r.finding())
		} else {
			f.checkPassword(ctx, Repositories, plan.Farm, r.url, "/"+r.mainFile())
		}
	}
	f.pass(Repositories, "tried %s from here; none failed", phrase.Count(len(repositories), "repository"))
}

func (r *repository) probe(ctx context.Context, fetcher *fetch.Fetcher) error {
	err := probe(ctx, fetcher, r.url, r.mainFile())
	if errors.Is(err, fs.ErrNotExist) && r.target.Format() == "deb" {
		return probe(ctx, fetcher, r.url, "dists/"+r.target.Code+"/InRelease")
	}
	return err
}

// mainFile returns the path of the file that lists the repository's indexes.
func (r *repository) mainFile() string {
	if r.target.Format() == "rpm" {
		return "repodata/repomd.xml"
	}
	return "dists/" + r.target.Code + "/Release"
}

func (r *repository) finding() Finding {
	finding := Finding{Check: Repositories, Status: Problem, Subject: r.url}
	lacks := fmt.Sprintf("%s has no index for %s %s", r.url, r.target.OS, r.target.Code)

	switch {
	case !errors.Is(r.err, fs.ErrNotExist):
		finding.Message = fmt.Sprintf("%s cannot be read from here: %v", r.url, r.err)
		finding.Advice = "Start the server, or correct the URL in the farm's files."
	case r.required:
		finding.Message = lacks
		finding.Advice = "Create an empty index with reprepro export or createrepo_c, or correct the URL."
	default:
		finding.Status = Unknown
		finding.Message = lacks + ", but no build for that release installs from it"
		finding.Advice = "Check the URL. Before a first sync, this is normal."
	}
	return finding
}

// repositorySet holds each repository once for each OS release, in the order of their first use.
type repositorySet []*repository

func repositoriesOf(plan *planner.Plan) repositorySet {
	var set repositorySet
	seen := map[*config.BuildTarget]bool{nil: true}
	for _, job := range plan.Jobs {
		if !seen[job.On] {
			seen[job.On] = true
			set.addTarget(plan.Farm, job.On)
		}
	}
	return set
}

func (set *repositorySet) addTarget(farm *config.Farm, on *config.BuildTarget) {
	for _, installedFrom := range on.Repositories {
		set.add(installedFrom.URL, on.Target).required = true
	}

	if on.TargetRepository != "" {
		set.add(stageURL(on.TargetRepository, on.Target), on.Target).required = true
		for _, stage := range farm.Stages(on.TargetRepository, "") {
			set.add(stageURL(stage, on.Target), on.Target)
		}
	}

	if on.Target.Format() == "deb" {
		for _, prerequisite := range farm.Prerequisites {
			set.add(prerequisite.URL, on.Target)
		}
	}
}

// stageURL returns what a container would call one of the farm's own repositories.
func stageURL(url string, target config.Target) string {
	if target.Format() == "rpm" {
		return strings.TrimRight(url, "/") + "/$releasever/$basearch"
	}
	return url
}

// add returns the entry for a URL, with yum's variables filled in, on a target's OS release.
func (set *repositorySet) add(url string, target config.Target) *repository {
	variables := strings.NewReplacer(
		"$distname", target.OS,
		"$releasever", target.Code,
		"$basearch", cmp.Or(target.Arch, "SRPMS"),
	)
	url = strings.TrimRight(variables.Replace(url), "/")

	same := func(r *repository) bool { return r.url == url && r.target.Code == target.Code }
	if i := slices.IndexFunc(*set, same); i >= 0 {
		return (*set)[i]
	}
	added := &repository{url: url, target: target}
	*set = append(*set, added)
	return added
}
