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
	firstStage = 0
	nextStage  = 1
)

// stagesOfASync counts the stage that a sync copies and the one that it replaces.
const stagesOfASync = 2

// usualStages are the folders that a farm's sync jobs use, side by side on one host.
var usualStages = []string{"building", "testing", "main"}

// need says what it means if an index cannot be read.
type need int

const (
	unread need = iota
	// ifReadable is done without, whatever the reason.
	ifReadable
	// ifThere is done without if the repository has no such index.
	ifThere
	required
)

// stop is a stage on a route, and what is needed of its two indexes.
type stop struct {
	url               string
	binaries, sources need
}

// route is a release target and the stages that its packages pass through.
type route struct {
	// plan is not narrowed, since what holds for a target does not depend on the filter.
	plan      *planner.Plan
	selection *planner.Selection
	// syncJobs are all those of the distribution.
	syncJobs []*planner.Job
	stages   []stop
	// guessed says that the later stages are the usual ones, which no list names.
	guessed bool
	// isForeign says that the caller named the stages, instead of the farm.
	isForeign bool
	// skipsBuilding says that the first stage is testing. building is then the one before it, if that is to be read.
	skipsBuilding bool
	building      *stop
}

// routesOf returns the routes of the plan's release targets. urls, if any, replace the farm's stages.
func routesOf(plan *planner.Plan, urls []string, opts Options) ([]*route, error) {
	selections, err := plan.ReleaseSelections()
	if err != nil {
		return nil, err
	}

	whole := plan.Unnarrowed()
	syncJobs := map[string][]*planner.Job{}
	for _, job := range whole.Jobs {
		if job.Type.Traits().Role == planner.SyncRole {
			syncJobs[job.Distro] = append(syncJobs[job.Distro], job)
		}
	}

	var routes []*route
	for _, s := range selections {
		r := &route{plan: whole, selection: s, syncJobs: syncJobs[s.Distribution.Name], isForeign: len(urls) > 0}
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
		if opts.Sources {
			r.readSources(ifThere)
		}
		routes = append(routes, r)
	}
	if len(routes) == 0 {
		return nil, errors.New("no such list in status_page_repositories holds a target's repository")
	}
	return routes, nil
}

func (r *route) add(url string) {
	r.stages = append(r.stages, stop{url: url, binaries: ifThere})
}

func (r *route) readSources(n need) {
	for i := range r.stages {
		r.stages[i].sources = n
	}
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
	if opts.RepositoryURL == "" && opts.Against == "" {
		for _, url := range StagesBeside(building) {
			r.guessed = true
			r.add(url)
		}
	}
}

// StagesBeside returns where testing and main would be, for a building repository that no
// list in status_page_repositories has. It returns nil unless that has the usual name.
func StagesBeside(building string) []string {
	parent, isUsual := strings.CutSuffix(strings.TrimRight(building, "/"), "/"+usualStages[firstStage])
	if !isUsual {
		return nil
	}

	var urls []string
	for _, name := range usualStages[nextStage:] {
		urls = append(urls, parent+"/"+name)
	}
	return urls
}

// startBeforeMain drops the stages that come before the sync to main.
func (r *route) startBeforeMain(opts Options) error {
	r.skipsBuilding = true
	if opts.RepositoryURL != "" && opts.Against != "" {
		r.stages = r.stages[:1]
		return nil
	}

	last := len(r.stages) - 1
	endsInMain := last > nextStage || (last == nextStage && tail(r.stages[last].url, 1) == "main")
	if !endsInMain {
		return fmt.Errorf("%s: the main repository is unknown; list it in status_page_repositories, "+
			"or pass testing as --repository-url and main as --against", r.selection.Ref())
	}

	first := last - 1
	if opts.Review && opts.RepositoryURL == "" && first > firstStage {
		r.building = &stop{url: r.stages[firstStage].url, binaries: ifThere, sources: ifReadable}
	}
	r.stages = r.stages[first:]
	return nil
}

// replace puts in the repositories that the options name.
func (r *route) replace(opts Options) {
	if opts.RepositoryURL != "" {
		r.stages[firstStage].url = opts.RepositoryURL
	}
	if opts.Against == "" {
		return
	}
	if len(r.stages) <= nextStage {
		r.add(opts.Against)
	}
	r.stages[nextStage].url = opts.Against
}

// request is an index to read.
type request struct {
	place
	need need
	// mayBeWithheld says that the farm's files do not claim that the index exists, or that its jobs may read it.
	mayBeWithheld bool
}

// requestsAt returns the requests for a stage's binary and source packages.
func (r *route) requestsAt(s stop) (binaries, sources request) {
	at := place{url: s.url, target: r.selection.On.Target, isForeign: r.isForeign}
	binaries = request{place: at, need: s.binaries, mayBeWithheld: r.guessed && s.url != r.stages[firstStage].url}

	at.target.Arch = ""
	sources = request{place: at, need: s.sources, mayBeWithheld: r.guessed}
	return binaries, sources
}

// requests returns all that is read for the route.
func (r *route) requests() []request {
	stops := slices.Clone(r.stages)
	if r.building != nil {
		stops = append(stops, *r.building)
	}

	var all []request
	for _, s := range stops {
		binaries, sources := r.requestsAt(s)
		all = append(all, binaries, sources)
	}
	return slices.DeleteFunc(all, func(q request) bool { return q.need == unread })
}

// repository is what one stage holds for a target.
type repository struct {
	// name is unlike that of the target's other stages.
	name string
	// url is without secrets.
	url string
	// Each index is nil if it was not read, or if the repository lacks it.
	binaries, sources *index.Index
	// knowsSources says that nil sources mean that there are none.
	knowsSources bool
}

// repositories returns what was read of each stage. A later stage that is only guessed and
// lacks the target is no stage, and nor is one that could not be read.
func (r *route) repositories(read readings) []repository {
	var found []repository
	for i, s := range r.stages {
		binaries, _ := r.requestsAt(s)
		stage := r.repositoryAt(s, read)
		if i == firstStage || stage.binaries != nil || (!r.guessed && read.lacks(binaries)) {
			found = append(found, stage)
		}
	}
	return found
}

func (r *route) repositoryAt(s stop, read readings) repository {
	binaries, sources := r.requestsAt(s)
	stage := repository{
		name:     r.nameOf(s.url),
		url:      fetch.RedactMessage(s.url),
		binaries: read.indexOf(binaries),
		sources:  read.indexOf(sources),
	}
	stage.knowsSources = stage.sources != nil || read.lacks(sources)
	return stage
}

// nameOf returns the last part of a stage's URL, such as "testing". Where that is
// another stage's too, it takes more: "ros2/ubuntu" beside "ros2-testing/ubuntu".
func (r *route) nameOf(url string) string {
	for parts := 1; ; parts++ {
		name := tail(url, parts)
		isTaken := slices.ContainsFunc(r.stages, func(other stop) bool {
			return other.url != url && tail(other.url, parts) == name
		})
		isWhole := name == tail(url, parts+1)
		if !isTaken || isWhole {
			return name
		}
	}
}

// tail returns the last parts of a URL or path, without its secrets.
func tail(url string, parts int) string {
	all := strings.Split(path.Clean(fetch.RedactMessage(url)), "/")
	return strings.Join(all[max(0, len(all)-parts):], "/")
}
