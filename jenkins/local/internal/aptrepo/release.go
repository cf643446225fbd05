package aptrepo

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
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

// publish writes a suite's indexes and then its Release file, unless that is up to date.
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
	if strings.HasSuffix(string(present), release) {
		return nil
	}

	for _, file := range files {
		for _, name := range []string{file.byHash(), file.name} {
			if err := replace(r.inSuite(suite, name), file.data); err != nil {
				return err
			}
		}
	}
	date := "Date: " + time.Now().UTC().Format(time.RFC1123) + "\n"
	return replace(r.inSuite(suite, "Release"), []byte(date+release))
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
