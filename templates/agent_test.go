package templates_test

import (
	"encoding/xml"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/planner"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// standIn records its arguments, and leaves the files that the real tool would. It
// always succeeds, and as git it always has something to push. So it shows only what
// a job asks for: what comes of that is for the tests with the real programs.
const standIn = `#!/bin/sh
tool=${0##*/}
line=$tool
for argument; do line="$line|$argument"; done
printf '%s|\n' "$line" >>"$CALLS"
case "$tool $1" in
'git clone') for last; do :; done; mkdir -p "$last" ;;
'git -C') [ "$3" != diff ] && [ "$3" != merge-base ] ;;
'docker run')
  cd "$WORKSPACE"
  mkdir -p ws/docs_output/arm docker_doc binarypkg sourcepkg
  mkdir -p generated_documentation/api_rosdoc/arm generated_documentation/independent/api/manual/html
  touch docker_doc/Dockerfile ws/install_list_build.txt ws/install_list_test.txt ws/docs_output/arm/arm.tag
  touch binarypkg/arm.x86_64.rpm binarypkg/arm.src.rpm sourcepkg/arm.src.rpm ;;
esac
`

// agent runs a job's shell steps as Jenkins would, with stand-ins for its tools.
type agent struct {
	root, workspace string
	env             []string
}

func newAgent(t *testing.T, workspace string, tools ft.Files) *agent {
	root := filepath.Dir(tools.Write(t))
	a := &agent{root: root, workspace: filepath.Join(root, workspace)}
	ft.OK(t, os.MkdirAll(filepath.Join(a.workspace, "ws/src"), 0o755))
	a.env = []string{
		"PATH=" + root + "/bin:/usr/bin:/bin",
		"WORKSPACE=" + a.workspace,
		"HOME=" + root,
		"CALLS=" + root + "/calls",
		"BUILD_TAG=jenkins-x-1",
		"JOB_NAME=x",
		"SSH_AUTH_SOCK=/agent.sock",
	}
	return a
}

// uploadScript is where the repository host has it, below the agent's home.
const uploadScript = "upload_triggers/upload_repo.bash"

func standIns() ft.Files {
	tools := ft.Files{uploadScript: standIn}
	for _, name := range strings.Fields("docker git hg svn ssh scp rsync python3 createrepo-agent rosfarm tar sleep ls") {
		tools["bin/"+name] = standIn
	}
	return tools
}

// run stops at the first step that fails. Parameters have their defaults unless given.
func (a *agent) run(t *testing.T, job *planner.Job, prepare func(*exec.Cmd), parameters ...string) (string, error) {
	text := render(t, job)
	env := slices.Concat(a.env, defaultParameters(t, text), parameters)

	var output strings.Builder
	for _, step := range ft.Texts(t, text, "command") {
		cmd := exec.Command("sh", "-xe", "-c", step)
		cmd.Dir = a.workspace
		cmd.Env = env
		if prepare != nil {
			prepare(cmd)
		}

		out, err := cmd.CombinedOutput()
		output.Write(out)
		if err != nil {
			return output.String(), err
		}
	}
	return output.String(), nil
}

// defaultParameters returns NAME=VALUE for each parameter in a job's XML.
func defaultParameters(t *testing.T, text []byte) []string {
	var project struct {
		Definitions struct {
			All []struct {
				Name    string   `xml:"name"`
				Default string   `xml:"defaultValue"`
				Choices []string `xml:"choices>a>string"`
			} `xml:",any"`
		} `xml:"properties>hudson.model.ParametersDefinitionProperty>parameterDefinitions"`
	}
	ft.OK(t, xml.Unmarshal(text, &project))

	var defaults []string
	for _, p := range project.Definitions.All {
		value := p.Default
		if len(p.Choices) > 0 {
			value = p.Choices[0]
		}
		defaults = append(defaults, p.Name+"="+value)
	}
	return defaults
}

// calls returns a line per call, as tool|argument|...|, with W for the workspace and H for the home.
func (a *agent) calls() string {
	data, _ := os.ReadFile(a.root + "/calls") // a job may call nothing
	return strings.NewReplacer(a.workspace, "W", a.root, "H").Replace(string(data))
}
