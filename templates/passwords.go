package templates

import (
	"fmt"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/planner"
)

// Jenkins puts a job's passwords into the environment of its steps, where no
// template expands them. On the agent, git and rosfarm read them from there; see
// passwords.sh. Containers get none. They are given the URLs of a relay, which
// adds the password to what they ask for; see relay.sh.

// Reach returns a URL as the job's containers must get it, as a word of shell.
func (d *jobData) Reach(url string) shellText {
	// An index may lead to a private file, so the relay has to rewrite its links.
	isIndex := url == d.Farm.Settings.IndexURL || url == d.Farm.Settings.RosdistroIndexURL
	isRelayed := isIndex || d.Passwords.Relayed.For(url) != nil

	scheme, rest, _ := strings.Cut(url, "://")
	if len(d.Passwords.Relayed) == 0 || !isRelayed || (scheme != "http" && scheme != "https") {
		return shellText(shellWord(url))
	}
	return shellText(`"${relay:?}"` + shellWord("/"+scheme+"/"+rest))
}

// ReachEnv returns NAME=VALUE pairs as words of shell, with Reach applied to the rosdistro index.
func (d *jobData) ReachEnv(pairs []string) shellText {
	var words []string
	for _, pair := range pairs {
		url, isIndex := strings.CutPrefix(pair, indexVariable)
		if isIndex && len(d.Passwords.Relayed) > 0 {
			words = append(words, indexVariable+string(d.Reach(url)))
		} else {
			words = append(words, shellWord(pair))
		}
	}
	return shellText(strings.Join(words, " "))
}

// passwordsKey returns a text that differs if the jobs' passwords do.
func passwordsKey(p planner.Passwords) string {
	if len(p.Bound) == 0 {
		return ""
	}
	return fmt.Sprint(p)
}

// withPasswords puts passwords.sh before a step, unless that names an interpreter of its own.
func (r *Renderer) withPasswords(step []byte, p planner.Passwords) ([]byte, error) {
	if len(p.Bound) == 0 || strings.HasPrefix(string(step), "#!") {
		return step, nil
	}
	start, err := r.execute(nil, "passwords.sh", p)
	return append(append(start, '\n'), step...), err
}

// SignIn returns the lines with which the steps of a farm's jobs put passwords to
// use. If some are relayed, the lines also start the relay, and define the filter
// through_relay, which turns URLs into the relay's.
func (r *Renderer) SignIn(farm *config.Farm, p planner.Passwords) (string, error) {
	r, err := r.forFarm(farm)
	if err != nil {
		return "", err
	}

	var relay []byte
	if len(p.Relayed) > 0 {
		relay, err = r.execute(nil, "relay.sh", p)
		if err != nil {
			return "", err
		}
	}
	lines, err := r.withPasswords(relay, p)
	return string(lines), err
}

// checkPasswords reports each credential that enabled rpm jobs would need.
func checkPasswords(plan *planner.Plan, problems *diag.List) {
	jobsOf := map[config.Credential][]string{}
	for _, job := range plan.Jobs {
		if job.Disabled || job.Format != "rpm" || job.Type.Traits().Role != planner.BuildRole {
			continue
		}
		for _, credential := range job.Passwords().Bound {
			jobsOf[credential] = append(jobsOf[credential], job.Name)
		}
	}

	for credential, jobs := range jobsOf {
		problems.Errorf(credential.Pos,
			"%s would need the password for %s, but rpm jobs get none: their containers are privileged, "+
				"and could read it on the agent; let the agents in by their address, "+
				"and narrow this entry to what rpm jobs do not read",
			describeJobs(jobs), credential.URL)
	}
}
