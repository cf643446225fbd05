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
	"github.com/rosfarm/rosfarm/sync"
)

const parallelProbes = 8

// repository is a package repository for one OS release.
type repository struct {
	url    string
	target config.Target
	// required says that builds or syncs fail if the repository lacks the release.
	required bool
	// named says that the farm's files name the repository. Otherwise it is a stage that may not exist.
	named bool
	// served lists the release targets for which an apt repository of the farm's own must have an index.
	served []config.Target

	err error
	// lacking holds a finding for each of the served targets whose index is absent or damaged.
	lacking []Finding
}

// checkRepositories asks each repository for the file that lists its indexes, once for each OS
// release. Of the farm's own apt repositories, it also reads the index of each target.
func (f *Findings) checkRepositories(ctx context.Context, plan *planner.Plan) {
	repositories := repositoriesOf(plan)

	fetcher := fetch.New()
	var probes errgroup.Group
	probes.SetLimit(parallelProbes)
	for _, r := range repositories {
		probes.Go(func() error {
			r.err = r.probe(ctx, fetcher)
			if r.err == nil {
				r.readIndexes(ctx)
			}
			return nil
		})
	}
	_ = probes.Wait() // each error is in its repository

	for _, r := range repositories {
		r.required = r.required || repositories.lacksJustThisSuite(r)
		if r.err != nil {
			if r.named || r.required {
				f.add(r.finding())
			}
			continue
		}
		for _, finding := range r.lacking {
			f.add(finding)
		}
		f.checkPassword(ctx, Repositories, plan.Farm, r.url, "/"+r.mainFile())
	}
	answered := slices.DeleteFunc(repositories, func(r *repository) bool { return r.err != nil })
	f.pass(Repositories, "tried %s from here; none failed", phrase.Count(len(answered), "repository"))
}

func (r *repository) probe(ctx context.Context, fetcher *fetch.Fetcher) error {
	err := probe(ctx, fetcher, r.url, r.mainFile())
	if errors.Is(err, fs.ErrNotExist) && r.target.Format() == "deb" {
		return probe(ctx, fetcher, r.url, "dists/"+r.target.Code+"/InRelease")
	}
	return err
}

const setUpApt = `Install the reprepro-updater.ini of "rosfarm setup", and run setup_repo.py as its checklist says.`

func (r *repository) readIndexes(ctx context.Context) {
	for _, target := range r.served {
		finding := Finding{Check: Repositories, Status: Problem, Subject: r.url, Advice: setUpApt}
		name := target.OS + " " + target.Code + " " + cmp.Or(target.Arch, "source")

		served, err := sync.Serves(ctx, r.url, target)
		switch {
		case err != nil:
			finding.Message = fmt.Sprintf("the index of %s for %s cannot be read: %v", r.url, name, err)
			finding.Advice = "Try again. If that does not help, write it anew with reprepro export."
		case !served:
			finding.Message = fmt.Sprintf("%s has no index for %s", r.url, name)
		default:
			continue
		}
		r.lacking = append(r.lacking, finding)
	}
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
		finding.Advice = `Correct the URL, or initialise the repository as the checklist of "rosfarm setup" says.`
	default:
		finding.Status = Unknown
		finding.Message = lacks + ", but no build for that release installs from it"
		finding.Advice = "Check the URL. If the farm syncs into it, initialise it before the first sync."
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

// lacksJustThisSuite reports whether r is a stage that serves another OS release, and not its own.
// Then the stage is in use, and the sync of r's release would fail.
func (set *repositorySet) lacksJustThisSuite(r *repository) bool {
	servesAnother := func(other *repository) bool { return other.url == r.url && other.err == nil }
	return len(r.served) > 0 && errors.Is(r.err, fs.ErrNotExist) && slices.ContainsFunc(*set, servesAnother)
}

func (set *repositorySet) addTarget(farm *config.Farm, on *config.BuildTarget) {
	for _, installedFrom := range on.Repositories {
		set.add(installedFrom.URL, on.Target).require()
	}

	if on.TargetRepository != "" {
		sources := config.Target{OS: on.Target.OS, Code: on.Target.Code}
		set.addStages(farm, on.TargetRepository, on.Target)
		set.addStages(farm, on.TargetRepository, sources)
	}

	if on.Target.Format() == "deb" {
		for _, prerequisite := range farm.Prerequisites {
			set.add(prerequisite.URL, on.Target).named = true
		}
	}
}

func (r *repository) require() {
	r.named = true
	r.required = true
}

// addStages adds a building repository and those that its packages are synced to.
func (set *repositorySet) addStages(farm *config.Farm, building string, target config.Target) {
	set.addStage(building, target).require()

	listed := farm.Stages(building, "")
	for _, url := range listed {
		set.addStage(url, target).named = true
	}
	if len(listed) == 0 {
		for _, url := range sync.StagesBeside(building) {
			set.addStage(url, target)
		}
	}
}

// addStage returns the entry for one of the farm's own repositories. An rpm
// repository has a folder for each target, and an apt repository an index.
func (set *repositorySet) addStage(url string, target config.Target) *repository {
	if target.Format() == "rpm" {
		return set.add(strings.TrimRight(url, "/")+"/$releasever/$basearch", target)
	}

	stage := set.add(url, target)
	if !slices.Contains(stage.served, target) {
		stage.served = append(stage.served, target)
	}
	return stage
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
