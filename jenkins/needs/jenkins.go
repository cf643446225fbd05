package needs

// The versions of Jenkins itself that matter to the jobs.
const (
	// LowestJenkins is the first in which check_agents can ask for a node's own disk threshold.
	LowestJenkins = "2.434"
	// JenkinsWithoutCommonsLang is the first that does not give plugins the library commons-lang 2.
	JenkinsWithoutCommonsLang = "2.579"
)

// lastWithCommonsLang maps a plugin to its latest release that is known to take commons-lang 2 from Jenkins.
var lastWithCommonsLang = map[string]string{
	"disable-failed-job": "1.15",
	"ghprb":              "1.42.2",
	"publish-over-ssh":   "390",
}

// LastWithCommonsLang returns the latest version of the plugin that seems not to load on
// [JenkinsWithoutCommonsLang], or "" if there is none. Nothing is known of later versions.
func (p Plugin) LastWithCommonsLang() string { return lastWithCommonsLang[p.ID] }
