package gitrepo

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/go-git/go-git/v5/plumbing/filemode"
)

// What go-git cannot read, of the things that more than one place detects.
const (
	sha256Repository = "a SHA-256 repository"
	partialClone     = "a partial (blobless or treeless) clone"
)

// needsGit says that go-git cannot do something. Users see it if git is not installed.
type needsGit struct {
	what string
}

func (e needsGit) Error() string {
	return e.what + " can only be read with the git program, which is not installed"
}

func haveGit() bool {
	_, err := exec.LookPath("git")
	return err == nil
}

// repositoryVariables point git at a repository. A hook that runs rosfarm has them set.
var repositoryVariables = []string{
	"GIT_DIR", "GIT_WORK_TREE", "GIT_COMMON_DIR", "GIT_INDEX_FILE", "GIT_OBJECT_DIRECTORY",
	"GIT_ALTERNATE_OBJECT_DIRECTORIES", "GIT_QUARANTINE_PATH",
}

// gitCommand prepares to run git in dir, in such a way that it cannot prompt.
func gitCommand(ctx context.Context, dir string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, "git", args...)
	cmd.Dir = dir
	cmd.Env = slices.DeleteFunc(cmd.Environ(), func(variable string) bool {
		name, _, _ := strings.Cut(variable, "=")
		return slices.Contains(repositoryVariables, name)
	})
	cmd.Env = append(cmd.Env, "LC_ALL=C", "GIT_TERMINAL_PROMPT=0", "GIT_ASKPASS=", "SSH_ASKPASS_REQUIRE=never")

	// In a session of its own, ssh has no terminal to ask on, and git can be
	// ended together with the programs that it starts.
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	cmd.WaitDelay = time.Second
	return cmd
}

// output runs git. Its error is git's own reason.
func output(cmd *exec.Cmd) ([]byte, error) {
	out, err := cmd.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return nil, fmt.Errorf("git: %s (%w)", gitReason(string(exit.Stderr)), err)
	}
	return out, err
}

// gitReason picks the first complaint from git's messages, passing over what the server said.
func gitReason(stderr string) string {
	for line := range strings.Lines(stderr) {
		line = strings.TrimSpace(line)
		for _, label := range []string{"fatal: ", "error: ", "ssh: "} {
			if reason, ok := strings.CutPrefix(line, label); ok {
				return presentable(reason)
			}
		}
		if strings.Contains(line, "Permission denied") || line == "Host key verification failed." {
			return presentable(line)
		}
	}
	return "it failed"
}

// commandStore reads the repository in a folder by running git.
type commandStore struct {
	dir string
}

func (s commandStore) git(ctx context.Context, args ...string) ([]byte, error) {
	// In a partial clone, any command may have to fetch.
	ctx, cancel := context.WithTimeout(ctx, fetchTimeout)
	defer cancel()
	return output(gitCommand(ctx, s.dir, args...))
}

func (s commandStore) commit(ctx context.Context, rev string) (string, error) {
	if strings.HasPrefix(rev, "-") {
		return "", noRevision(rev)
	}

	out, err := s.git(ctx, "rev-parse", "--verify", "--quiet", rev+"^{commit}")
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && exit.ExitCode() == 1 {
		return "", noRevision(rev)
	}
	return strings.TrimSpace(string(out)), err
}

func (s commandStore) refs(ctx context.Context) (map[string]string, error) {
	out, err := s.git(ctx, "for-each-ref", "--format=%(objectname)%09%(refname)", "refs/heads", "refs/tags")
	return parseRefs(out), err
}

func (s commandStore) folder(ctx context.Context, commit, dir string) ([]entry, error) {
	out, err := s.git(ctx, "--literal-pathspecs", "ls-tree", "-z", "--full-tree", commit, "--", dir+"/")
	if err != nil {
		return nil, err
	}

	entries, err := parseTree(out)
	for i := range entries {
		entries[i].name = strings.TrimPrefix(entries[i].name, dir+"/")
	}
	return entries, err
}

// parseTree reads the output of "git ls-tree -z". The entries are named by their whole paths.
func parseTree(listing []byte) ([]entry, error) {
	var entries []entry
	for record := range bytes.SplitSeq(listing, []byte{0}) {
		details, name, _ := strings.Cut(string(record), "\t")
		fields := strings.Fields(details) // mode, type, hash
		if len(fields) != 3 {
			continue
		}
		mode, err := filemode.New(fields[0])
		if err != nil {
			return nil, err
		}
		entries = append(entries, entry{name: name, mode: mode, hash: fields[2]})
	}
	return entries, nil
}

func (s commandStore) content(ctx context.Context, hash string, limit int64) ([]byte, error) {
	size, err := s.totalSize(ctx, []string{hash})
	if err != nil {
		return nil, err
	}
	if size > maxFetchSize {
		return nil, errTooLarge()
	}

	data, err := s.git(ctx, "cat-file", "blob", hash)
	return truncate(data, limit), err
}

// totalSize adds up the sizes of objects.
func (s commandStore) totalSize(ctx context.Context, hashes []string) (int64, error) {
	out, err := s.batch(ctx, "--batch-check=%(objectsize)", hashes)
	if err != nil {
		return 0, err
	}

	var total int64
	for line := range strings.Lines(string(out)) {
		size, err := strconv.ParseInt(strings.TrimSpace(line), 10, 64)
		if err != nil {
			return 0, errors.New("git: an object is missing from the repository")
		}
		total += size
	}
	return total, nil
}

// batch asks "git cat-file" about many objects at once.
func (s commandStore) batch(ctx context.Context, option string, hashes []string) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, fetchTimeout)
	defer cancel()

	cmd := gitCommand(ctx, s.dir, "cat-file", option)
	cmd.Stdin = strings.NewReader(strings.Join(hashes, "\n"))
	return output(cmd)
}

func truncate(data []byte, limit int64) []byte {
	return data[:min(int64(len(data)), limit)]
}
