package e2e

import (
	"testing"

	"gopkg.in/yaml.v3"

	"github.com/rosfarm/rosfarm/testdata/e2e/machine"
	"github.com/rosfarm/rosfarm/testdata/farmtest"
)

// distribution is the content of distribution.yaml.
type distribution struct {
	Type         string                `yaml:"type"`
	Version      int                   `yaml:"version"`
	Platforms    map[string][]string   `yaml:"release_platforms"`
	Repositories map[string]repository `yaml:"repositories"`
}

type repository struct {
	Source  sourceEntry   `yaml:"source"`
	Release *releaseEntry `yaml:"release,omitempty"`
}

type sourceEntry struct {
	Type    string `yaml:"type"`
	URL     string `yaml:"url"`
	Version string `yaml:"version"`
}

type releaseEntry struct {
	URL     string            `yaml:"url"`
	Version string            `yaml:"version"`
	Tags    map[string]string `yaml:"tags"`
}

func newDistribution() distribution {
	return distribution{
		Type:         "distribution",
		Version:      2,
		Platforms:    map[string][]string{"debian": {machine.Suite}},
		Repositories: map[string]repository{},
	}
}

func (f *Farm) writeDistribution(t testing.TB) {
	t.Helper()
	content := farmtest.Must(yaml.Marshal(f.distribution))(t)
	f.Write(t, f.Path("www/rosdistro"), farmtest.Files{"distribution.yaml": string(content)})
}

func (f *Farm) enterSource(t testing.TB, name string) {
	t.Helper()
	entry := f.distribution.Repositories[name]
	entry.Source = sourceEntry{
		Type:    "git",
		URL:     f.GitURL(name),
		Version: "main",
	}

	f.distribution.Repositories[name] = entry
	f.writeDistribution(t)
}

func (f *Farm) enterRelease(t testing.TB, name, version string) {
	t.Helper()
	entry := f.distribution.Repositories[name]
	entry.Release = &releaseEntry{
		URL:     f.GitURL(name + "-release"),
		Version: version,
		Tags:    map[string]string{"release": "release/" + Distro + "/{package}/{version}"},
	}

	f.distribution.Repositories[name] = entry
	f.writeDistribution(t)
}

// UpdateCache brings the distribution's cache up to date.
func (f *Farm) UpdateCache(t testing.TB) {
	t.Helper()
	f.Run(t, f.Home, "rosfarm", "cache", "update", f.Index, "--out", f.Path("www/rosdistro"))
}
