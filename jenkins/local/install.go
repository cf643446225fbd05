package local

import (
	"fmt"
	"strings"

	"github.com/rosfarm/rosfarm/jenkins/internal/shell"
	"github.com/rosfarm/rosfarm/planner"
)

// installCommand returns a step that installs a binary job's package in a fresh
// container of the base image, from the job's repositories.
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
	command.WriteString(shell.HereDocument("cat >install/rosfarm.list", sources.String()))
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
