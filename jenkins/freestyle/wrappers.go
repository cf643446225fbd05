package freestyle

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/rosfarm/rosfarm/jenkins/internal/xmltree"
)

func (p *parser) wrapper(n *xmltree.Node) {
	switch n.Name {
	case "hudson.plugins.timestamper.TimestamperBuildWrapper":
		// It only changes how a controller shows the log.
	case "hudson.plugins.build__timeout.BuildTimeoutWrapper":
		p.timeout(n.Find("strategy"))
	case "com.cloudbees.jenkins.plugins.sshagent.SSHAgentBuildWrapper":
		var agent sshAgent
		for _, id := range children(n, "credentialIds") {
			agent.credentials = append(agent.credentials, id.Text)
		}
		p.job.wrappers = append(p.job.wrappers, agent)
	case "org.jenkinsci.plugins.credentialsbinding.impl.SecretBuildWrapper":
		for _, binding := range children(n, "bindings") {
			p.binding(binding)
		}
	default:
		p.unknown("wrapper", n.Name)
	}
}

func (p *parser) timeout(strategy *xmltree.Node) {
	const absolute = "hudson.plugins.build_timeout.impl.AbsoluteTimeOutStrategy"
	if strategy == nil || strategy.Attr("class") != absolute {
		p.unknown("timeout", "of other than a fixed number of minutes")
		return
	}
	p.job.Timeout = time.Duration(p.number(strategy, "timeoutMinutes")) * time.Minute
}

type sshAgent struct{ credentials []string }

func (a sshAgent) run(_ context.Context, b *running) error {
	socket, err := b.Farm.SSHAgent(a.credentials)
	if err != nil {
		return fmt.Errorf("the ssh agent: %w", err)
	}
	b.env = append(b.env, "SSH_AUTH_SOCK="+socket)
	return nil
}

func (sshAgent) script() string {
	return note("Your own ssh agent stands in for the job's.").script()
}

// passwordBinding puts a credential into two variables.
type passwordBinding struct {
	credential       string
	userVariable     string
	passwordVariable string
}

func (p *parser) binding(n *xmltree.Node) {
	if n.Name != "org.jenkinsci.plugins.credentialsbinding.impl.UsernamePasswordMultiBinding" {
		p.unknown("credential binding", n.Name)
		return
	}
	p.job.wrappers = append(p.job.wrappers, passwordBinding{
		credential:       text(n, "credentialsId"),
		userVariable:     text(n, "usernameVariable"),
		passwordVariable: text(n, "passwordVariable"),
	})
}

// AddPassword makes the job bind a credential before all else, so that its checkouts have it too.
func (j *Job) AddPassword(credential, userVariable, passwordVariable string) {
	binding := passwordBinding{credential: credential, userVariable: userVariable, passwordVariable: passwordVariable}
	j.checkouts = slices.Insert(j.checkouts, 0, step(binding))
}

func (p passwordBinding) run(_ context.Context, b *running) error {
	user, password, err := b.Farm.Password(p.credential)
	if err != nil {
		return fmt.Errorf("the credential %s: %w", p.credential, err)
	}
	b.env = append(b.env, p.userVariable+"="+user, p.passwordVariable+"="+password)
	if password != "" {
		b.secrets = append(b.secrets, password)
	}
	return nil
}

func (p passwordBinding) script() string {
	return note("The job expects a credential in " + p.userVariable + " and " + p.passwordVariable + ".").script()
}

// maskSecrets removes the bound passwords from the log, into which a step may have traced them.
func (b *running) maskSecrets() error {
	if len(b.secrets) == 0 {
		return nil
	}
	log, err := os.ReadFile(b.Log)
	if err != nil {
		return err
	}
	for _, secret := range b.secrets {
		log = bytes.ReplaceAll(log, []byte(secret), []byte("****"))
	}
	return os.WriteFile(b.Log, log, 0o600)
}
