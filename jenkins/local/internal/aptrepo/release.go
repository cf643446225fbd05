package aptrepo

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/google/renameio/v2"
)

// indexFile is an index in one of its encodings.
type indexFile struct {
	name string
	data []byte
	hash string
}

func (f indexFile) byHash() string { return path.Join(path.Dir(f.name), "by-hash/SHA256", f.hash) }

func indexFiles(index Index, all builds) []indexFile {
	text := all.text()
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	_, _ = packer.Write(text) // a buffer takes everything
	_ = packer.Close()

	files := []indexFile{
		{name: index.file() + ".gz", data: packed.Bytes()},
		{name: index.file(), data: text},
	}
	for i := range files {
		files[i].hash = fmt.Sprintf("%x", sha256.Sum256(files[i].data))
	}
	return files
}

// publish writes a suite's indexes and then its Release files, unless those are up to date.
func (r *Repository) publish(suite string) error {
	var arches []string
	var files []indexFile
	for index, all := range r.indexes {
		if index.Suite != suite {
			continue
		}
		files = append(files, indexFiles(index, all)...)
		if index.Arch != Source {
			arches = append(arches, index.Arch)
		}
	}
	slices.Sort(arches)
	slices.SortFunc(files, func(a, b indexFile) int { return strings.Compare(a.name, b.name) })

	release := releaseText(suite, arches, files)
	present, _ := os.ReadFile(r.inSuite(suite, "Release")) // without one, it is written
	if strings.HasSuffix(string(present), release) && r.signaturesFit(suite, present) {
		return nil
	}

	// Signing may fail, and then nothing has changed yet.
	dated := []byte("Date: " + time.Now().UTC().Format(time.RFC1123) + "\n" + release)
	inline, detached, err := r.signatures(dated)
	if err != nil {
		return err
	}
	for _, file := range files {
		for _, name := range []string{file.byHash(), file.name} {
			if err := replace(r.inSuite(suite, name), file.data); err != nil {
				return err
			}
		}
	}
	return r.writeRelease(suite, dated, inline, detached)
}

// The signed forms of a Release file. apt prefers the first to the file itself.
const (
	inlineFile   = "InRelease"
	detachedFile = "Release.gpg"
)

// signaturesFit reports whether a suite is signed as the options say. Without
// a key, signatures that were made by hand stay for as long as they hold.
func (r *Repository) signaturesFit(suite string, release []byte) bool {
	inline, err := os.ReadFile(r.inSuite(suite, inlineFile))
	switch {
	case r.keyChanged():
		return false
	case err != nil:
		return r.options.Key == nil
	}
	return bytes.Contains(inline, release)
}

// signatures returns the signed forms of a Release file, or nil without a key.
func (r *Repository) signatures(release []byte) (inline, detached []byte, err error) {
	if r.options.Key == nil {
		return nil, nil, nil
	}
	inline, err = r.options.Key.sign("--clearsign", release)
	if err != nil {
		return nil, nil, err
	}
	detached, err = r.options.Key.sign("--detach-sign", release)
	return inline, detached, err
}

// writeRelease replaces a suite's Release files. It never leaves a signature of an earlier one.
func (r *Repository) writeRelease(suite string, release, inline, detached []byte) error {
	if err := os.RemoveAll(r.inSuite(suite, detachedFile)); err != nil {
		return err
	}
	if err := replace(r.inSuite(suite, "Release"), release); err != nil {
		return err
	}
	if inline == nil {
		return os.RemoveAll(r.inSuite(suite, inlineFile))
	}
	if err := replace(r.inSuite(suite, detachedFile), detached); err != nil {
		return err
	}
	return replace(r.inSuite(suite, inlineFile), inline)
}

// IsSignature reports whether a file's name is that of a signed form of a Release file.
func IsSignature(name string) bool { return name == inlineFile || name == detachedFile }

// IsSignedByHand reports whether the folder has a signature that no [Key] made.
func (r *Repository) IsSignedByHand() bool {
	names, _ := fs.Glob(os.DirFS(r.dir), "dists/*/*") // the pattern is valid
	_, err := os.Stat(filepath.Join(r.dir, KeyFile))
	return err != nil && slices.ContainsFunc(names, func(name string) bool { return IsSignature(path.Base(name)) })
}

// releaseText returns a Release file without its date.
func releaseText(suite string, arches []string, files []indexFile) string {
	var text strings.Builder
	fmt.Fprintf(&text, "Origin: %s\nSuite: %s\nCodename: %s\n", Origin, suite, suite)
	fmt.Fprintf(&text, "Architectures: %s\n", strings.Join(arches, " "))
	text.WriteString("Components: main\nAcquire-By-Hash: yes\nSHA256:\n")
	for _, file := range files {
		fmt.Fprintf(&text, " %s %d %s\n", file.hash, len(file.data), file.name)
	}
	return text.String()
}

// replace gives a file its content in one step.
func replace(file string, data []byte) error {
	if present, err := os.ReadFile(file); err == nil && bytes.Equal(present, data) {
		return nil
	}
	if err := os.MkdirAll(filepath.Dir(file), 0o755); err != nil {
		return err
	}
	return renameio.WriteFile(file, data, 0o644)
}
