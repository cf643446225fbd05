package machine

import (
	"context"
	"os"
	"slices"
	"strconv"
	"strings"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// The exit codes.
const (
	exitSuccess = 0
	exitError   = 1
	exitNo      = 2
)

// everyRunsFlags make apply send one request at a time, so that a seed always gives
// the same sequence, and make it name every job that it reports.
var everyRunsFlags = []string{"--parallel=1", "--verbose"}

// invocation is one run of rosfarm.
type invocation struct {
	farm farm
	args []string
	// site is the one controller that it may write to, beside the farm's second one.
	site *site
	// job names the management job that makes the call, if one does.
	job    string
	mishap mishap
	// stall, if not nil, holds up one of its downloads.
	stall *stall
}

func adminApply(farm farm, flags ...string) invocation {
	args := slices.Concat([]string{"apply", farm.location().index()}, everyRunsFlags, flags)
	return invocation{farm: farm, args: args, site: farm.controller()}
}

// on returns the run with a controller that need not be the farm's own.
func (r invocation) on(s *site) invocation {
	if s != r.farm.controller() {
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
	// failed says that the build of a job failed.
	failed bool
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

		path, query, _ := strings.Cut(target, "?")
		name := strings.TrimPrefix(query, "name=")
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

// stall is a download that hangs while something else happens.
type stall struct {
	// reached gives a channel when the download has begun. Closing that lets it go on.
	reached   <-chan chan<- struct{}
	meanwhile func()
}

// run runs rosfarm in this process, and checks what it did.
func (s *sequence) run(r invocation) outcome {
	ft.OK(s.test, r.farm.location().update(r.farm.files()))
	ctx, kill := context.WithCancel(s.test.Context())
	defer kill()

	other := s.otherThan(r.site)
	var own, elsewhere effect
	takeUp := func() {
		own = watch(r, kill)
		elsewhere = watch(invocation{farm: r.farm, args: r.args, site: other, job: r.job}, kill)
		s.setEnvironment(r)
	}
	takeUp()

	var result outcome
	var output strings.Builder
	call := func() { result.code = s.program(ctx, r.args, &output, &output) }
	if r.stall == nil {
		call()
	} else {
		s.callWithStall(call, r.stall, takeUp)
	}
	result.output = output.String()
	result.killed = ctx.Err() != nil
	s.hangUp()
	own.complete(result)
	elsewhere.complete(result)
	s.t.Logf("%s on %s: rosfarm %s\nexit code %d\n%s", r.job, r.site.URL, strings.Join(r.args, " "), result.code, &output)

	if len(elsewhere.writes) > 0 {
		if other != r.farm.secondController() {
			s.failf("writes reached another controller: %v", elsewhere.writes)
		}
		s.check(elsewhere)
	}
	s.check(own)
	s.count(own)
	return own.outcome
}

// watch readies a controller for a run, and notes how it is before that.
func watch(r invocation, kill func()) effect {
	r.site.SetFaults(r.mishap.faults(r.site, kill))
	return effect{invocation: r, before: r.site.Jobs(), viewsBefore: r.site.Views()}
}

// complete adds what the run came to.
func (e *effect) complete(result outcome) {
	e.site.SetFaults(nil)
	e.outcome = result
	e.writes = e.site.takeWrites()
	e.after = e.site.Jobs()
}

// callWithStall makes a call during which another run may happen. takeUp follows that run.
func (s *sequence) callWithStall(call func(), stall *stall, takeUp func()) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		call()
	}()

	select {
	case <-done:
	case resume := <-stall.reached:
		// The call must end even if a check fails meanwhile.
		defer func() {
			s.stalled = false
			close(resume)
			<-done
		}()
		s.stalled = true
		stall.meanwhile()
		takeUp()
	}
}

// hangUp closes the connections of a run, as its process would have done by ending.
func (s *sequence) hangUp() {
	if s.stalled {
		return
	}
	for _, server := range s.listeners {
		server.CloseClientConnections()
	}
}

// setEnvironment gives this process what Jenkins tells a build, or takes it away.
func (s *sequence) setEnvironment(r invocation) {
	url, number := "", ""
	if r.job != "" {
		url = r.site.ownURL + "/"
		number = strconv.Itoa(s.buildNumber(r.site))
	}
	ft.OK(s.test, os.Setenv("JENKINS_URL", url))
	ft.OK(s.test, os.Setenv("JOB_NAME", r.job))
	ft.OK(s.test, os.Setenv("BUILD_NUMBER", number))
}
