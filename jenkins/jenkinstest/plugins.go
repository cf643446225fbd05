package jenkinstest

import (
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/jenkins/internal/xmltree"
)

// plugins maps each plugin's id to a part of its class names.
var plugins = map[string]string{
	"PrioritySorter":        "advancedqueue",
	"benchmark":             ".benchmark.",
	"build-timeout":         "build__timeout",
	"copyartifact":          "copyartifact",
	"credentials-binding":   "credentialsbinding",
	"dashboard-view":        "view.dashboard",
	"description-setter":    "descriptionsetter",
	"disable-failed-job":    "disableFailedJob",
	"email-ext":             "emailext",
	"extra-columns":         "extracolumns",
	"ghprb":                 "ghprb",
	"git":                   "plugins.git.",
	"github":                "plugins.github.",
	"groovy":                "plugins.groovy.",
	"groovy-postbuild":      "groovypostbuild",
	"heavy-job":             "heavy__job",
	"htmlpublisher":         "htmlpublisher",
	"image-gallery":         "imagegallery",
	"jobrequeue":            "requeuejob",
	"log-parser":            "logparser",
	"mailer":                "tasks.Mailer",
	"matrix-auth":           "AuthorizationMatrix",
	"mercurial":             "mercurial",
	"parameterized-trigger": "parameterizedtrigger",
	"plot":                  "plugins.plot.",
	"publish-over":          "publish_over.",
	"publish-over-ssh":      "publish__over__ssh",
	"script-security":       "scriptsecurity",
	"ssh-agent":             "sshagent",
	"subversion":            "SubversionSCM",
	"timestamper":           "timestamper",
	"warnings-ng":           "plugins.analysis.",
	"xunit":                 "xunit",
}

// pluginOf returns the id of the plugin that provides an element, or "".
func pluginOf(n *xmltree.Node) string {
	class := n.Name + " " + n.Attr("class")
	namesAClass := strings.Contains(class, ".") || n.Name == "xunit"
	if !namesAClass {
		return ""
	}

	// Of several matches the greatest id wins, so that the map's order does not matter.
	found := ""
	for id, part := range plugins {
		if strings.Contains(class, part) {
			found = max(found, id)
		}
	}
	return found
}

func (s *Server) lacks(plugin string) bool {
	return slices.Contains(s.opts.MissingPlugins, plugin)
}
