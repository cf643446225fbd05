package templates

import (
	"bytes"
	"slices"
)

// pluginElements maps the start of an element or class name to the plugins that provide it.
var pluginElements = map[string][]string{
	"<com.cloudbees.jenkins.plugins.sshagent.":           {"ssh-agent"},
	"<com.coravy.hudson.plugins.github.":                 {"github"},
	"<disableFailedJob.":                                 {"disable-failed-job"},
	"<htmlpublisher.":                                    {"htmlpublisher"},
	"<hudson.plugins.build__timeout.":                    {"build-timeout"},
	"<hudson.plugins.copyartifact.":                      {"copyartifact"},
	"<hudson.plugins.descriptionsetter.":                 {"description-setter"},
	"<hudson.plugins.emailext.":                          {"email-ext"},
	"<hudson.plugins.git.":                               {"git"},
	"<hudson.plugins.groovy.":                            {"groovy", "script-security"},
	"<hudson.plugins.heavy__job.":                        {"heavy-job"},
	"<hudson.plugins.logparser.":                         {"log-parser"},
	"<hudson.plugins.parameterizedtrigger.":              {"parameterized-trigger"},
	"<hudson.plugins.plot.":                              {"plot"},
	"<hudson.plugins.timestamper.":                       {"timestamper"},
	"<hudson.plugins.view.dashboard.":                    {"dashboard-view"},
	"<hudson.security.AuthorizationMatrixProperty":       {"matrix-auth"},
	"<hudson.tasks.Mailer":                               {"mailer"},
	"<io.jenkins.plugins.analysis.":                      {"warnings-ng"},
	"<jenkins.advancedqueue.":                            {"PrioritySorter"},
	"<jenkins.plugins.extracolumns.":                     {"extra-columns"},
	"<jenkins.plugins.publish__over__ssh.":               {"publish-over-ssh", "publish-over"},
	"<org.jenkinsci.plugins.benchmark.":                  {"benchmark"},
	"<org.jenkinsci.plugins.credentialsbinding.":         {"credentials-binding"},
	"<org.jenkinsci.plugins.ghprb.":                      {"ghprb"},
	"<org.jenkinsci.plugins.imagegallery.":               {"image-gallery"},
	"<org.jenkinsci.plugins.requeuejob.":                 {"jobrequeue"},
	"<org.jvnet.hudson.plugins.groovypostbuild.":         {"groovy-postbuild", "script-security"},
	`<scm class="hudson.plugins.mercurial.MercurialSCM"`: {"mercurial"},
	`<scm class="hudson.scm.SubversionSCM"`:              {"subversion"},
	"<xunit":                                             {"xunit"},
}

// Plugins returns the sorted ids of the Jenkins plugins that the document needs.
// It knows those of the embedded templates.
func (d Document) Plugins() []string {
	var ids []string
	for start, plugins := range pluginElements {
		if bytes.Contains(d.XML, []byte(start)) {
			ids = append(ids, plugins...)
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

// Plugin is a Jenkins plugin that a job or view may need.
type Plugin struct {
	// ID is the plugin's short name, as in plugins.txt.
	ID string
	// MinVersion is the lowest version that reads what the templates write. It is
	// empty if no version is known to be too old.
	MinVersion string
}

// minVersions maps the id of a plugin to its first release that has all that the
// templates write. The comment names what the release before it lacks. For the other
// plugins, the oldest release that their history shows will do.
var minVersions = map[string]string{
	"PrioritySorter":        "3.0",    // PriorityJobProperty
	"build-timeout":         "1.13",   // operationList
	"copyartifact":          "1.30",   // CopyArtifactPermissionProperty
	"credentials-binding":   "1.3",    // UsernamePasswordMultiBinding
	"dashboard-view":        "2.4",    // displayStatus of TestTrendChart
	"disable-failed-job":    "1.6",    // failureTimes
	"email-ext":             "2.38",   // recipientProviders
	"extra-columns":         "1.14",   // forceWidth
	"ghprb":                 "1.38.0", // includedRegions
	"git":                   "2.3.5",  // fastForwardMode
	"groovy":                "2.0",    // StringSystemScriptSource
	"groovy-postbuild":      "2.0",    // script
	"htmlpublisher":         "1.14",   // includes
	"image-gallery":         "1.2",    // imageWidthText
	"parameterized-trigger": "2.17",   // failTriggerOnMissing
	"plot":                  "2.1.5",  // description
	"publish-over":          "0.17",   // patternSeparator
	"publish-over-ssh":      "1.0",    // BapSshRetry
	"ssh-agent":             "1.5",    // credentialIds
	"subversion":            "1.45",   // depthOption
	"warnings-ng":           "11.0.0", // WarningsQualityGate, checksAnnotationScope
	"xunit":                 "2.4.0",  // followSymlink
}

// KnownPlugins returns every plugin that the embedded templates can need, sorted by id.
func KnownPlugins() []Plugin {
	var ids []string
	for _, plugins := range pluginElements {
		ids = append(ids, plugins...)
	}
	slices.Sort(ids)

	var known []Plugin
	for _, id := range slices.Compact(ids) {
		known = append(known, Plugin{ID: id, MinVersion: minVersions[id]})
	}
	return known
}
