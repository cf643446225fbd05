package planner

import (
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
)

// This file keeps released methods working. Nothing in rosfarm calls them: a name
// and a filter cannot tell who is running.

const reconfigureSuffix = "_reconfigure-jobs"

// groupStems are the parts of names that stand for a kind of build file.
var groupStems = map[config.Kind]string{config.Release: "rel", config.Source: "dev", config.Doc: "doc"}

// IsReconfigureCall reports whether the farm's reconfigure job of that name calls apply with that filter.
//
// Deprecated: Anyone may give a job such a name. Use Connection.UnannouncedJob of the package jenkins.
func (f Filter) IsReconfigureCall(job string) bool {
	group, isReconfigure := strings.CutSuffix(job, reconfigureSuffix)
	if !isReconfigure {
		return false
	}

	// A distribution's job makes two calls, and the first does not name the distribution.
	if slices.Contains(f.Distros, group) || slices.Contains(f.Kinds, config.Manage) {
		return true
	}
	isGlobalCI := group == "ci" && slices.Contains(f.Kinds, config.CI)
	return isGlobalCI || slices.Contains(f.groups(), group)
}

// IsTriggerCall reports whether the farm's trigger job of that name calls trigger with that filter.
//
// Deprecated: Anyone may give a job such a name. Use Connection.UnannouncedJob of the package jenkins.
func (f Filter) IsTriggerCall(job string) bool {
	if slices.Contains(f.Kinds, config.CI) {
		return false
	}
	for _, group := range f.groups() {
		for _, trigger := range releaseTriggers {
			if job == group+"_"+trigger.name {
				return true
			}
		}
	}
	return false
}

// groups returns how the management jobs of the build files that the filter names begin.
func (f Filter) groups() []string {
	var groups []string
	for _, distro := range f.Distros {
		for _, kind := range f.Kinds {
			if kind == config.CI {
				groups = append(groups, prefix(distro, "ci", ""))
				continue
			}
			for _, build := range f.Builds {
				groups = append(groups, prefix(distro, groupStems[kind], build))
			}
		}
	}
	return groups
}

// IsForBuildFiles reports whether the filter is that of a reconfigure job of
// build files. Those run only at night, and not when the cache changes.
//
// Deprecated: reconfigure_args may add to any job's filter. Use [Recipe.Nightly].
func (f Filter) IsForBuildFiles() bool {
	namesBuildFiles := len(f.Builds) > 0 || slices.Contains(f.Kinds, config.CI)
	return namesBuildFiles && !slices.Contains(f.Kinds, config.Manage)
}
