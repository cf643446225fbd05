package jenkins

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
)

// ErrLocked means that another run on this machine is changing the controller.
var ErrLocked = errors.New("another rosfarm run is changing this controller")

// Lock keeps other runs on this machine from changing the controller until
// unlock is called or the process ends, however it ends. It waits for the lock
// for at most the given time.
func (c *Client) Lock(ctx context.Context, wait time.Duration) (unlock func(), err error) {
	sum := sha256.Sum256([]byte(strings.ToLower(c.url)))
	name := fmt.Sprintf("rosfarm-%x.lock", sum[:8])
	for deadline := time.Now().Add(wait); ; {
		// /run/lock is the same for cron, systemd and a shell, whatever their TMPDIR.
		unlock, err = tryLock(filepath.Join("/run/lock", name))
		if err != nil && !errors.Is(err, ErrLocked) {
			unlock, err = tryLock(filepath.Join(os.TempDir(), name))
		}
		if !errors.Is(err, ErrLocked) {
			return unlock, err
		}
		if time.Now().After(deadline) {
			return nil, fmt.Errorf("%s: %w; wait for its lock with --lock-wait", c.url, err)
		}
		select {
		case <-time.After(200 * time.Millisecond):
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

func tryLock(path string) (func(), error) {
	// In a shared folder, Linux refuses O_CREATE on another user's file.
	flags := os.O_RDONLY
	if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
		flags |= os.O_CREATE
	}
	lock := flock.New(path, flock.SetFlag(flags), flock.SetPermissions(0o644))
	locked, err := lock.TryLock()
	switch {
	case errors.Is(err, fs.ErrNotExist) && flags&os.O_CREATE == 0:
		return tryLock(path)
	case err != nil:
		return nil, err
	case !locked:
		return nil, ErrLocked
	}
	// The last holder removes the file, perhaps after we opened it.
	held, _ := lock.Stat()
	if named, err := os.Stat(path); err != nil || !os.SameFile(held, named) {
		lock.Close()
		return tryLock(path)
	}
	return func() {
		os.Remove(path)
		lock.Close()
	}, nil
}
