package freestyle

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/rosfarm/rosfarm/jenkins/internal/shell"
)

// stopGrace is how long a step may take to end after it was asked to.
const stopGrace = 3 * time.Second

// shellStep is a script that runs in the workspace.
type shellStep struct{ command string }

// ShellJob returns a job of one shell step.
func ShellJob(command string) *Job {
	return &Job{builders: []step{shellStep{command: command}}}
}

// Commands returns the texts of the job's checkouts and shell steps.
func (j *Job) Commands() []string {
	var commands []string
	for _, s := range slices.Concat(j.checkouts, j.builders) {
		switch s := s.(type) {
		case checkout:
			commands = append(commands, s.command)
		case shellStep:
			commands = append(commands, s.command)
		}
	}
	return commands
}

// interpreter returns what Jenkins runs the script with.
func (s shellStep) interpreter() []string {
	first, _, _ := strings.Cut(s.command, "\n")
	named, ok := strings.CutPrefix(first, "#!")
	if ok && strings.TrimSpace(named) != "" {
		return strings.Fields(named)
	}
	return []string{"sh", "-xe"}
}

func (s shellStep) run(ctx context.Context, b *running) error {
	env := b.stepEnv()
	if b.Tools != "" {
		path, _ := b.lookup("PATH")
		env = append(env, "PATH="+b.Tools+string(os.PathListSeparator)+path)
	}
	if err := s.execute(ctx, b, env); err != nil {
		return fmt.Errorf("a shell step failed: %w", err)
	}
	return nil
}

func (s shellStep) script() string {
	return shell.HereDocument("shell_step "+shell.Quote(s.interpreter()...), s.command)
}

// execute runs the script in a session of its own. So it has no terminal to
// prompt on, and can be stopped together with all that it started.
func (s shellStep) execute(ctx context.Context, b *running, env []string) error {
	file, err := os.CreateTemp("", "rosfarm-step-*.sh")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	_, err = file.WriteString(s.command)
	if err := errors.Join(err, file.Close()); err != nil {
		return err
	}

	words := append(s.interpreter(), file.Name())
	cmd := exec.CommandContext(ctx, words[0], words[1:]...)
	cmd.Dir = b.Workspace
	cmd.Env = env
	cmd.Stdout = b.log
	cmd.Stderr = b.log
	cmd.SysProcAttr = ownSession()
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGTERM) }
	cmd.WaitDelay = stopGrace

	// The step dies with the thread that started it; see ownSession.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	if err := cmd.Start(); err != nil {
		return err
	}
	err = cmd.Wait()
	if hasMembers := syscall.Kill(-cmd.Process.Pid, 0) == nil; hasMembers {
		b.groups = append(b.groups, cmd.Process.Pid)
	}
	return err
}

// killLeftovers ends what the steps started in the background.
func (b *running) killLeftovers() {
	for _, group := range b.groups {
		_ = syscall.Kill(-group, syscall.SIGKILL) // it may have ended by itself
	}
}
