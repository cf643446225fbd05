package api

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/gofrs/flock"

	"github.com/rosfarm/rosfarm/config"
)

// ErrLocked means that another run on this machine is changing the controller.
var ErrLocked = errors.New("another rosfarm run is changing this controller")

// errLockFileGone means that the last holder removed the lock file as we took it.
var errLockFileGone = errors.New("the lock file was removed")

const lockPollInterval = 200 * time.Millisecond

// Lock takes the controller's lock file, and waits for it for at most the given time.
func (c *Client) Lock(ctx context.Context, wait time.Duration) (unlock func(), err error) {
	sum := sha256.Sum256([]byte(strings.ToLower(config.ControllerKey(c.url))))
	name := fmt.Sprintf("rosfarm-%x.lock", sum[:8])
	deadline := time.Now().Add(wait)

	for {
		unlock, err := tryLock(name)
		if !errors.Is(err, ErrLocked) {
			return unlock, err
		}
		if time.Now().After(deadline) {
			return nil, fmt.Errorf("%s: %w; wait for its lock with --lock-wait", c.url, err)
		}
		if err := sleep(ctx, lockPollInterval); err != nil {
			return nil, err
		}
	}
}

// tryLock takes the lock of the given name without waiting. It prefers /run/lock,
// which is the same for cron, systemd and a shell, whatever their TMPDIR.
func tryLock(name string) (unlock func(), err error) {
	unlock, err = lockFile(filepath.Join("/run/lock", name))
	if err == nil || errors.Is(err, ErrLocked) {
		return unlock, err
	}
	return lockFile(filepath.Join(os.TempDir(), name))
}

// lockFile locks the file at path, which unlock removes again.
func lockFile(path string) (unlock func(), err error) {
	for {
		unlock, err := lockFileOnce(path)
		if !errors.Is(err, errLockFileGone) {
			return unlock, err
		}
	}
}

func lockFileOnce(path string) (unlock func(), err error) {
	_, err = os.Lstat(path)
	existed := !errors.Is(err, fs.ErrNotExist)

	// In a shared folder, Linux refuses O_CREATE on another user's file.
	flags := os.O_RDONLY
	if !existed {
		flags |= os.O_CREATE
	}

	lock := flock.New(path, flock.SetFlag(flags), flock.SetPermissions(0o644))
	locked, err := lock.TryLock()
	switch {
	case existed && errors.Is(err, fs.ErrNotExist):
		return nil, errLockFileGone
	case err != nil:
		return nil, err
	case !locked:
		return nil, ErrLocked
	case !isStillAt(path, lock):
		lock.Close()
		return nil, errLockFileGone
	}

	return func() {
		os.Remove(path)
		lock.Close()
	}, nil
}

// isStillAt reports whether the locked file is the one that other runs find at path.
func isStillAt(path string, lock *flock.Flock) bool {
	held, err := lock.Stat()
	if err != nil {
		return false
	}
	named, err := os.Stat(path)
	return err == nil && os.SameFile(held, named)
}
