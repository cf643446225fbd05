package templates

import (
	"regexp"
	"slices"
	"strings"
)

const indexVariable = "ROSDISTRO_INDEX_URL="

// plainWebURL matches the URLs that survive in the agent scripts' commands, which do not quote them.
var plainWebURL = regexp.MustCompile(`^https?://[\w.~:/@%+=,?-]+$`)

// CIEnv returns the environment of a ci job's containers. Their agent scripts take
// no index as an argument, and without this variable would look up repositories
// and rosdep keys in the public one. The build file's own value stays.
func (d *jobData) CIEnv() []string {
	url := d.Farm.Settings.RosdistroIndexURL
	isSet := slices.ContainsFunc(d.Config.Env, func(pair string) bool { return strings.HasPrefix(pair, indexVariable) })
	if isSet || !plainWebURL.MatchString(url) {
		return d.Config.Env
	}
	return append(slices.Clone(d.Config.Env), indexVariable+url)
}
