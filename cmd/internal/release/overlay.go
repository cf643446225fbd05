package release

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/rosfarm/rosfarm/config/fetch"
)

// The files and folders of an overlay that have one name in all of them.
const (
	settingsFile    = "overlay.yaml"
	rosdistroFolder = "rosdistro"
	rosdistroIndex  = "rosdistro/index.yaml"
	rulesFolder     = "rosdep"
	// copyPrefix starts the names of the rules that were copied. Other files beside them are the user's.
	copyPrefix   = "copy-"
	ownRulesFile = "rosdep/00-own.yaml"
)

// overlay is a farm that [Init] wrote: its folder, and what its settings file says.
type overlay struct {
	// dir is as the user named it, and realDir the absolute path without links.
	dir, realDir string

	Distro string `yaml:"distribution"`
	// From and Rosdep are the originals of the base's index and of the rules.
	From   string   `yaml:"from"`
	Rosdep []string `yaml:"rosdep"`
	// ReleaseURL is where the release repositories are hosted, with {package} for the name. It may be empty.
	ReleaseURL string `yaml:"release_url"`
}

// openOverlay takes a farm's folder or its index.
func openOverlay(farm string) (*overlay, error) {
	o := &overlay{dir: farm}
	if info, err := os.Stat(farm); err == nil && !info.IsDir() {
		o.dir = filepath.Dir(farm)
	}

	name := o.path(settingsFile)
	text, err := os.ReadFile(name)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf(`%s is no farm for your own packages, since it has no %s; `+
			`make one with "rosfarm init DIR --on DISTRO"`, farm, settingsFile)
	}
	if err != nil {
		return nil, err
	}

	o.realDir, err = realPath(o.dir)
	if err != nil {
		return nil, err
	}

	decoder := yaml.NewDecoder(bytes.NewReader(text))
	decoder.KnownFields(true)
	err = decoder.Decode(o)
	switch {
	case err != nil:
		return nil, fmt.Errorf("%s: %w", name, err)
	case o.Distro == "" || o.From == "" || len(o.Rosdep) == 0:
		return nil, fmt.Errorf("%s must have the keys distribution, from and rosdep", name)
	case o.ReleaseURL != "" && !strings.Contains(o.ReleaseURL, "{package}"):
		return nil, fmt.Errorf("%s: release_url must have {package} in it, since each package has a repository", name)
	}
	return o, refuseSecret(name+": release_url", o.ReleaseURL)
}

// refuseSecret keeps passwords out of files that are meant to be shared.
func refuseSecret(what, address string) error {
	if fetch.Redact(address) != address {
		return fmt.Errorf("%s holds a password or token, which the farm's files would show; "+
			"leave it out, and put it into ~/.netrc", what)
	}
	return nil
}

func (o *overlay) path(name string) string { return filepath.Join(o.dir, name) }

func (o *overlay) baseFile() string { return filepath.Join(rosdistroFolder, o.Distro, "base.yaml") }

func (o *overlay) ownFile() string {
	return filepath.Join(rosdistroFolder, o.Distro, "distribution.yaml")
}

func repositoryFolder(pkg string) string { return filepath.Join("releases", pkg+".git") }

// releaseURL returns where jobs clone a package's release repository.
func (o *overlay) releaseURL(pkg string) string {
	if o.ReleaseURL != "" {
		return strings.ReplaceAll(o.ReleaseURL, "{package}", pkg)
	}
	return (&url.URL{Scheme: "file", Path: filepath.Join(o.realDir, repositoryFolder(pkg))}).String()
}

// ruleFiles returns the names of the user's own rules, which have precedence, and of the copies.
func (o *overlay) ruleFiles() (own, copies []string, err error) {
	entries, err := os.ReadDir(o.path(rulesFolder))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, nil, err
	}
	for _, entry := range entries {
		name := filepath.Join(rulesFolder, entry.Name())
		switch {
		case strings.HasPrefix(entry.Name(), ".") || !slices.Contains([]string{".yaml", ".yml"}, filepath.Ext(name)):
		case strings.HasPrefix(entry.Name(), copyPrefix):
			copies = append(copies, name)
		default:
			own = append(own, name)
		}
	}
	return own, copies, nil
}

func (o *overlay) paths(names []string) []string {
	paths := make([]string, len(names))
	for i, name := range names {
		paths[i] = o.path(name)
	}
	return paths
}
