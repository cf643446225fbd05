package sync

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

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

// buildKey is the way to a version in a package's build_status: OS, code name, architecture and stage.
type buildKey [4]string

// WriteYAML writes the targets of one distribution in the layout of ros_buildfarm's status file.
// It writes the text itself, since a YAML encoder takes longer than all the rest of a survey.
// Every value is in double quotes, within which YAML knows all of Go's escapes.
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
		distribution(targets).writeYAML(out, packages[name])
	}
	return out.Flush()
}

func (d distribution) writeYAML(out io.Writer, p *Package) {
	fmt.Fprintf(out, "%s:\n", yamlKey(p.Name))
	writeBuildStatus(out, d.versionsOf(p.Name))

	if len(p.Maintainers) == 0 {
		fmt.Fprintln(out, "  maintainers: []")
	} else {
		fmt.Fprintln(out, "  maintainers:")
	}
	for _, person := range p.Maintainers {
		fmt.Fprintf(out, "  - email: %q\n    name: %q\n", person.Email, person.Name)
	}

	status := d.statusOf(p)
	fmt.Fprintf(out, "  status: %q\n", status.Status)
	if status.Description != "" {
		fmt.Fprintf(out, "  status_description: %q\n", status.Description)
	}
	fmt.Fprintf(out, "  url: %q\n", p.URL)
	if d.plans(p.Name) {
		fmt.Fprintf(out, "  version: %q\n", p.Version)
	} else {
		fmt.Fprintln(out, "  version: null")
	}
}

// writeBuildStatus nests the versions by the parts of their keys.
func writeBuildStatus(out io.Writer, versions map[buildKey]string) {
	fmt.Fprint(out, "  build_status:")
	if len(versions) == 0 {
		fmt.Fprint(out, " {}")
	}

	var previous buildKey
	byParts := func(a, b buildKey) int { return slices.Compare(a[:], b[:]) }
	for _, key := range slices.SortedFunc(maps.Keys(versions), byParts) {
		for depth, part := range key {
			isWritten := slices.Equal(key[:depth+1], previous[:depth+1])
			if !isWritten {
				fmt.Fprintf(out, "\n    %s%s:", strings.Repeat("  ", depth), yamlKey(part))
			}
		}
		fmt.Fprintf(out, " %q", versions[key])
		previous = key
	}
	fmt.Fprintln(out)
}

var (
	plainKey = regexp.MustCompile(`^[a-z][a-z0-9_-]*$`)
	// typedWords are those that Python's YAML 1.1 would not read as text.
	typedWords = []string{"y", "n", "yes", "no", "on", "off", "true", "false", "null"}
)

func yamlKey(s string) string {
	if plainKey.MatchString(s) && !slices.Contains(typedWords, s) {
		return s
	}
	return strconv.Quote(s)
}

// versionsOf returns the versions that the repositories have of a package, binary and source.
func (d distribution) versionsOf(name string) map[buildKey]string {
	versions := map[buildKey]string{}
	add := func(t *Target, arch string, stages []Stage) {
		for _, stage := range stages {
			key := t.stageKey(stage.Name)
			if stage.present() && key != "" {
				versions[buildKey{t.Target.OS, t.Target.Code, arch, key}] = cmp.Or(stage.Version, noVersion)
			}
		}
	}

	for _, t := range d {
		if p := t.byName[name]; p != nil {
			add(t, t.Target.Arch, p.Stages)
			add(t, sourceKey, p.Sources)
		}
	}
	return versions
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
