package aptrepo

import (
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"strings"
)

// upload is a folder of build results, ready for the pool.
type upload struct {
	pool    string
	entries build
}

// file is a file of an upload, with its checksums.
type file struct {
	name              string
	size              int64
	md5, sha1, sha256 string
}

func readUpload(index Index, name, folder string) (upload, error) {
	files, err := measureAll(folder)
	if err != nil {
		return upload{}, fmt.Errorf("the build of %s uploaded nothing usable: %w", name, err)
	}
	content := sha256.New()
	for _, f := range files {
		fmt.Fprintln(content, f.name, f.sha256)
	}
	u := upload{pool: fmt.Sprintf("pool/%s/%s/%s-%.8x", index.Suite, name, index.Arch, content.Sum(nil))}

	for _, f := range files {
		var entry stanza
		switch extension := path.Ext(f.name); {
		case index.Arch == Source && extension == ".dsc":
			entry, err = sourceEntry(folder, f, files, u.pool)
		case index.Arch != Source && (extension == ".deb" || extension == ".ddeb"):
			entry, err = binaryEntry(folder, f, u.pool)
		default:
			continue
		}
		if err != nil {
			return upload{}, fmt.Errorf("%s: %w", f.name, err)
		}
		if entry.source() != name {
			return upload{}, fmt.Errorf("%s belongs to %q, not to %s", f.name, entry.source(), name)
		}
		u.entries = append(u.entries, entry)
	}
	if len(u.entries) == 0 {
		return upload{}, fmt.Errorf("the build of %s uploaded no package", name)
	}
	return u, nil
}

func measureAll(folder string) ([]file, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	files := make([]file, len(entries))
	for i, entry := range entries {
		files[i], err = measure(folder, entry.Name())
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}

func measure(folder, name string) (file, error) {
	in, err := os.Open(filepath.Join(folder, name))
	if err != nil {
		return file{}, err
	}
	defer in.Close()

	md5Sum := md5.New()
	sha1Sum := sha1.New()
	sha256Sum := sha256.New()
	size, err := io.Copy(io.MultiWriter(md5Sum, sha1Sum, sha256Sum), in)
	return file{
		name:   name,
		size:   size,
		md5:    fmt.Sprintf("%x", md5Sum.Sum(nil)),
		sha1:   fmt.Sprintf("%x", sha1Sum.Sum(nil)),
		sha256: fmt.Sprintf("%x", sha256Sum.Sum(nil)),
	}, err
}

// sourceEntry turns a .dsc file into an entry, which lists the .dsc file itself too.
func sourceEntry(folder string, dsc file, uploaded []file, pool string) (stanza, error) {
	text, err := os.ReadFile(filepath.Join(folder, dsc.name))
	if err != nil {
		return "", err
	}
	stanzas := splitStanzas(string(text))
	if len(stanzas) != 1 {
		return "", errors.New("it is not one unsigned paragraph")
	}

	ownSums := map[string]string{"Files": dsc.md5, "Checksums-Sha1": dsc.sha1, "Checksums-Sha256": dsc.sha256}
	var entry strings.Builder
	field := ""
	for line := range strings.Lines(string(stanzas[0])) {
		if strings.HasPrefix(line, " ") {
			if field == "Checksums-Sha256" && !holds(uploaded, line) {
				return "", fmt.Errorf("it needs a file that was not uploaded: %s", strings.TrimSpace(line))
			}
			entry.WriteString(line)
			continue
		}
		field, _, _ = strings.Cut(line, ":")
		if field == "Source" {
			line = "Package" + strings.TrimPrefix(line, field)
		}
		entry.WriteString(line)
		if sum, ok := ownSums[field]; ok {
			fmt.Fprintf(&entry, " %s %d %s\n", sum, dsc.size, dsc.name)
		}
	}
	return stanza(entry.String() + "Directory: " + pool + "\n"), nil
}

// holds reports whether a line of checksum, size and name describes one of the files.
func holds(files []file, line string) bool {
	for _, f := range files {
		if strings.TrimSpace(line) == fmt.Sprintf("%s %d %s", f.sha256, f.size, f.name) {
			return true
		}
	}
	return false
}

func binaryEntry(folder string, f file, pool string) (stanza, error) {
	control, err := readControl(filepath.Join(folder, f.name))
	if err != nil {
		return "", err
	}
	stanzas := splitStanzas(control)
	if len(stanzas) != 1 {
		return "", errors.New("its control file is not one paragraph")
	}
	const format = "Filename: %s/%s\nSize: %d\nMD5sum: %s\nSHA256: %s\n"
	return stanzas[0] + stanza(fmt.Sprintf(format, pool, f.name, f.size, f.md5, f.sha256)), nil
}
