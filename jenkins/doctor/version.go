package doctor

import (
	"fmt"

	"github.com/rosfarm/rosfarm/jenkins"
	"github.com/rosfarm/rosfarm/jenkins/needs"
)

// checkVersion is given the installed plugins, or nil if they are not known.
func (e *examination) checkVersion(installed map[string]jenkins.Plugin) {
	version := e.login.Version
	switch {
	case !needs.IsVersion(version):
		e.findings.add(Finding{
			Check:   Version,
			Status:  Unknown,
			Message: fmt.Sprintf("the header X-Jenkins gives the version %q, which cannot be compared", version),
			Advice: fmt.Sprintf("Check that Jenkins is %s or later, and older than %s.",
				needs.LowestJenkins, needs.JenkinsWithoutCommonsLang),
		})
	case !needs.AtLeast(version, needs.LowestJenkins):
		e.findings.add(Finding{
			Check:   Version,
			Status:  Problem,
			Message: fmt.Sprintf("Jenkins is at %s, and the jobs need %s or later", version, needs.LowestJenkins),
			Advice:  fmt.Sprintf("Upgrade it, to a version below %s.", needs.JenkinsWithoutCommonsLang),
		})
	case needs.AtLeast(version, needs.JenkinsWithoutCommonsLang):
		for _, wanted := range e.needs.Plugins {
			e.checkCommonsLang(version, wanted, installed[wanted.ID])
		}
	}
	e.findings.pass(Version, "Jenkins %s fits the jobs", version)
}

// checkCommonsLang reports a plugin that takes a library from Jenkins which this one no longer has.
// Such a plugin lists as active, so the check of plugins cannot tell.
func (e *examination) checkCommonsLang(version string, wanted needs.Plugin, present jenkins.Plugin) {
	last := wanted.LastWithCommonsLang()
	if last == "" {
		return
	}

	finding := Finding{
		Check:   Version,
		Status:  Problem,
		Subject: wanted.ID,
		Message: fmt.Sprintf("%s, up to its version %s, seems not to load on Jenkins %s, which lacks commons-lang 2",
			wanted.ID, last, version),
		Advice: fmt.Sprintf("Use a Jenkins below %s, or a release of the plugin that does without that library. "+
			"Otherwise Jenkins may drop its part of each job without a word.", needs.JenkinsWithoutCommonsLang),
	}
	if needs.IsVersion(present.Version) && !needs.AtLeast(last, present.Version) {
		finding.Status = Unknown
		finding.Message += "; nothing is known of " + present.Version
	}
	e.findings.add(finding)
}
