package main

import (
	"context"
	"net/http"
	"os"
	"slices"
	"strconv"
	"strings"

	"pgregory.net/rapid"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// everyRunsFlags make apply send one request at a time, so that a seed always gives
// the same sequence, and make it name every job that it reports.
var everyRunsFlags = []string{"--parallel=1", "--verbose"}

// invocation is one run of rosfarm.
type invocation struct {
	farm *modelFarm
	args []string
	// site is the one controller that it may write to.
	site *site
	// job names the management job that makes the call, if one does.
	job    string
	mishap mishap
}

func adminApply(farm *modelFarm, flags ...string) invocation {
	args := slices.Concat([]string{"apply", farm.folder.index()}, everyRunsFlags, flags)
	return invocation{farm: farm, args: args, site: farm.home}
}

// on returns the run with a controller that need not be the farm's own.
func (r invocation) on(s *site) invocation {
	if s != r.farm.home {
		r.args = append(r.args, "--jenkins-url="+s.URL)
	}
	r.site = s
	return r
}

func (r invocation) has(flag string) bool { return slices.Contains(r.args, flag) }

// limit returns the last value of a flag that takes a number.
func (r invocation) limit(flag string) (n int, given bool) {
	for _, arg := range r.args {
		if value, ok := strings.CutPrefix(arg, flag+"="); ok {
			n, _ = strconv.Atoi(value)
			given = true
		}
	}
	return n, given
}

// outcome is what came of a run, or of several.
type outcome struct {
	code   int
	output string
	writes []write
	killed bool
}

func (o *outcome) add(next outcome) {
	o.code = max(o.code, next.code)
	o.output += next.output
	o.writes = append(o.writes, next.writes...)
}

// names reports whether the output lists a job or view.
func (o *outcome) names(name string) bool { return strings.Contains(o.output, "  "+name+"\n") }

// write is a request to change something.
type write struct {
	// item is "job/NAME" or "view/NAME".
	item string
	// action is create, or the last part of the path, such as config.xml or doDelete.
	action string
}

func (w write) name() string {
	_, name, _ := strings.Cut(w.item, "/")
	return name
}

// takeWrites returns the writes that a controller has had since the last call.
func (s *site) takeWrites() []write {
	var writes []write
	for _, request := range s.Requests() {
		target, isWrite := strings.CutPrefix(request, "POST /")
		if !isWrite {
			continue
		}

		path, name, _ := strings.Cut(target, "?name=")
		switch path {
		case "createItem":
			writes = append(writes, write{item: "job/" + name, action: "create"})
		case "createView":
			writes = append(writes, write{item: "view/" + name, action: "create"})
		default:
			last := strings.LastIndex(path, "/")
			writes = append(writes, write{item: path[:last], action: path[last+1:]})
		}
	}
	return writes
}

// mishap is something that goes wrong at one of a run's writes.
type mishap struct {
	kind string
	// at counts the writes before it.
	at int
}

func drawMishap(rt *rapid.T) mishap {
	if !oneIn(rt, 4, "a mishap") {
		return mishap{}
	}
	kinds := []string{"killed after a write", "killed before a write", "outage", "lost reply", "restart", "old crumb"}
	return mishap{
		kind: rapid.SampledFrom(kinds).Draw(rt, "mishap"),
		at:   rapid.IntRange(0, 5).Draw(rt, "writes before it"),
	}
}

// faults returns a controller's choice of faults. No request of a killed run has any effect after its death.
func (m mishap) faults(kill func()) func(*http.Request) jenkinstest.Fault {
	writes := 0
	lasting := jenkinstest.NoFault
	return func(r *http.Request) jenkinstest.Fault {
		if r.Method != http.MethodPost || lasting != jenkinstest.NoFault {
			return lasting
		}
		writes++
		if writes != m.at+1 {
			return jenkinstest.NoFault
		}

		switch m.kind {
		case "killed after a write":
			kill()
			lasting = jenkinstest.DropRequest
			return jenkinstest.DropReply
		case "killed before a write":
			kill()
			lasting = jenkinstest.DropRequest
		case "outage":
			lasting = jenkinstest.Unavailable
		case "lost reply":
			return jenkinstest.DropReply
		case "restart":
			return jenkinstest.Restart
		case "old crumb":
			return jenkinstest.ExpireCrumbs
		}
		return lasting
	}
}

// run runs rosfarm in this process, and checks what it did.
func (w *world) run(rt *rapid.T, r invocation) outcome {
	ft.OK(w.t, r.farm.folder.update(r.farm.files()))
	other := w.otherThan(r.site)
	before := r.site.Jobs()
	viewsBefore := r.site.Views()

	ctx, kill := context.WithCancel(w.t.Context())
	defer kill()
	r.site.SetFaults(r.mishap.faults(kill))

	var output strings.Builder
	code := run(ctx, r.args, &output, &output)
	result := outcome{
		code:   code,
		output: output.String(),
		writes: r.site.takeWrites(),
		killed: ctx.Err() != nil,
	}

	r.site.SetFaults(nil)
	for _, s := range w.sites {
		s.HTTP.CloseClientConnections() // a process would have closed its own by ending
	}
	rt.Logf("%s on %s: rosfarm %s\nexit code %d\n%s", r.job, r.site.URL, strings.Join(r.args, " "), code, result.output)

	if stray := other.takeWrites(); len(stray) > 0 {
		rt.Fatalf("writes reached another controller: %v", stray)
	}
	w.check(rt, effect{
		invocation:  r,
		outcome:     result,
		before:      before,
		after:       r.site.Jobs(),
		viewsBefore: viewsBefore,
	})
	return result
}

// runJob builds a management job: it makes the calls that the job's step makes, as Jenkins would run them.
func (w *world) runJob(rt *rapid.T, farm *modelFarm, s *site, name string, m mishap) outcome {
	script := w.steps.stepOf(s.Jobs()[name])
	defer w.startBuild(s, name)()

	var total outcome
	var codes []int
	for {
		recorded := w.steps.record(script, codes)
		if len(codes) == len(recorded.calls) {
			if total.code == exitError && !recorded.failed {
				rt.Fatalf("%s succeeds although rosfarm failed", name)
			}
			return total
		}

		result := w.run(rt, invocation{farm: farm, args: recorded.calls[len(codes)], site: s, job: name, mishap: m})
		total.add(result)
		codes = append(codes, result.code)
		if result.killed {
			return total
		}
	}
}

// startBuild shows a job as building, and gives this process the build's environment.
func (w *world) startBuild(s *site, name string) (end func()) {
	// Two controllers do not run the same build of a job at once.
	number := 100 + slices.Index(w.sites[:], s)
	w.editJob(s, name, func(job *jenkinstest.Job) {
		job.Builds = number
		job.Building = true
	})
	w.setBuildEnvironment(s.ownURL+"/", name, strconv.Itoa(number))

	return func() {
		w.setBuildEnvironment("", "", "")
		w.editJob(s, name, func(job *jenkinstest.Job) {
			job.Builds = 0
			job.Building = false
		})
	}
}

func (w *world) setBuildEnvironment(url, job, number string) {
	ft.OK(w.t, os.Setenv("JENKINS_URL", url))
	ft.OK(w.t, os.Setenv("JOB_NAME", job))
	ft.OK(w.t, os.Setenv("BUILD_NUMBER", number))
}
