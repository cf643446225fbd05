package config

import (
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config/internal/doc"
)

const (
	// anySuite stands for the target's code name in an item of apt_mirrors.
	anySuite = "DISTRO"
	// agentComponent is the only component that the agent scripts install from.
	agentComponent = "main"
)

// aptMirror is an item of apt_mirrors: a URL, or "URL SUITE COMPONENT..." as in
// a sources.list.
type aptMirror struct {
	url        string
	suite      string
	components []string
	at         doc.Value
}

func parseAptMirror(v doc.Value) aptMirror {
	mirror := aptMirror{suite: anySuite, components: []string{agentComponent}, at: v}

	fields := strings.Fields(strings.TrimPrefix(v.URL(), "deb "))
	if len(fields) > 0 {
		mirror.url = fields[0]
	}
	if len(fields) > 1 {
		mirror.suite = fields[1]
		mirror.components = fields[2:]
	}

	checkCarried(v, mirror.url)
	return mirror
}

// usableFor reports whether a target's containers can install from the mirror,
// and warns of whatever they cannot. The agent scripts take only a URL, and
// complete it with the target's code name and "main".
func (m aptMirror) usableFor(t Target) bool {
	suiteFits := m.suite == anySuite || m.suite == t.Code
	if !suiteFits || !slices.Contains(m.components, agentComponent) {
		m.at.Warnf("apt-mirror", "the mirror %s is left out for %s %s: ros_buildfarm's agent scripts "+
			"can use only the suite %[3]s and the component main", m.url, t.OS, t.Code)
		return false
	}

	if len(m.components) > 1 {
		m.at.Warnf("apt-mirror", "only the component main of the mirror %s is used: "+
			"ros_buildfarm's agent scripts know no other", m.url)
	}
	return true
}
