package outdir

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"io/fs"
	"slices"
	"sync"
	"syscall"
)

// A farm has tens of thousands of small files, and an os.File costs further
// system calls for each, with which Go tries to poll it. So these use descriptors.

// create writes a file that must not exist yet.
func create(path string, content []byte) error {
	return withFile(path, syscall.O_WRONLY|syscall.O_CREAT|syscall.O_EXCL, "write", func(fd int) error {
		for len(content) > 0 {
			n, err := uninterrupted(func() (int, error) { return syscall.Write(fd, content) })
			if err != nil {
				return err
			}
			if n == 0 {
				return io.ErrShortWrite
			}
			content = content[n:]
		}
		return nil
	})
}

var buffers = sync.Pool{New: func() any { return new([]byte) }}

// holds reports whether a file has just the wanted content.
func holds(path string, want []byte) (bool, error) {
	buffer := buffers.Get().(*[]byte)
	defer buffers.Put(buffer)

	// One more byte shows a file that is too long.
	enough := len(want) + 1
	*buffer = slices.Grow(*buffer, enough)
	got := (*buffer)[:0]

	// O_NONBLOCK keeps a pipe of that name from stopping the run.
	err := withFile(path, syscall.O_RDONLY|syscall.O_NONBLOCK, "read", func(fd int) error {
		for len(got) < enough {
			n, err := uninterrupted(func() (int, error) { return syscall.Read(fd, got[len(got):enough]) })
			if err != nil || n == 0 {
				return err
			}
			got = got[:len(got)+n]
		}
		return nil
	})
	return bytes.Equal(got, want), err
}

// withFile opens a file for use, and closes it. operation names use in an error.
func withFile(path string, flags int, operation string, use func(fd int) error) error {
	fd, err := uninterrupted(func() (int, error) { return syscall.Open(path, flags|syscall.O_CLOEXEC, 0o666) })
	if err != nil {
		return &fs.PathError{Op: "open", Path: path, Err: err}
	}

	useErr := use(fd)
	closeErr := syscall.Close(fd)
	if err := cmp.Or(useErr, closeErr); err != nil {
		return &fs.PathError{Op: operation, Path: path, Err: err}
	}
	return nil
}

// uninterrupted repeats a system call that a signal has ended early.
func uninterrupted(call func() (int, error)) (int, error) {
	for {
		n, err := call()
		if !errors.Is(err, syscall.EINTR) {
			return n, err
		}
	}
}
