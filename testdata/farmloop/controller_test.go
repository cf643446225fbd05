package farmloop

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net/rpc"
	"net/url"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rosfarm/rosfarm/jenkins/freestyle"
	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	"github.com/rosfarm/rosfarm/testdata/e2e"
	"github.com/rosfarm/rosfarm/testdata/farmtest"
)

const (
	jenkinsUser  = "admin"
	jenkinsToken = "token-of-the-admin"
	// callPath is where the farm's web server takes the agents' calls.
	callPath = "/call"
	// maxBuilds ends a farm whose jobs start each other without end.
	maxBuilds = 40
)

// controller adds to the double what it lacks: it works off the queue, one build
// at a time, and follows the jobs' triggers.
type controller struct {
	*jenkinstest.Server
	farm *e2e.Farm
	// t is the test that is working off the queue, and builds is what has ended for it.
	t      *testing.T
	builds builds
}

// build is a build that has ended.
type build struct {
	freestyle.Outcome
	job, log string
}

type builds []build

// Call is an agent's request to start a job.
type Call struct {
	Job        string
	Parameters map[string]string
	Wait       bool
}

func newController(t *testing.T, farm *e2e.Farm) *controller {
	t.Helper()
	c := &controller{
		Server: jenkinstest.New(jenkinstest.Options{
			ContextPath: "/jenkins",
			Reserialize: true,
			User:        jenkinsUser,
			Token:       jenkinsToken,
		}),
		farm: farm,
	}
	t.Cleanup(c.HTTP.Close)

	calls := rpc.NewServer()
	farmtest.OK(t, calls.RegisterName("controller", c))
	farm.Mux.Handle(callPath, calls)

	farmtest.Run(t, farm.Bin, "install", farmtest.Must(os.Executable())(t), agentName)
	return c
}

// Call serves a step that starts another job.
func (c *controller) Call(call Call, result *freestyle.Result) error {
	if !call.Wait {
		return c.enqueue(call.Job, call.Parameters)
	}

	outcome, err := c.build(call.Job, call.Parameters)
	*result = outcome.Result
	return err
}

func (c *controller) enqueue(name string, parameters map[string]string) error {
	if _, ok := c.Jobs()[name]; !ok {
		return fmt.Errorf("the controller has no job %s", name)
	}

	query := url.Values{}
	for key, value := range parameters {
		query.Set(key, value)
	}
	return c.Edit(name, func(job *jenkinstest.Job) {
		job.Queued = !job.Disabled
		job.Parameters = query.Encode()
	})
}

// start starts a job as its timer or a person would, and returns all the builds that follow.
func (c *controller) start(t *testing.T, name string, parameters map[string]string) builds {
	t.Helper()
	c.t = t
	c.builds = nil
	farmtest.OK(t, c.enqueue(name, parameters))

	for len(c.builds) < maxBuilds {
		job, ok := c.next(t)
		if !ok {
			return c.builds
		}

		parameters := map[string]string{}
		for key, values := range farmtest.Must(url.ParseQuery(job.Parameters))(t) {
			parameters[key] = values[0]
		}
		farmtest.Must(c.build(job.Name, parameters))(t)
	}
	t.Fatalf("the queue is not empty after %d builds", maxBuilds)
	return nil
}

// next returns a queued job that waits for no other one.
func (c *controller) next(t *testing.T) (jenkinstest.Job, bool) {
	t.Helper()
	jobs := c.Jobs()
	upstream := farmtest.Must(upstreamOf(jobs))(t)
	queued := func(name string) bool { return jobs[name].Queued }

	for _, name := range slices.Sorted(maps.Keys(jobs)) {
		if queued(name) && !slices.ContainsFunc(upstream.all(name), queued) {
			return jobs[name], true
		}
	}
	return jenkinstest.Job{}, false
}

// build runs a job as the controller holds it now, and queues the jobs that its end starts.
func (c *controller) build(name string, parameters map[string]string) (freestyle.Outcome, error) {
	jobs := c.Jobs()
	if _, ok := jobs[name]; !ok {
		return freestyle.Outcome{}, fmt.Errorf("the controller has no job %s", name)
	}
	upstream, err := upstreamOf(jobs)
	if err != nil {
		return freestyle.Outcome{}, err
	}

	o := c.order(jobs[name], parameters)
	for _, above := range upstream.all(name) {
		if job := jobs[above]; job.Queued || job.Building || !isUsable(job.Result) {
			o.Unfinished = append(o.Unfinished, above+" is busy or has no usable build")
		}
	}

	outcome, err := c.onAgent(o)
	if err != nil || !outcome.Result.Usable() {
		return outcome, err
	}
	for below, direct := range upstream {
		if slices.Contains(direct, name) {
			err = errors.Join(err, c.enqueue(below, nil))
		}
	}
	return outcome, err
}

func isUsable(result string) bool { return result != "" && freestyle.Result(result).Usable() }

func (c *controller) order(job jenkinstest.Job, parameters map[string]string) order {
	number := job.Builds + 1
	return order{
		XML: job.Config,
		Build: freestyle.Build{
			Name:       job.Name,
			Number:     number,
			Workspace:  c.farm.Path("workspace", job.Name),
			Log:        c.farm.Path("logs", fmt.Sprintf("%s-%d.log", job.Name, number)),
			Artifacts:  c.farm.Path("artifacts", job.Name),
			Parameters: parameters,
			// Jenkins ends its own address with a slash.
			Env: []string{"JENKINS_URL=" + c.URL + "/"},
		},
		Controller: strings.TrimPrefix(c.farm.URL, "http://"),
		Servers: map[string]string{
			"repo":            c.farm.Path(queueDir),
			"rosdistro_cache": c.farm.Path("www/rosdistro"),
			"status_page":     c.farm.Path("www/status"),
		},
	}
}

// onAgent has an agent carry out an order, while the double shows the job as building.
func (c *controller) onAgent(o order) (freestyle.Outcome, error) {
	name := o.Build.Name
	err := c.Edit(name, func(job *jenkinstest.Job) {
		job.Queued = false
		job.Building = true
		job.Builds = o.Build.Number
	})
	if err != nil {
		return freestyle.Outcome{}, err
	}

	started := time.Now()
	outcome, err := c.runAgent(o)
	if err != nil {
		return outcome, err
	}
	log, err := os.ReadFile(o.Build.Log)
	if err != nil {
		return outcome, err
	}
	c.builds = append(c.builds, build{Outcome: outcome, job: name, log: string(log)})
	c.t.Logf("%s: %s after %s", name, outcome.Result, time.Since(started).Round(time.Second))

	return outcome, c.Edit(name, func(job *jenkinstest.Job) {
		job.Building = false
		job.Result = string(outcome.Result)
	})
}

func (c *controller) runAgent(o order) (freestyle.Outcome, error) {
	var outcome freestyle.Outcome
	input, err := json.Marshal(o)
	if err != nil {
		return outcome, err
	}

	agent := c.farm.Command(agentName)
	agent.Stdin = bytes.NewReader(input)
	agent.Stderr = os.Stderr
	output, err := agent.Output()
	if err != nil {
		return outcome, fmt.Errorf("the agent of %s: %w", o.Build.Name, err)
	}

	err = json.Unmarshal(output, &outcome)
	return outcome, err
}

// triggers gives, for each job, the jobs whose end starts it.
type triggers map[string][]string

func upstreamOf(jobs map[string]jenkinstest.Job) (triggers, error) {
	upstream := triggers{}
	for name, held := range jobs {
		job, err := freestyle.Parse([]byte(held.Config))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}

		upstream[name] = append(upstream[name], job.Upstream...)
		for _, below := range job.Downstream {
			upstream[below] = append(upstream[below], name)
		}
	}
	return upstream, nil
}

// all returns the jobs anywhere upstream of a job.
func (t triggers) all(name string) []string {
	all := slices.Clone(t[name])
	for _, direct := range t[name] {
		all = append(all, t.all(direct)...)
	}
	return all
}

// expect checks that just these jobs were built, that they ended in this order, and with this result.
func (b builds) expect(t *testing.T, result freestyle.Result, jobs ...string) {
	t.Helper()
	var got []string
	for _, one := range b {
		got = append(got, one.job)
		if one.Result != result {
			t.Errorf("%s ended with %s, want %s: %s\n%s", one.job, one.Result, result, one.Reason, tail(one.log))
		}
	}

	if !slices.Equal(got, jobs) {
		t.Errorf("the builds were\n  %s\nwant\n  %s", strings.Join(got, "\n  "), strings.Join(jobs, "\n  "))
	}
	if t.Failed() {
		t.FailNow()
	}
}

// logs returns the logs of a job's builds.
func (b builds) logs(job string) string {
	var logs strings.Builder
	for _, one := range b {
		if one.job == job {
			logs.WriteString(one.log)
		}
	}
	return logs.String()
}

func tail(log string) string {
	const kept = 40
	lines := strings.Split(log, "\n")
	return strings.Join(lines[max(0, len(lines)-kept):], "\n")
}
