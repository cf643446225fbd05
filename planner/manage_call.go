package planner

import (
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
)

// Jobs that were written before --management-job existed do not say what they are.
// They are known by a name that fits the filter of their command. No plan is asked,
// since a job that the farm has dropped may still run.

const reconfigureSuffix = "_reconfigure-jobs"

// groupStems are the parts of names that stand for a kind of build file.
var groupStems = map[config.Kind]string{config.Release: "rel", config.Source: "dev", config.Doc: "doc"}

// IsReconfigureCall reports whether the farm's reconfigure job of that name calls apply with that filter.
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
func (f Filter) IsForBuildFiles() bool {
	namesBuildFiles := len(f.Builds) > 0 || slices.Contains(f.Kinds, config.CI)
	return namesBuildFiles && !slices.Contains(f.Kinds, config.Manage)
}

// OmitsReconfigureJobs reports whether the filter leaves out one of the farm's reconfigure jobs.
func (p *Plan) OmitsReconfigureJobs() bool {
	omitted := 0
	for _, job := range p.allJobs {
		if job.Type == ReconfigureJob {
			omitted++
		}
	}
	for _, job := range p.Jobs {
		if job.Type == ReconfigureJob {
			omitted--
		}
	}
	return omitted > 0
}
