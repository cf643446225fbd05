package local

import (
	"fmt"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/jenkins/freestyle"
	"github.com/rosfarm/rosfarm/jenkins/internal/shell"
	"github.com/rosfarm/rosfarm/planner"
)

// installTest returns a job that installs a binary job's package in a fresh
// container of the base image, from the job's repositories.
func (s *site) installTest(job *planner.Job) (*freestyle.Job, error) {
	private := repositoryCredentials(job)
	signIn, err := s.renderer.SignIn(job.Farm, planner.Passwords{Bound: private, Relayed: private})
	if err != nil {
		return nil, err
	}

	install := freestyle.ShellJob(signIn + installCommand(job))
	install.Timeout = minutes(job.Timeout)
	s.bind(install, private)
	return install, nil
}

func repositoryCredentials(job *planner.Job) config.Credentials {
	var urls []string
	for _, repository := range job.On.Repositories {
		urls = append(urls, repository.URL)
	}
	return job.Farm.Settings.Credentials.ForAny(urls...)
}

func installCommand(job *planner.Job) string {
	var command, sources strings.Builder
	command.WriteString("mkdir -m 755 install\n")
	for i, repository := range job.On.Repositories {
		trust := "trusted=yes"
		if strings.TrimSpace(repository.Key) != "" {
			trust = fmt.Sprintf("signed-by=/tmp/install/%d.asc", i)
			command.WriteString(shell.HereDocument(fmt.Sprintf("cat >install/%d.asc", i), repository.Key))
		}
		fmt.Fprintf(&sources, "deb [%s] %s %s main\n", trust, repository.URL, job.Target.Code)
	}
	filter := "cat"
	if len(repositoryCredentials(job)) > 0 {
		filter = "through_relay"
	}
	command.WriteString(shell.HereDocument(filter+" >install/rosfarm.list", sources.String()))
	command.WriteString(shell.HereDocument("cat >install/install.sh", embeddedFile("install.sh")))
	command.WriteString("chmod 644 install/*\n")

	platform := shell.Quote("--platform=linux/" + job.Target.Arch)
	image := shell.Quote(job.Target.OS + ":" + job.Target.Code)
	name := shell.Quote(planner.OSPackageName(job.Distro, job.Package))
	fmt.Fprintf(&command, "docker pull %s %s\n", platform, image)
	fmt.Fprintf(&command, `docker run --rm %s -e ROSFARM_PIN -v "$WORKSPACE/install:/tmp/install:ro" \`+"\n", platform)
	fmt.Fprintf(&command, "  %s sh -xe /tmp/install/install.sh %s\n", image, name)
	return command.String()
}
