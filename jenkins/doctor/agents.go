package doctor

import (
	"context"
	"fmt"

	"github.com/rosfarm/rosfarm/jenkins"
	"github.com/rosfarm/rosfarm/jenkins/internal/label"
	"github.com/rosfarm/rosfarm/jenkins/needs"
	"github.com/rosfarm/rosfarm/planner/phrase"
)

func (e *examination) checkLabels(ctx context.Context) {
	agents, err := e.Client.Agents(ctx)
	if err != nil {
		e.findings.unread(Labels, err, `Compare the agents with the checklist of "rosfarm setup".`)
		return
	}

	for _, wanted := range e.needs.Labels {
		e.checkLabel(wanted, agents)
		if wanted.RepositoryHost {
			e.checkRepositoryHost(wanted, agents)
		}
	}
	count := phrase.Count(len(e.needs.Labels), "label")
	e.findings.pass(Labels, "the jobs ask for %s; none lacks an online agent", count)
}

func (e *examination) checkLabel(wanted needs.Label, agents []jenkins.Agent) {
	var offline, small []string
	for _, agent := range agents {
		switch {
		case !label.Matches(wanted.Expression, agent.Labels):
		case agent.Executors < wanted.Executors:
			small = append(small, agent.Name)
		case agent.Offline:
			offline = append(offline, agent.Name)
		default:
			return
		}
	}

	finding := Finding{Check: Labels, Status: Problem, Subject: wanted.Expression}
	what := fmt.Sprintf("%q (for %s)", wanted.Expression, wanted.UsedBy())
	switch {
	case len(offline) > 0:
		finding.Message = "the agents that match " + what + " are offline:"
		finding.Names = offline
		finding.Advice = "Bring one of them online under Manage Jenkins > Nodes."
	case len(small) > 0:
		finding.Message = "the agents that match " + what + " have too few executors:"
		finding.Names = small
		finding.Advice = fmt.Sprintf("Give one of them at least %s under Manage Jenkins > Nodes.",
			phrase.Count(wanted.Executors, "executor"))
	default:
		finding.Message = "no agent matches " + what
		finding.Advice = "Label an agent under Manage Jenkins > Nodes, unless a cloud starts one on demand."
	}
	e.findings.add(finding)
}

// checkRepositoryHost makes sure that a label has one executor, which no build can take.
// An agent counts even while it is offline, since the harm is done as soon as it returns.
func (e *examination) checkRepositoryHost(host needs.Label, agents []jenkins.Agent) {
	var names []string
	executors := 0
	for _, agent := range agents {
		if agent.Executors > 0 && label.Matches(host.Expression, agent.Labels) {
			names = append(names, agent.Name)
			executors += agent.Executors
			e.checkTakesNoBuilds(host, agent)
		}
	}

	if executors > 1 {
		e.findings.add(Finding{
			Check:   Labels,
			Status:  Problem,
			Subject: host.Expression,
			Message: fmt.Sprintf("imports and syncs would write to a repository at the same time, "+
				"since the agents that match %q have %d executors:", host.Expression, executors),
			Names:  names,
			Advice: "Leave the label on one agent, and give that exactly one executor under Manage Jenkins > Nodes.",
		})
	}
}

func (e *examination) checkTakesNoBuilds(host needs.Label, agent jenkins.Agent) {
	for _, other := range e.needs.Labels {
		if !other.WaitsForCall || !label.Matches(other.Expression, agent.Labels) {
			continue
		}
		e.findings.add(Finding{
			Check:   Labels,
			Status:  Problem,
			Subject: agent.Name,
			Message: fmt.Sprintf("%s matches both %q and %q, so the farm would deadlock: "+
				"builds take its executors, and wait for an import that has none", agent.Name, host.Expression, other.Expression),
			Advice: "Give the builds another agent, which may run on the same machine, and take their label from this one.",
		})
		return
	}
}
