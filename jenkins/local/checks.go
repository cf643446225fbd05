package local

// This file checks, before anything starts, that this machine can run the jobs.

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/planner"
)

var errRoot = errors.New("jobs cannot run as root, which the agent scripts refuse; " +
	"run this as another user, who needs access to Docker: sudo usermod -aG docker USER")

// These stand for the machine, and tests replace them.
var (
	isRoot       = func() bool { return os.Geteuid() == 0 }
	binfmtFolder = "/proc/sys/fs/binfmt_misc"
)

// checkMachine reports all that is missing for some tasks, each with its remedy.
func (r *Run) checkMachine(ctx context.Context, tasks []*task, commands []string) error {
	python := make(chan error, 1)
	go func() { python <- checkPython(ctx) }()

	problems := []error{checkPrograms(commands)}
	native, err := checkDocker(ctx)
	problems = append(problems, err)
	if err == nil {
		problems = append(problems, checkEmulators(tasks, native), r.checkImages(ctx, tasks))
	}
	problems = append(problems, <-python)

	if ctx.Err() != nil {
		return ctx.Err()
	}
	return allOf(problems...)
}

// checkDocker returns the architecture of Docker's machine, as Go names it.
func checkDocker(ctx context.Context) (string, error) {
	if _, err := exec.LookPath("docker"); err != nil {
		return "", errors.New("the program docker is missing; install it: sudo apt install docker.io")
	}
	arch, err := docker(ctx, "version", "--format", "{{.Server.Arch}}")
	switch {
	case err == nil:
		return arch, nil
	case strings.Contains(err.Error(), "permission denied"):
		return "", errors.New("this user may not use Docker; " +
			"allow it, and then log in again: sudo usermod -aG docker $USER")
	}
	return "", fmt.Errorf("the Docker daemon does not answer; start it: sudo systemctl start docker (%w)", err)
}

// checkPrograms looks for git, and for the other programs that the steps call.
func checkPrograms(commands []string) error {
	programs := []struct{ name, pkg string }{
		{name: "git", pkg: "git"},
		{name: "rsync", pkg: "rsync"},
		{name: "hg", pkg: "mercurial"},
		{name: "svn", pkg: "subversion"},
	}
	var problems []error
	for _, program := range programs {
		if _, err := exec.LookPath(program.name); err == nil {
			continue
		}
		call := regexp.MustCompile(`(?m)(^|then|do)\s*` + program.name + ` `)
		if program.name == "git" || slices.ContainsFunc(commands, call.MatchString) {
			const format = "the program %s is missing; install it: sudo apt install %s"
			problems = append(problems, fmt.Errorf(format, program.name, program.pkg))
		}
	}
	return allOf(problems...)
}

// pythonPackages maps the modules that the agent scripts import on the host to Debian's packages.
var pythonPackages = map[string]string{"em": "python3-empy", "psutil": "python3-psutil", "yaml": "python3-yaml"}

func checkPython(ctx context.Context) error {
	python, err := exec.LookPath("python3")
	if err != nil {
		return errors.New("the program python3 is missing; " +
			"install it: sudo apt install python3 python3-empy python3-psutil python3-yaml")
	}
	const listMissing = `from importlib.util import find_spec
print(*[module for module in ("em", "psutil", "yaml") if not find_spec(module)])`
	output, err := exec.CommandContext(ctx, python, "-c", listMissing).Output()
	if err != nil {
		return fmt.Errorf("%s does not run: %w", python, err)
	}

	var problems []error
	for _, module := range strings.Fields(string(output)) {
		const format = "%s lacks the module %s, which the agent scripts need; install it: sudo apt install %s"
		problems = append(problems, fmt.Errorf(format, python, module, pythonPackages[module]))
	}
	return allOf(problems...)
}

// processor holds the names of an architecture in Go and Docker, and in QEMU.
type processor struct{ docker, qemu string }

var processors = map[string]processor{
	"amd64":   {docker: "amd64", qemu: "x86_64"},
	"x86_64":  {docker: "amd64", qemu: "x86_64"},
	"i386":    {docker: "386", qemu: "i386"},
	"arm64":   {docker: "arm64", qemu: "aarch64"},
	"aarch64": {docker: "arm64", qemu: "aarch64"},
	"armhf":   {docker: "arm", qemu: "arm"},
	"ppc64el": {docker: "ppc64le", qemu: "ppc64le"},
}

func processorOf(arch string) processor {
	if known, ok := processors[arch]; ok {
		return known
	}
	return processor{docker: arch, qemu: arch}
}

// alsoRuns maps a 64-bit architecture to the 32-bit one that it needs no emulator for.
var alsoRuns = map[string]string{"amd64": "386", "arm64": "arm"}

func checkEmulators(tasks []*task, native string) error {
	var problems []error
	checked := map[string]bool{"": true}
	for _, t := range tasks {
		arch := t.arch()
		if checked[arch] {
			continue
		}
		checked[arch] = true
		p := processorOf(arch)
		state, _ := os.ReadFile(filepath.Join(binfmtFolder, "qemu-"+p.qemu)) // absent without the emulator
		if p.docker == native || p.docker == alsoRuns[native] || strings.HasPrefix(string(state), "enabled") {
			continue
		}

		flag := "--target"
		if t.typ == planner.SourceJob {
			flag = "--source-architecture"
		}
		const format = "%s runs on %s, and this %s machine has no emulator for that; " +
			"choose another with %s, or install one: sudo apt install qemu-user-static binfmt-support"
		problems = append(problems, fmt.Errorf(format, t.name, arch, native, flag))
	}
	return allOf(problems...)
}

// checkImages makes sure of the base images that may not be pulled.
func (r *Run) checkImages(ctx context.Context, tasks []*task) error {
	if r.request.Pull != PullNever {
		return nil
	}
	var problems []error
	checked := map[string]bool{}
	for _, t := range tasks {
		wanted := t.image() + " for " + t.arch()
		if t.image() == "" || checked[wanted] {
			continue
		}
		checked[wanted] = true
		arch, err := docker(ctx, "image", "inspect", "--format", "{{.Architecture}}", t.image())
		if err != nil || arch != processorOf(t.arch()).docker {
			const format = "this machine has no image %s, and --pull is never; load one, or pass --pull missing"
			problems = append(problems, fmt.Errorf(format, wanted))
		}
	}
	return allOf(problems...)
}
