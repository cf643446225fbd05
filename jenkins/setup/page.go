package setup

import (
	"fmt"
	"slices"
	"strings"
	"text/template"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/jenkins/needs"
	"github.com/rosfarm/rosfarm/planner/phrase"
	"github.com/rosfarm/rosfarm/templates"
)

// page is the data of every template. Only the checklist prints text from the
// farm's files, other than its name, so only Markdown needs quoting.
type page struct {
	*needs.Needs
	// Header is the text of each file's first line.
	Header string
	// JenkinsCredential is the id of the login with which jobs call Jenkins.
	JenkinsCredential string
}

func newPage(farm *needs.Farm, wanted *needs.Needs) page {
	settings := farm.Plan.Farm.Settings
	return page{
		Needs:             wanted,
		Header:            fmt.Sprintf("%s for the farm %s. The next run replaces it.", stamp, settings.Name),
		JenkinsCredential: settings.JenkinsCredentialID,
	}
}

// Uses reports whether the jobs need a plugin.
func (p page) Uses(id string) bool {
	return slices.ContainsFunc(p.Plugins, func(plugin needs.Plugin) bool { return plugin.ID == id })
}

// OtherPlugins returns the plugins that rosfarm knows and this farm does without.
// The live suite has farms of its own, which may need any of them.
func (p page) OtherPlugins() []string {
	var ids []string
	for _, known := range templates.KnownPlugins() {
		if !p.Uses(known.ID) {
			ids = append(ids, known.ID)
		}
	}
	return ids
}

var functions = template.FuncMap{
	"code":   codeSpan,
	"groovy": groovyBlock,
	"kinds":  listKinds,
	"count":  phrase.Count,
}

// codeSpan returns Markdown that shows text as it is, on one line.
func codeSpan(text string) string {
	text = strings.NewReplacer("\n", " ", "\r", " ").Replace(text)
	if strings.Contains(text, "`") {
		text = " " + text + " "
	}
	fence := fenceFor(text, "`")
	return fence + text + fence
}

// groovyBlock returns Markdown that shows a script as it is.
func groovyBlock(text string) string {
	fence := fenceFor(text, "```")
	return fence + "groovy\n" + strings.TrimRight(text, "\n") + "\n" + fence
}

// fenceFor lengthens a run of backticks until the text does not contain it.
func fenceFor(text, fence string) string {
	for strings.Contains(text, fence) {
		fence += "`"
	}
	return fence
}

func listKinds(kinds []config.Kind) string {
	var names []string
	for _, kind := range kinds {
		names = append(names, string(kind))
	}
	return strings.Join(names, ", ")
}
