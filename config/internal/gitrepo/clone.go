package gitrepo

import (
	"context"
	"io/fs"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/rosfarm/rosfarm/config/internal/auth"
)

// sizeInterval is how often the size of a running clone is measured.
const sizeInterval = 200 * time.Millisecond

// cloneWithGit clones into a temporary folder, and keeps the files of revs in memory.
func cloneWithGit(ctx context.Context, source remote, revs []string) (store, error) {
	dir, err := os.MkdirTemp("", "rosfarm-git-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)

	cloning, stop := context.WithCancelCause(ctx)
	var watcher sync.WaitGroup
	watcher.Go(func() { stopWhenTooLarge(cloning, dir, stop) })
	defer watcher.Wait()
	defer stop(nil)

	_, err = output(cloneCommand(cloning, dir, source, revs))
	switch {
	case cloning.Err() != nil:
		return nil, context.Cause(cloning)
	case err != nil:
		return nil, err
	case folderSize(dir) > maxFetchSize:
		return nil, errTooLarge()
	}
	return takeSnapshot(ctx, commandStore{dir: dir}, revs)
}

// credentialHelper answers git's question from two variables, since any user
// can see a command's arguments.
const credentialHelper = `!f() { printf 'username=%s\npassword=%s\n' "$ROSFARM_GIT_USER" "$ROSFARM_GIT_SECRET"; }; f`

func cloneCommand(ctx context.Context, dir string, source remote, revs []string) *exec.Cmd {
	// A bare clone has the branches and tags, and a mirror refs/pull/1/head too.
	kind := "--bare"
	if slices.ContainsFunc(revs, func(rev string) bool { return strings.HasPrefix(rev, "refs/") }) {
		kind = "--mirror"
	}
	cmd := remoteCommand(ctx, dir, source, "clone", "--quiet", "--template=", kind)
	cmd.Args = append(cmd.Args, ".")
	return cmd
}

// remoteCommand prepares a git command whose last argument is the repository's address.
func remoteCommand(ctx context.Context, dir string, source remote, command ...string) *exec.Cmd {
	if target, err := url.Parse(source.target); err == nil && isHTTP(target.Scheme) {
		return httpCommand(ctx, dir, target, command)
	}

	// git applies the insteadOf rules itself.
	cmd := gitCommand(ctx, dir, slices.Concat(command, []string{"--", source.url})...)
	if source.untrusted {
		// The agent's keys have had their turn, and ssh's settings could forward it.
		cmd.Env = append(cmd.Env, "GIT_ALLOW_PROTOCOL=ssh:git", "SSH_AUTH_SOCK=")
	}
	return cmd
}

// httpCommand gives git the host's own credentials, but no configuration and no home:
// a credential helper, an extra header or netrc's default entry would serve any host.
func httpCommand(ctx context.Context, dir string, target *url.URL, command []string) *exec.Cmd {
	var args []string
	env := []string{
		"GIT_ALLOW_PROTOCOL=http:https", "GIT_CONFIG_NOSYSTEM=1", "GIT_CONFIG_GLOBAL=" + os.DevNull,
		"HOME=" + os.DevNull, "XDG_CONFIG_HOME=" + os.DevNull,
	}
	if credentials, ok := auth.For(target); ok {
		origin := target.Scheme + "://" + target.Host
		args = []string{"-c", "credential." + origin + ".helper=" + credentialHelper}
		env = append(env, "ROSFARM_GIT_USER="+credentials.User, "ROSFARM_GIT_SECRET="+credentials.Secret)
	}

	cmd := gitCommand(ctx, dir, slices.Concat(args, command, []string{"--", withoutUser(target.String())})...)
	cmd.Env = slices.DeleteFunc(cmd.Env, func(variable string) bool {
		return strings.HasPrefix(variable, "GIT_CONFIG") || strings.HasPrefix(variable, "NETRC=")
	})
	cmd.Env = append(cmd.Env, env...)
	return cmd
}

func stopWhenTooLarge(ctx context.Context, dir string, stop context.CancelCauseFunc) {
	ticker := time.NewTicker(sizeInterval)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
			if folderSize(dir) > maxFetchSize {
				stop(errTooLarge())
			}
		}
	}
}

// folderSize passes over errors, since git renames its files while they are counted.
func folderSize(dir string) int64 {
	var size int64
	_ = filepath.Walk(dir, func(_ string, info fs.FileInfo, _ error) error {
		if info != nil && !info.IsDir() {
			size += info.Size()
		}
		return nil
	})
	return size
}
