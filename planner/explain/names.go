package explain

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/planner"
)

// byProducts end the names of the other OS packages that building a package yields.
var byProducts = []string{
	"-dbgsym", "-devel", "-runtime", "-doc", "-debuginfo", "-debugsource", "-runtime-debuginfo", "-devel-debuginfo",
}

// afterName matches what apt and dnf write after a name, as in NAME:amd64, NAME=VERSION,
// NAME/noble, NAME.x86_64, NAME_1.0.0-1noble_amd64.deb and NAME-1.0.0-1.el9.x86_64.rpm.
var afterName = regexp.MustCompile(`([-_]\d+\.\d|[:=/.( ]).*`)

// explainOSPackage explains the package that an OS package is built from. A
// package of exactly that name comes before one with such a by-product:
// ros-jazzy-rosidl-default-runtime is a package of its own.
func explainOSPackage(p *planner.Plan, text string) []*Subject {
	name := afterName.ReplaceAllString(text, "")
	name = strings.ReplaceAll(name, "_", "-")

	for _, suffix := range append([]string{""}, byProducts...) {
		stem, found := strings.CutSuffix(name, suffix)
		if !found {
			continue
		}
		if subjects := packagesNamed(p, stem); len(subjects) > 0 {
			return subjects
		}
	}
	return nil
}

// packagesNamed explains the packages whose OS package has the given name.
func packagesNamed(p *planner.Plan, osName string) []*Subject {
	var subjects []*Subject
	for _, d := range loadedDistributions(p) {
		for _, name := range slices.Sorted(maps.Keys(d.Contents.Packages)) {
			if strings.EqualFold(planner.OSPackageName(d.Name, name), osName) {
				subjects = append(subjects, explainPackage(p, d, d.Contents.Packages[name], name))
			}
		}
	}
	return subjects
}

// unknownName returns the error for a name that the farm does not have, with
// the nearest one of the sort that it seems to be.
func unknownName(p *planner.Plan, name string) error {
	known := knownNamesOf(p)
	job := jobName(name)
	jobHint := known.jobHint(job)

	nearAPackage := diag.Suggest(name, known.plain) != ""
	seemsAJob := jobHint != "" || strings.Contains(job, nameSeparator)
	switch {
	case !nearAPackage && seemsAJob:
		return fmt.Errorf("the farm has no job %q%s%s", job, withinFilters(p.Filter), jobHint)
	case !nearAPackage && strings.HasPrefix(name, "ros-"):
		hint := diag.Suggest(name, known.osPackages)
		return fmt.Errorf("the farm has no OS package %q%s%s", name, withinFilters(p.Filter), hint)
	default:
		return diag.Unknown("package or repository", []string{name}, known.plain)
	}
}

// withinFilters qualifies an error, since what a filter leaves out may not have been planned at all.
func withinFilters(f planner.Filter) string {
	if len(f.Distros)+len(f.Kinds)+len(f.Builds)+len(f.Targets) > 0 {
		return " within the filters"
	}
	return ""
}

// knownNames is all that Why can be asked about.
type knownNames struct {
	// plain are the packages and repositories.
	plain      []string
	osPackages []string
	jobs       []string
}

func knownNamesOf(p *planner.Plan) knownNames {
	var known knownNames
	for _, d := range loadedDistributions(p) {
		for _, r := range d.Contents.Repositories {
			known.plain = append(known.plain, r.Name)
		}
		for pkg := range d.Contents.Packages {
			known.plain = append(known.plain, pkg)
			known.osPackages = append(known.osPackages, planner.OSPackageName(d.Name, pkg))
		}
	}
	for _, job := range p.Jobs {
		known.jobs = append(known.jobs, job.Name)
	}
	return known
}

// jobHint suggests a near job. Failing that it suggests the package or repository
// in the name, since the job may be one of a target that the farm has dropped.
func (k knownNames) jobHint(job string) string {
	if hint := diag.Suggest(job, k.jobs); hint != "" {
		return hint
	}
	parts := strings.Split(job, nameSeparator)
	if len(parts) > 2 && slices.Contains(k.plain, parts[1]) {
		return fmt.Sprintf("; ask about %q to see its jobs", parts[1])
	}
	return ""
}
