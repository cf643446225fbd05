package sync

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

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

// yamlPackage is a package in the status file.
type yamlPackage struct {
	BuildStatus       buildStatus  `yaml:"build_status"`
	Maintainers       []yamlPerson `yaml:"maintainers"`
	Status            quoted       `yaml:"status"`
	StatusDescription quoted       `yaml:"status_description,omitempty"`
	URL               quoted       `yaml:"url"`
	Version           *quoted      `yaml:"version"`
}

type yamlPerson struct {
	Email quoted `yaml:"email"`
	Name  quoted `yaml:"name"`
}

// buildStatus has versions by OS, code name, architecture and stage.
type buildStatus map[string]map[string]map[string]map[string]quoted

// quoted is text in double quotes.
// Python's YAML 1.1 gives a type to more plain values than yaml.v3 knows of, such as =.
type quoted string

func (q quoted) MarshalYAML() (any, error) {
	value := strings.ToValidUTF8(string(q), "\uFFFD")
	return &yaml.Node{Kind: yaml.ScalarNode, Style: yaml.DoubleQuotedStyle, Value: value}, nil
}

// WriteYAML writes the targets of one distribution in the layout of ros_buildfarm's status file.
func WriteYAML(w io.Writer, targets []*Target) error {
	if len(byDistribution(targets)) > 1 {
		return errors.New("the YAML has room for one distribution; choose it with --distro")
	}

	packages := map[string]*Package{}
	for _, t := range targets {
		for _, p := range t.Packages {
			if p.Version != "" && packages[p.Name] == nil {
				packages[p.Name] = p
			}
		}
	}

	out := bufio.NewWriter(w)
	if len(packages) == 0 {
		fmt.Fprintln(out, "{}")
	}
	for _, name := range slices.Sorted(maps.Keys(packages)) {
		// An encoder keeps all that it has written, so each package gets its own.
		encoder := yaml.NewEncoder(out)
		encoder.SetIndent(2)
		entry := map[string]yamlPackage{name: distribution(targets).yamlOf(packages[name])}
		if err := errors.Join(encoder.Encode(entry), encoder.Close()); err != nil {
			return err
		}
	}
	return out.Flush()
}

func (d distribution) yamlOf(p *Package) yamlPackage {
	status := d.statusOf(p)
	entry := yamlPackage{
		BuildStatus:       buildStatus{},
		Status:            quoted(status.Status),
		StatusDescription: quoted(status.Description),
		URL:               quoted(p.URL),
	}
	for _, person := range p.Maintainers {
		entry.Maintainers = append(entry.Maintainers, yamlPerson{Email: quoted(person.Email), Name: quoted(person.Name)})
	}
	if d.plans(p.Name) {
		entry.Version = new(quoted(p.Version))
	}

	for _, t := range d {
		if onTarget := t.byName[p.Name]; onTarget != nil {
			entry.BuildStatus.add(t, t.Target.Arch, onTarget.Stages)
			entry.BuildStatus.add(t, sourceKey, onTarget.Sources)
		}
	}
	return entry
}

func (b buildStatus) add(t *Target, arch string, stages []Stage) {
	for _, stage := range stages {
		key := t.stageKey(stage.Name)
		if stage.State != Missing && key != "" {
			versions := below(below(below(b, t.Target.OS), t.Target.Code), arch)
			versions[key] = quoted(cmp.Or(stage.Version, noVersion))
		}
	}
}

// below returns the map under a key, which it makes if there is none.
func below[V any](m map[string]map[string]V, key string) map[string]V {
	if m[key] == nil {
		m[key] = map[string]V{}
	}
	return m[key]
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

// stageKey returns the file's name for a stage, or "" if there is none. A stage with a usual
// name takes that name's key, and any other the key of its position, if that is free.
func (t *Target) stageKey(name string) string {
	if usual := slices.Index(usualStages, name); usual >= 0 {
		return stageKeys[usual]
	}

	positionOf := func(name string) int {
		return slices.IndexFunc(t.stages, func(r repository) bool { return r.name == name })
	}
	position := positionOf(name)
	if position >= len(stageKeys) || positionOf(usualStages[position]) >= 0 {
		return ""
	}
	return stageKeys[position]
}
