package setup

import (
	"fmt"
	"slices"
	"strings"
	"text/template"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/jenkins/needs"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/phrase"
	"github.com/rosfarm/rosfarm/templates"
)

// page is the data of every template. Only the checklist prints free text from the
// farm's files, so only Markdown needs quoting.
type page struct {
	*needs.Needs
	// Header is the text of each file's first line.
	Header string
	// JenkinsCredential is the id of the login with which jobs call Jenkins.
	JenkinsCredential string
	// URL is the controller's address, or "" if the farm's files do not say it.
	URL   string
	Hosts hosts
}

func newPage(plan *planner.Plan, controller string, wanted *needs.Needs) page {
	settings := plan.Farm.Settings
	p := page{
		Needs:             wanted,
		Header:            fmt.Sprintf("%s for the farm %s. The next run replaces it.", stamp, settings.Name),
		JenkinsCredential: settings.JenkinsCredentialID,
		URL:               fetch.RedactMessage(controller),
		Hosts:             hostsOf(plan, controller),
	}
	if all := plan.Controllers(); len(all) == 1 {
		p.URL = fetch.RedactMessage(all[0])
	}
	return p
}

// files returns the names of the files to write. Each has a template of its name, with ".tmpl" added.
func (p page) files() []string {
	names := []string{"checklist.md", "approve.groovy", "plugins.txt", "jenkins.yaml", "Dockerfile", "disposable.yaml"}
	if p.HasPriorities() {
		names = append(names, "priorities.groovy")
	}
	if p.HasRepositoryHost() && len(p.Hosts.Apt.Suites) > 0 {
		names = append(names, "reprepro-updater.ini")
	}
	return names
}

// HasPriorities reports whether the jobs need the priority sorter.
func (p page) HasPriorities() bool { return p.Uses("PrioritySorter") }

// usualLevels is the number of priorities on the official farm.
const usualLevels = 99

// Levels returns the number of priorities that the controller needs.
func (p page) Levels() int { return max(usualLevels, p.HighestPriority) }

// HasRepositoryHost reports whether any of the jobs runs on the repository host.
func (p page) HasRepositoryHost() bool {
	return slices.ContainsFunc(p.Labels, func(label needs.Label) bool { return label.RepositoryHost })
}

// LowestJenkins returns the oldest version of Jenkins that will do.
func (page) LowestJenkins() string { return needs.LowestJenkins }

// DoubtfulJenkins returns the first version on which some plugins seem not to load.
func (page) DoubtfulJenkins() string { return needs.JenkinsWithoutCommonsLang }

// DoubtfulPlugins returns those of the plugins that seem not to load on DoubtfulJenkins.
func (p page) DoubtfulPlugins() []string {
	var ids []string
	for _, plugin := range p.Plugins {
		if plugin.LastWithCommonsLang() != "" {
			ids = append(ids, plugin.ID)
		}
	}
	return ids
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
	"codes":  codeSpans,
	"groovy": groovyBlock,
	"join":   strings.Join,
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

// codeSpans returns a list of texts, each as code.
func codeSpans(texts []string) string {
	var spans []string
	for _, text := range texts {
		spans = append(spans, codeSpan(text))
	}
	return strings.Join(spans, ", ")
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
