package doctor

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/jenkins"
	"github.com/rosfarm/rosfarm/jenkins/needs"
	"github.com/rosfarm/rosfarm/planner/phrase"
)

// checkPlugins is given the installed plugins, or the reason why they are not known.
func (e *examination) checkPlugins(installed map[string]jenkins.Plugin, err error) {
	if err != nil {
		e.findings.unread(Plugins, err,
			`Run doctor as an administrator, or compare with the plugins.txt of "rosfarm setup".`)
		return
	}

	for _, wanted := range e.needs.Plugins {
		e.checkPlugin(wanted, installed[wanted.ID])
	}
	count := phrase.Count(len(e.needs.Plugins), "plugin")
	e.findings.pass(Plugins, "the jobs need %s; none is missing, or known to be too old", count)
}

// checkPlugin is given the zero plugin for one that is not installed.
func (e *examination) checkPlugin(wanted needs.Plugin, present jenkins.Plugin) {
	finding := Finding{Check: Plugins, Status: Problem, Subject: wanted.ID}
	switch {
	case present.ID == "":
		finding.Message = wanted.ID + " is not installed"
		finding.Advice = `Install it under Manage Jenkins > Plugins, or from the plugins.txt of "rosfarm setup".`
	case !present.Enabled:
		finding.Message = wanted.ID + " is disabled"
		finding.Advice = "Enable it under Manage Jenkins > Plugins, and restart Jenkins."
	case !present.Active:
		finding.Message = wanted.ID + " is installed, but not loaded"
		finding.Advice = "Restart Jenkins. If that does not help, its log says why the plugin failed to load."
	case wanted.MinVersion == "":
		return
	case !needs.IsVersion(present.Version):
		finding.Status = Unknown
		finding.Message = fmt.Sprintf("%s has the version %q, which cannot be compared", wanted.ID, present.Version)
		finding.Advice = fmt.Sprintf("Check that it is %s or later.", wanted.MinVersion)
	case !needs.AtLeast(present.Version, wanted.MinVersion):
		finding.Message = fmt.Sprintf("%s is at %s, and the jobs need %s or later",
			wanted.ID, present.Version, wanted.MinVersion)
		finding.Advice = "Update it under Manage Jenkins > Plugins. An older one drops settings without a word."
	default:
		return
	}
	e.findings.add(finding)
}

const approveScripts = `Run the approve.groovy of "rosfarm setup" in the script console. Running it twice does no harm.`

// checkScripts is given the hashes that wait for approval, or the reason why they are not known.
func (e *examination) checkScripts(pending []string, err error) {
	if len(e.needs.Scripts) == 0 {
		e.findings.pass(Scripts, "no job has a script that needs approval")
		return
	}

	var unseen []string
	for _, script := range e.needs.Scripts {
		if !slices.Contains(pending, script.Hash) {
			unseen = append(unseen, script.Name)
			continue
		}
		e.findings.add(Finding{
			Check:   Scripts,
			Status:  Problem,
			Subject: script.Name,
			Message: fmt.Sprintf("%s waits for approval; it is in %s", script.Name, script.UsedBy()),
			Advice:  approveScripts,
		})
	}

	unknown := Finding{Check: Scripts, Status: Unknown, Names: unseen, Advice: approveScripts}
	switch {
	case len(unseen) == 0:
	case !e.login.Secured:
		e.findings.pass(Scripts, "a controller without security approves each script when its job is saved")
	case err != nil:
		unknown.Message = fmt.Sprintf("the approvals cannot be read (%v), so these may lack one:", err)
		e.findings.add(unknown)
	default:
		unknown.Message = "these do not wait for approval, but Jenkins does not show whether they have it:"
		e.findings.add(unknown)
	}
}

func (e *examination) checkCredentials(ctx context.Context) {
	if len(e.needs.Credentials) == 0 {
		e.findings.pass(Credentials, "no job names a credential")
		return
	}
	present, err := e.Client.CredentialIDs(ctx)
	if err != nil {
		e.findings.unread(Credentials, err,
			`Run doctor as a user with Credentials/View, or compare with the checklist of "rosfarm setup".`)
		return
	}

	for _, wanted := range e.needs.Credentials {
		if slices.Contains(present, wanted.ID) {
			continue
		}
		advice := fmt.Sprintf("Add %s under Manage Jenkins > Credentials, with that id and the global scope.", wanted.Kind)
		if len(wanted.URLs) > 0 {
			advice += " It must open " + strings.Join(wanted.URLs, " and ") + "."
		}
		e.findings.add(Finding{
			Check:   Credentials,
			Status:  Problem,
			Subject: wanted.ID,
			Message: fmt.Sprintf("no credential has the id %q (for %s)", wanted.ID, wanted.UsedBy()),
			Advice:  advice,
		})
	}
	e.findings.pass(Credentials, "the jobs name %s; none is missing", phrase.Count(len(e.needs.Credentials), "id"))
}

func (e *examination) checkUploadServers() {
	if len(e.needs.Servers) == 0 {
		e.findings.pass(UploadServers, "no job uploads with Publish over SSH")
		return
	}

	var names []string
	for _, server := range e.needs.Servers {
		names = append(names, server.Name)
	}
	e.findings.add(Finding{
		Check:   UploadServers,
		Status:  Unknown,
		Message: "Jenkins' API does not show whether Publish over SSH knows these:",
		Names:   names,
		Advice:  "Look under Manage Jenkins > System.",
	})
}
