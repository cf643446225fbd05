package jenkins

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/planner"
)

// Notices returns the lines that tell whoever applies a plan what the run's flags
// lead to. templates is the folder that the run's renderer was made with, or "".
func (conn Connection) Notices(plan *planner.Plan, templates string) []string {
	notices := conn.notices(plan, templates)
	for i, notice := range notices {
		notices[i] = fetch.RedactMessage(notice)
	}
	return notices
}

func (conn Connection) notices(plan *planner.Plan, templates string) []string {
	var notices []string
	if staging := conn.staging(plan); staging != "" {
		notices = append(notices, stagingNotice(plan.Farm, staging))
	}

	settings := &plan.Farm.Settings
	if conn.Job != nil {
		return append(notices, jobNotices(settings)...)
	}

	notices = append(notices, flagNotices(plan)...)
	if templates != "" && filepath.Clean(templates) != filepath.Clean(settings.ReconfigureTemplates()) {
		notices = append(notices, "warning: the farm's reconfigure jobs will undo --templates; "+
			"to keep your templates, name them with templates in the index's rosfarm section")
	}
	return notices
}

func stagingNotice(farm *config.Farm, staging string) string {
	var repositories []string
	for _, b := range farm.AllBuilds() {
		for _, target := range b.Targets {
			if target.TargetRepository != "" && !slices.Contains(repositories, target.TargetRepository) {
				repositories = append(repositories, target.TargetRepository)
			}
		}
	}

	notice := "warning: " + staging + " is not the farm's jenkins_url, " +
		"but the jobs there still upload to the farm's real repositories and servers"
	if len(repositories) > 0 {
		notice += ", such as " + strings.Join(repositories, ", ")
	}
	if slices.ContainsFunc(farm.AllBuilds(), mayTestPullRequests) {
		notice += "; and its pull request jobs add webhooks to the real repositories on GitHub"
	}
	return notice
}

func mayTestPullRequests(b *config.Build) bool {
	return b.Source != nil && !b.Source.TestPullRequests.ForcedOff()
}

// jobNotices name the flags that a reconfigure job carries, and those that it now drops.
func jobNotices(settings *config.Settings) []string {
	var notices []string
	if carried := settings.CarriedFlags(); len(carried) > 0 {
		notices = append(notices, "note: this job carries "+strings.Join(carried, " ")+" from an earlier apply; "+
			"a key in the index's rosfarm section, or an apply without the flag, ends that")
	}
	for _, flag := range settings.OverruledFlags() {
		const notice = "note: the carried flag %s is dropped, since the index's %s gives %s"
		notices = append(notices, fmt.Sprintf(notice, flag.Flag, flag.Key, flag.Value))
	}
	return notices
}

// flagNotices say which of a person's flags the reconfigure jobs will keep, and which they will undo.
func flagNotices(plan *planner.Plan) []string {
	settings := &plan.Farm.Settings

	var notices []string
	for _, flag := range settings.OverruledFlags() {
		const notice = "warning: the farm's reconfigure jobs will undo %s, since the index's %s gives %s"
		notices = append(notices, fmt.Sprintf(notice, flag.Flag, flag.Key, flag.Value))
	}

	carried := strings.Join(settings.CarriedFlags(), " ")
	if carried == "" {
		return notices
	}
	if plan.OmitsReconfigureJobs() {
		return append(notices, "warning: the farm's reconfigure jobs will undo "+carried+
			" unless an earlier apply gave them the same, since the filters leave some of them out")
	}
	return append(notices, "note: the farm's reconfigure jobs will carry "+carried+
		" for as long as the index's rosfarm section gives no value")
}
