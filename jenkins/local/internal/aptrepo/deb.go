package aptrepo

import (
	"archive/tar"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"strings"

	"pault.ag/go/debian/deb"
)

// readControl returns the control file of a binary package.
func readControl(file string) (string, error) {
	var control strings.Builder
	err := walkDeb(file, "control", func(header *tar.Header, content io.Reader) error {
		if path.Clean(header.Name) != "control" {
			return nil
		}
		_, err := io.Copy(&control, content)
		return err
	})
	return control.String(), err
}

// readPaths returns the paths that a binary package installs. Those of folders end in a slash.
func readPaths(file string) ([]string, error) {
	var paths []string
	err := walkDeb(file, "data", func(header *tar.Header, _ io.Reader) error {
		name := path.Join("/", header.Name)
		if header.Typeflag == tar.TypeDir {
			name += "/"
		}
		paths = append(paths, name)
		return nil
	})
	return paths, err
}

// visitor is given each file of an archive.
type visitor func(header *tar.Header, content io.Reader) error

// walkDeb visits the files of one part of a binary package: control or data.
func walkDeb(file, part string, visit visitor) error {
	in, err := os.Open(file)
	if err != nil {
		return err
	}
	defer in.Close()

	archive, err := deb.LoadAr(in)
	if err != nil {
		return err
	}
	for {
		member, err := archive.Next()
		if err != nil {
			return fmt.Errorf("looking for its %s archive: %w", part, err)
		}
		if strings.HasPrefix(member.Name, part+".tar") {
			return walkTar(member, visit)
		}
	}
}

func walkTar(member *deb.ArEntry, visit visitor) error {
	archive, closer, err := member.Tarfile()
	if err != nil {
		return err
	}
	defer closer.Close()

	for {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		if err := visit(header, archive); err != nil {
			return err
		}
	}
}
