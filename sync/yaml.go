package sync

import (
	"bufio"
	"cmp"
	"errors"
	"io"
	"maps"
	"slices"

	"gopkg.in/yaml.v3"

	"github.com/rosfarm/rosfarm/config"
)

// The keys and words of ros_buildfarm's status file, which other tools look for.
const (
	sourceKey   = "source"
	noVersion   = "None"
	noStatus    = "unknown"
	disabled    = "disabled"
	disabledWhy = "disabled by the release build configuration"
)

// stageKeys are the file's names for the usualStages.
var stageKeys = []string{"build", "test", "main"}

// yamlPackage has its fields in the order of their keys, as ros_buildfarm writes them.
type yamlPackage struct {
	BuildStatus buildStatus  `yaml:"build_status"`
	Maintainers []yamlPerson `yaml:"maintainers"`
	Status      yamlText     `yaml:"status"`
	Description yamlText     `yaml:"status_description,omitempty"`
	URL         yamlText     `yaml:"url"`
	// Version is nil for a package that no target builds.
	Version *string `yaml:"version"`
}

type yamlPerson struct {
	Email yamlText `yaml:"email"`
	Name  yamlText `yaml:"name"`
}

// yamlText is text that Python's YAML 1.1 reads as text too, even if it is "=" or looks like a time.
type yamlText string

// MarshalYAML implements [yaml.Marshaler].
func (s yamlText) MarshalYAML() (any, error) {
	if s == "" || s[0] >= 'A' { // the encoder knows the special words that start with a letter
		return string(s), nil
	}
	return &yaml.Node{Kind: yaml.ScalarNode, Style: yaml.DoubleQuotedStyle, Value: string(s)}, nil
}

// buildStatus holds versions by OS, code name, architecture and stage.
type buildStatus map[string]map[string]map[string]map[string]string

func (b buildStatus) set(t config.Target, stage, version string) {
	if b[t.OS] == nil {
		b[t.OS] = map[string]map[string]map[string]string{}
	}
	codes := b[t.OS]
	if codes[t.Code] == nil {
		codes[t.Code] = map[string]map[string]string{}
	}
	arches := codes[t.Code]
	if arches[t.Arch] == nil {
		arches[t.Arch] = map[string]string{}
	}
	arches[t.Arch][stage] = version
}

// WriteYAML writes the targets of one distribution in the layout of ros_buildfarm's status file.
func WriteYAML(w io.Writer, targets []*Target) error {
	if len(byDistribution(targets)) > 1 {
		return errors.New("the YAML has room for one distribution; choose it with --distro")
	}

	packages := map[string]*yamlPackage{}
	for _, t := range targets {
		keys := t.stageKeys()
		source := config.Target{OS: t.Target.OS, Code: t.Target.Code, Arch: sourceKey}
		for _, p := range t.Packages {
			if p.Version == "" {
				continue
			}
			if packages[p.Name] == nil {
				packages[p.Name] = distribution(targets).yamlPackage(p)
			}
			packages[p.Name].addVersions(t.Target, p.Stages, keys)
			packages[p.Name].addVersions(source, p.Sources, keys)
		}
	}

	if len(packages) == 0 {
		return encodeYAML(w, packages)
	}

	// One by one, since an encoder keeps all that it has written in memory.
	out := bufio.NewWriter(w)
	for _, name := range slices.Sorted(maps.Keys(packages)) {
		if err := encodeYAML(out, map[string]*yamlPackage{name: packages[name]}); err != nil {
			return err
		}
	}
	return out.Flush()
}

func encodeYAML(w io.Writer, packages map[string]*yamlPackage) error {
	encoder := yaml.NewEncoder(w)
	encoder.SetIndent(2)
	if err := encoder.Encode(packages); err != nil {
		return err
	}
	return encoder.Close()
}

func (d distribution) yamlPackage(p *Package) *yamlPackage {
	status := d.statusOf(p)
	entry := &yamlPackage{
		BuildStatus: buildStatus{},
		Status:      yamlText(status.Status),
		Description: yamlText(status.Description),
		URL:         yamlText(p.URL),
	}
	if d.plans(p.Name) {
		entry.Version = &p.Version
	}
	for _, person := range p.Maintainers {
		entry.Maintainers = append(entry.Maintainers, yamlPerson{Email: yamlText(person.Email), Name: yamlText(person.Name)})
	}
	return entry
}

func (p *yamlPackage) addVersions(t config.Target, stages []Stage, keys map[string]string) {
	for _, stage := range stages {
		if stage.present() && keys[stage.Name] != "" {
			p.BuildStatus.set(t, keys[stage.Name], cmp.Or(stage.Version, noVersion))
		}
	}
}

// plans reports whether any of the targets plans the named package.
func (d distribution) plans(name string) bool {
	return slices.ContainsFunc(d, func(t *Target) bool {
		p := t.byName[name]
		return p != nil && p.planned()
	})
}

// statusOf returns a package's maintenance status as ros_buildfarm gives it.
func (d distribution) statusOf(p *Package) config.Status {
	if !d.plans(p.Name) {
		return config.Status{Status: disabled, Description: disabledWhy}
	}
	return config.Status{Status: cmp.Or(p.Status.Status, noStatus), Description: p.Description}
}

// stageKeys gives the key of each stage that has one. A stage with a usual name
// takes that name's key, and any other the key of its position, if that is free.
func (t *Target) stageKeys() map[string]string {
	keys := map[string]string{}
	for i, usual := range usualStages {
		hasName := func(r repository) bool { return r.name == usual }
		switch {
		case slices.ContainsFunc(t.stages, hasName):
			keys[usual] = stageKeys[i]
		case i < len(t.stages) && !slices.Contains(usualStages, t.stages[i].name):
			keys[t.stages[i].name] = stageKeys[i]
		}
	}
	return keys
}
