package planner

import (
	"maps"
	"reflect"
	"slices"

	"github.com/rosfarm/rosfarm/config"
)

// user is a build file that needs a job or view. Several users can share one:
// the amd64 and arm64 build files, for instance, need the same source jobs.
type user struct {
	build *config.Build
	// on is the target, or nil if the file as a whole is the user.
	on *config.BuildTarget
}

// usersOf returns each build on each of its targets.
func usersOf(builds ...*config.Build) []user {
	var users []user
	for _, b := range builds {
		for _, t := range b.Targets {
			users = append(users, user{build: b, on: t})
		}
	}
	return users
}

// governing returns the user whose settings a shared job has: the build whose
// name sorts last. That is what ros_buildfarm leaves behind when it works through
// a sorted index, so a farm that moves over keeps its settings.
func governing(users []user) user { return users[len(users)-1] }

// platform returns the user's target without its architecture.
func (u user) platform() config.Target {
	return config.Target{OS: u.on.Target.OS, Code: u.on.Target.Code}
}

// The keys for groupBy.

func byFormat(u user) string   { return u.on.Target.Format() }
func byPlatform(u user) string { return u.platform().String() }
func byTarget(u user) string   { return u.on.Target.String() }

// groupBy splits users by key. The groups are ordered by key, and keep the users' order.
func groupBy(users []user, key func(user) string) [][]user {
	byKey := map[string][]user{}
	for _, u := range users {
		byKey[key(u)] = append(byKey[key(u)], u)
	}

	var groups [][]user
	for _, k := range slices.Sorted(maps.Keys(byKey)) {
		groups = append(groups, byKey[k])
	}
	return groups
}

// platformsOf returns the OS releases of the users, each with its architectures.
func platformsOf(users []user) []Platform {
	var platforms []Platform
	for _, sharing := range groupBy(users, byPlatform) {
		var arches []string
		for _, u := range sharing {
			arches = append(arches, u.on.Target.Arch)
		}
		target := sharing[0].on.Target
		platforms = append(platforms, Platform{OS: target.OS, Code: target.Code, Arches: sortedSet(arches)})
	}
	return platforms
}

// sharedSetting is a key on which the users of one job may disagree.
type sharedSetting struct {
	key   string
	value func(user) any
}

// checkAgreement warns of each setting in which a user differs from the governing one.
func (p *planner) checkAgreement(jobs string, users []user, settings []sharedSetting) {
	winner := governing(users)
	for _, setting := range settings {
		for _, u := range users {
			if reflect.DeepEqual(setting.value(u), setting.value(winner)) {
				continue
			}
			p.diags.Warnf("shared-job", u.build.Pos,
				"builds %s and %s conflict on %s for %s; the value of %s (%s) is used, as its name sorts last",
				u.build.Name, winner.build.Name, setting.key, jobs, winner.build.Name, winner.on.Target)
		}
	}
}
