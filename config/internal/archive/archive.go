// Package archive reads single files from a tar archive on disk or on the web.
package archive

import (
	"archive/tar"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"net/http"
	"os"
	"path"
	"slices"
)

// The limits are variables so that tests can lower them.
var (
	maxStoredSize   int64 = 1 << 30
	maxUnpackedSize int64 = 8 << 30
)

// maxLinks bounds a chain of links.
const maxLinks = 8

var errNotTar = errors.New("it is not a tar archive, plain or compressed with gzip, bzip2, xz, lzma or zstd")

// Archive is an open archive. Nothing in it is ever unpacked to disk.
type Archive struct {
	file *os.File
	// limit is how many bytes of a file are read.
	limit int64
	// members holds the files that have been looked for; nil marks an absent one.
	members map[string]*member
}

// member is a file's content, or else the name that it links to.
type member struct {
	content []byte
	link    string
}

// Open reads up to limit bytes of each of the named files, in one pass over the
// archive at url. A file that does not exist is reported when it is read.
func Open(ctx context.Context, url string, names []string, limit int64) (*Archive, error) {
	via := pythonCredentials{base: transport()}
	return open(ctx, via, url, limit, func(a *Archive) error { return a.lookFor(ctx, names) })
}

// OpenUntrusted is Open for a URL that a stranger may have written. It does not
// send TAR_USER and TAR_PASSWORD, which are given for no host in particular.
func OpenUntrusted(ctx context.Context, url string, names []string, limit int64) (*Archive, error) {
	return open(ctx, transport(), url, limit, func(a *Archive) error { return a.lookFor(ctx, names) })
}

// Find is Open for the files that have a given name, in whichever folder. It also returns their sorted paths.
func Find(ctx context.Context, url, name string, limit int64) (*Archive, []string, error) {
	hasName := func(file string) bool { return path.Base(file) == name }
	via := pythonCredentials{base: transport()}
	a, err := open(ctx, via, url, limit, func(a *Archive) error { return a.scan(ctx, hasName) })
	if err != nil {
		return nil, nil, err
	}
	return a, slices.Sorted(maps.Keys(a.members)), nil
}

func open(
	ctx context.Context, via http.RoundTripper, url string, limit int64, firstPass func(*Archive) error,
) (*Archive, error) {
	file, err := openOrDownload(ctx, via, url)
	if err != nil {
		return nil, err
	}

	a := &Archive{file: file, limit: limit, members: map[string]*member{}}
	if err := firstPass(a); err != nil {
		a.Close()
		return nil, err
	}
	return a, nil
}

// Close frees the archive.
func (a *Archive) Close() error {
	return a.file.Close()
}

// ReadFile returns a file's content, following hard and symbolic links within the archive.
func (a *Archive) ReadFile(ctx context.Context, name string) ([]byte, error) {
	name = path.Clean(name)
	for range maxLinks {
		if _, lookedFor := a.members[name]; !lookedFor {
			if err := a.lookFor(ctx, []string{name}); err != nil {
				return nil, err
			}
		}

		found := a.members[name]
		if found == nil {
			return nil, fmt.Errorf("%q: %w", name, fs.ErrNotExist)
		}
		if found.link == "" {
			return found.content, nil
		}
		name = found.link
	}
	return nil, errors.New("too many links")
}

// lookFor reads the named files, and notes those that are absent.
func (a *Archive) lookFor(ctx context.Context, names []string) error {
	wanted := map[string]bool{}
	for _, name := range names {
		wanted[path.Clean(name)] = true
		a.members[path.Clean(name)] = nil
	}
	return a.scan(ctx, func(name string) bool { return wanted[name] })
}

// scan reads the wanted files. It reads to the end, because of two members with one name the later counts.
func (a *Archive) scan(ctx context.Context, wanted func(name string) bool) error {
	if _, err := a.file.Seek(0, io.SeekStart); err != nil {
		return err
	}
	stream, err := decompress(ctx, a.file)
	if err != nil {
		return damaged(err)
	}
	defer stream.Close()

	limited := &io.LimitedReader{R: stream, N: maxUnpackedSize + 1}
	err = a.readMembers(ctx, tar.NewReader(limited), wanted)
	if err == nil {
		// The compression's checksum comes after the last member.
		_, err = io.Copy(io.Discard, limited)
	}

	switch {
	case limited.N == 0:
		return fmt.Errorf("it unpacks to more than the limit of %d MiB", maxUnpackedSize>>20)
	case err == nil, errors.Is(err, errNotTar), ctx.Err() != nil:
		return err
	}
	return damaged(err)
}

func (a *Archive) readMembers(ctx context.Context, members *tar.Reader, wanted func(name string) bool) error {
	for count := 0; ctx.Err() == nil; count++ {
		header, err := members.Next()
		isMalformed := errors.Is(err, tar.ErrHeader) || errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)
		if isMalformed && count == 0 {
			return errNotTar
		}
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}

		name := path.Clean(header.Name)
		if !wanted(name) {
			continue
		}
		a.members[name], err = a.readMember(header, members)
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}

func (a *Archive) readMember(header *tar.Header, body io.Reader) (*member, error) {
	switch header.Typeflag {
	case tar.TypeLink:
		return &member{link: path.Clean(header.Linkname)}, nil
	case tar.TypeSymlink:
		return &member{link: path.Join(path.Dir(header.Name), header.Linkname)}, nil
	}
	content, err := io.ReadAll(io.LimitReader(body, a.limit))
	return &member{content: content}, err
}

func damaged(cause error) error {
	return fmt.Errorf("it is damaged or cut off: %w", cause)
}
