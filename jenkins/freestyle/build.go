package freestyle

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Result is Jenkins' verdict on a build.
type Result string

// The results, from best to worst.
const (
	Success  Result = "SUCCESS"
	Unstable Result = "UNSTABLE"
	Failure  Result = "FAILURE"
	Aborted  Result = "ABORTED"
)

var ranking = []Result{Success, Unstable, Failure, Aborted}

// Usable reports whether other jobs may build on the result.
func (r Result) Usable() bool { return r == Success || r == Unstable }

func (r Result) atLeastAsBadAs(other Result) bool {
	return slices.Index(ranking, r) >= slices.Index(ranking, other)
}

// Farm is everything beyond the agent: the controller, and the hosts that it uploads to.
// An error from one of its methods fails the build.
type Farm interface {
	// Upload sends a file to a publish-over-ssh server. remote is relative to the server's root.
	Upload(ctx context.Context, server, local, remote string) error
	// Call starts another job. Its result counts only if wait is set.
	Call(ctx context.Context, job string, parameters map[string]string, wait bool) (Result, error)
	// Artifacts returns the folder that holds the artifacts of a job's last usable build.
	Artifacts(job string) (string, error)
	// Obstacles describes the jobs upstream of a job that are busy or have no
	// usable build. A job that checks this is aborted if there are any.
	Obstacles(job string) []string
	// SSHAgent returns the socket of an agent that holds the credentials, or "" for none.
	SSHAgent(credentials []string) (string, error)
	// Password returns a credential that consists of a user name and a password.
	Password(credential string) (user, password string, err error)
}

// Build says where and with what a job runs. Paths must be absolute.
type Build struct {
	// Name and Number become JOB_NAME and BUILD_NUMBER.
	Name   string
	Number int
	// Executor must differ between builds that run at the same time.
	Executor int
	// Workspace is made if need be. What an earlier build left in it stays.
	Workspace string
	// Log is the file that the console goes to.
	Log string
	// Artifacts is the folder whose contents archiving replaces.
	Artifacts string
	// Parameters replace the defaults. Those that the job does not declare are dropped.
	Parameters map[string]string
	// Env is added to this process's environment, as NAME=VALUE.
	Env []string
	// Tools is a folder that shell steps search for programs before their PATH.
	Tools string
	Farm  Farm
}

// Outcome is how a build ended.
type Outcome struct {
	Result Result
	// Reason says why the result is not Success.
	Reason string
	// Description is what the job took from its log, such as a package's version.
	Description string
	// Tests is nil unless the job publishes test results.
	Tests *Tests
}

// running is a build in progress.
type running struct {
	Build
	outcome Outcome
	// hasResult says that a step has set the result. Until then, a build on Jenkins has none.
	hasResult bool
	// archived says that there are new artifacts, which count only if the build ends usable.
	archived bool
	started  time.Time
	log      *os.File
	env      []string
	secrets  []string
	// emptyParameters names the parameters that have no value.
	emptyParameters []string
	// groups holds the process group of each shell step.
	groups []int
}

// abort is the error of a step that ends the build without failing it.
type abort struct{ error }

// Run builds the job, and kills the processes that its steps leave behind. The
// build is aborted when ctx ends.
func (j *Job) Run(ctx context.Context, build Build) Outcome {
	b := &running{Build: build, started: time.Now()}
	b.outcome.Result = Success
	if err := b.start(j); err != nil {
		return Outcome{Result: Failure, Reason: err.Error()}
	}
	defer b.log.Close()

	b.runSteps(ctx, j)
	b.killLeftovers()
	for _, publisher := range j.publishers {
		if ctx.Err() == nil {
			b.record(ctx, publisher.run(ctx, b))
		}
	}
	b.record(ctx, b.settleArtifacts())

	b.printf("Finished: %s", b.outcome.Result)
	b.record(ctx, b.maskSecrets())
	return b.outcome
}

func (b *running) start(j *Job) error {
	parameters, err := j.values(b.Parameters)
	if err != nil {
		return err
	}
	number := strconv.Itoa(b.Number)
	b.env = slices.Concat(os.Environ(), b.Env, []string{
		"WORKSPACE=" + b.Workspace,
		"PWD=" + b.Workspace,
		"JOB_NAME=" + b.Name,
		"JOB_BASE_NAME=" + b.Name,
		"BUILD_NUMBER=" + number,
		"BUILD_ID=" + number,
		"BUILD_TAG=jenkins-" + b.Name + "-" + number,
		"EXECUTOR_NUMBER=" + strconv.Itoa(b.Executor),
	})
	b.addParameters(parameters)

	for _, dir := range []string{b.Workspace, filepath.Dir(b.Log)} {
		if err := os.MkdirAll(dir, 0o755); err != nil {
			return err
		}
	}
	// The log is private because steps trace their commands, with the build's variables.
	b.log, err = os.OpenFile(b.Log, os.O_WRONLY|os.O_CREATE|os.O_TRUNC|os.O_APPEND, 0o600)
	return err
}

// runSteps stops at the first step that fails.
func (b *running) runSteps(ctx context.Context, j *Job) {
	limited := ctx
	if j.Timeout > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, j.Timeout)
		defer cancel()
	}
	for _, s := range slices.Concat(j.checkouts, j.wrappers, j.builders) {
		err := limited.Err()
		if err == nil {
			err = s.run(limited, b)
		}
		if err == nil {
			continue
		}
		if limited.Err() != nil {
			err = fmt.Errorf("stopped by the job's timeout, after %s", j.Timeout)
		}
		b.record(ctx, err)
		return
	}
}

// record lets a step's error decide the result.
func (b *running) record(ctx context.Context, err error) {
	switch {
	case err == nil:
	case ctx.Err() != nil:
		b.worsen(Aborted, "interrupted")
	case errors.As(err, &abort{}):
		b.worsen(Aborted, err.Error())
	default:
		b.worsen(Failure, err.Error())
	}
}

// worsen logs a reason, and sets the result unless that is as bad already.
func (b *running) worsen(result Result, reason string) {
	b.printf("%s: %s", result, reason)
	b.hasResult = true
	if !b.outcome.Result.atLeastAsBadAs(result) {
		b.outcome.Result = result
		b.outcome.Reason = reason
	}
}

// LogPrefix starts the lines of a log that do not come from the job's own commands.
const LogPrefix = "[rosfarm] "

func (b *running) printf(format string, args ...any) {
	fmt.Fprintf(b.log, LogPrefix+format+"\n", args...)
}

func (b *running) path(name string) string { return filepath.Join(b.Workspace, name) }

// lookup returns a variable of the build. The last of several values counts.
func (b *running) lookup(name string) (string, bool) {
	for _, variable := range slices.Backward(b.env) {
		if value, ok := strings.CutPrefix(variable, name+"="); ok {
			return value, true
		}
	}
	return "", false
}

var macro = regexp.MustCompile(`\$(?:\{([A-Za-z_]\w*)\}|([A-Za-z_]\w*)|\$)`)

// escapedDollar is the macro that stands for one "$".
const escapedDollar = "$$"

// expand replaces $NAME and ${NAME} as Jenkins does: unknown names stay as they are.
func (b *running) expand(s string) string {
	return macro.ReplaceAllStringFunc(s, func(use string) string {
		if use == escapedDollar {
			return "$"
		}
		match := macro.FindStringSubmatch(use)
		if value, ok := b.lookup(cmp.Or(match[1], match[2])); ok {
			return value
		}
		return use
	})
}

// note is a step that has nothing to do here, and says so.
type note string

func (n note) run(_ context.Context, b *running) error {
	b.printf("%s", string(n))
	return nil
}

func (n note) script() string { return "# " + strings.ReplaceAll(string(n), "\n", " ") + "\n" }
