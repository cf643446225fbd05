package sync

import (
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/sync/internal/index"
)

// The positions of the first two stages in a list of stages. In the check of a
// sync to main, testing is the first and main the second.
const (
	buildingStage = 0
	testingStage  = 1
)

// stagesOfASync counts the stage that a sync copies and the one that it replaces.
const stagesOfASync = 2

// usualStages are the folders that a farm's sync jobs use, side by side on one host.
var usualStages = []string{"building", "testing", "main"}

// route is a release target and the stages that its packages pass through.
type route struct {
	selection *planner.Selection
	stages    []place
	// required counts the stages, from the first on, that must have the target.
	required int
	// guessed says that the later stages are the usual ones, which no list names.
	guessed bool
	// withSources says that each stage's source packages are read too.
	withSources bool
	// earlier is the stage before the first, if it is to be read.
	earlier *place
}

// routesOf returns the routes of the plan's release targets. urls, if any, replace the farm's stages.
func routesOf(plan *planner.Plan, urls []string, opts Options) ([]*route, error) {
	selections, err := plan.ReleaseSelections()
	if err != nil {
		return nil, err
	}

	var routes []*route
	for _, s := range selections {
		r := &route{selection: s, required: 1, withSources: opts.Sources}
		for _, url := range urls {
			r.add(url)
		}
		if len(urls) == 0 {
			r.addStagesOf(plan.Farm, opts)
		}
		if len(r.stages) == 0 {
			continue
		}
		if opts.ToMain {
			if err := r.startBeforeMain(opts); err != nil {
				return nil, err
			}
		}
		r.replace(opts)
		routes = append(routes, r)
	}
	if len(routes) == 0 {
		return nil, errors.New("no such list in status_page_repositories holds a target's repository")
	}
	return routes, nil
}

func (r *route) add(url string) {
	r.stages = append(r.stages, place{url: url, target: r.selection.On.Target})
}

// addStagesOf adds the target's repositories in the farm. It adds none if the chosen list does not serve it.
func (r *route) addStagesOf(farm *config.Farm, opts Options) {
	building := r.selection.On.TargetRepository
	for _, url := range farm.Stages(building, opts.List) {
		r.add(url)
	}
	if len(r.stages) > 0 || opts.List != "" {
		return
	}

	r.add(building)
	parent, isUsual := strings.CutSuffix(strings.TrimRight(building, "/"), "/"+usualStages[buildingStage])
	if isUsual && opts.RepositoryURL == "" && opts.Against == "" {
		r.guessed = true
		for _, name := range usualStages[testingStage:] {
			r.add(parent + "/" + name)
		}
	}
}

// startBeforeMain drops the stages that come before the sync to main.
func (r *route) startBeforeMain(opts Options) error {
	if opts.RepositoryURL != "" && opts.Against != "" {
		r.stages = r.stages[:1]
		return nil
	}

	last := len(r.stages) - 1
	endsInMain := last > testingStage || (last == testingStage && tail(r.stages[last].url, 1) == "main")
	if !endsInMain {
		return fmt.Errorf("%s: the main repository is unknown; list it in status_page_repositories, "+
			"or pass testing as --repository-url and main as --against", r.selection.Ref())
	}

	first := last - 1
	if opts.Review && opts.RepositoryURL == "" && first > buildingStage {
		r.earlier = &r.stages[buildingStage]
	}
	r.stages = r.stages[first:]
	return nil
}

// replace puts in the repositories that the options name.
func (r *route) replace(opts Options) {
	if opts.RepositoryURL != "" {
		r.stages[buildingStage].url = opts.RepositoryURL
	}
	if opts.Against == "" {
		return
	}
	if len(r.stages) <= testingStage {
		r.add(opts.Against)
	}
	r.stages[testingStage].url = opts.Against
}

// places returns all that is read for the route, starting with its stages.
func (r *route) places() []place {
	places := slices.Clone(r.stages)
	if r.withSources {
		for _, p := range r.stages {
			places = append(places, p.sources())
		}
	}
	if r.earlier != nil {
		places = append(places, *r.earlier)
	}
	return places
}

// meansAbsence reports whether an error says only that a stage lacks the target. The
// farm's files do not claim that a guessed stage exists, or that its jobs may read it.
func (r *route) meansAbsence(err error) bool {
	return errors.Is(err, index.ErrNoIndex) || (r.guessed && fetch.IsWithheld(err))
}

// repository is what one stage holds for a target.
type repository struct {
	// name is unlike that of the target's other stages.
	name string
	// url is without secrets.
	url string
	// Each index is nil if it was not read, or if the repository lacks it.
	binaries, sources *index.Index
}

// repositories returns what was read of each stage. A guessed stage that lacks the target is no stage.
func (r *route) repositories(read readings) []repository {
	var found []repository
	for _, p := range r.stages {
		stage := repository{name: r.nameOf(p), url: fetch.Redact(p.url), binaries: read[p].index}
		if r.withSources {
			stage.sources = read[p.sources()].index
		}
		if stage.binaries != nil || !r.guessed {
			found = append(found, stage)
		}
	}
	return found
}

// nameOf returns the last part of a stage's URL, such as "testing". Where that is
// another stage's too, it takes more: "ros2/ubuntu" beside "ros2-testing/ubuntu".
func (r *route) nameOf(stage place) string {
	for parts := 1; ; parts++ {
		name := tail(stage.url, parts)
		isTaken := slices.ContainsFunc(r.stages, func(other place) bool {
			return other != stage && tail(other.url, parts) == name
		})
		isWhole := name == tail(stage.url, parts+1)
		if !isTaken || isWhole {
			return name
		}
	}
}

// tail returns the last parts of a URL or path, without its secrets.
func tail(url string, parts int) string {
	all := strings.Split(path.Clean(fetch.Redact(url)), "/")
	return strings.Join(all[max(0, len(all)-parts):], "/")
}
