package jenkins

import (
	"fmt"

	"github.com/hashicorp/go-multierror"

	"github.com/rosfarm/rosfarm/jenkins/internal/api"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/templates"
)

// Object says whether something is a job or a view.
type Object string

// The objects.
const (
	Job  Object = "job"
	View Object = "view"
)

// Action is what a change does.
type Action string

// The actions.
const (
	Create  Action = "create"
	Update  Action = "update"
	Enable  Action = "enable"
	Disable Action = "disable"
	Delete  Action = "delete"
)

// Actions lists the actions in the order in which reports give them.
func Actions() []Action {
	return []Action{Create, Update, Enable, Disable, Delete}
}

// Outcome is what became of a change.
type Outcome string

// The outcomes.
const (
	Pending Outcome = "pending"
	Done    Outcome = "done"
	Failed  Outcome = "failed"
	// Skipped means that the job had begun to build by the time it was to be deleted,
	// or that the controller would have dropped a part of it.
	Skipped Outcome = "skipped"
)

// Change is one thing to do to a controller.
type Change struct {
	Action Action `json:"action"`
	Object Object `json:"object"`
	// Name is the name on the controller, which may differ in case from the plan's.
	Name   string `json:"name"`
	Reason string `json:"reason"`
	// Diffs holds indexes into the comparison's Diffs.
	Diffs   []int   `json:"diffs,omitempty"`
	Outcome Outcome `json:"outcome"`
	Error   string  `json:"error,omitempty"`

	// job or view is what is wanted. Both are nil when something is retired.
	job  *planner.Job
	view *planner.View
	// rewrite says that the whole configuration is posted.
	rewrite bool
	// sameMarker says that the marker already is the wanted one, so that only
	// reading the configuration can show whether a write took effect.
	sameMarker bool
	// adopted says that what is there has no marker: it is ros_buildfarm's, or is reclaimed.
	adopted bool
	// keptDisabled says that the job stays disabled although the plan enables it.
	keptDisabled bool
	// class is the Java class of what is there.
	class string
	// description, unless empty, is kept in the place of the plan's: it may say why the job is frozen.
	description string
	// missed holds the jobs that this one names, and that the run creates.
	missed []string
	// lacks is set if the configuration on the controller differs in nothing else.
	lacks []loss
	// shape is that of the configuration, if it is posted.
	shape *shape
}

// upstream names the jobs that start the wanted job, if the change is to one.
func (change *Change) upstream() []string {
	if change.job == nil {
		return nil
	}
	return change.job.Upstream
}

// origin returns that of the wanted job or view. The change must not be a retirement.
func (change *Change) origin() planner.Origin {
	if change.view != nil {
		return change.view.Origin
	}
	return change.job.Origin
}

// wantsDisabled reports whether the change must leave its job disabled.
func (change *Change) wantsDisabled() bool {
	return change.keptDisabled || (change.job != nil && change.job.Disabled)
}

// Diff is a difference in XML, and the number of changes that share it. Where a
// job's own package or repository stood, it has {name}.
type Diff struct {
	Path    string   `json:"path"`
	Removed []string `json:"removed,omitempty"`
	Added   []string `json:"added,omitempty"`
	Count   int      `json:"count"`
}

// Left is something that a comparison leaves as it is.
type Left struct {
	Object Object `json:"object"`
	Name   string `json:"name"`
	Reason string `json:"reason"`
	// Trouble is empty unless someone should see to it.
	Trouble Trouble `json:"trouble,omitempty"`
	// Leftover marks a job of ros_buildfarm that a farm which has moved may adopt at its leisure.
	Leftover bool `json:"leftover,omitempty"`
}

// Trouble marks what a run leaves alone although someone should see to it.
type Trouble string

// The troubles.
const (
	// Unmanaged is a planned job that is not the farm's to change, and so misses every update.
	Unmanaged Trouble = "unmanaged"
	// Dropped is an enabled job of a distribution that the farm no longer has.
	Dropped Trouble = "dropped"
)

// Options adjust a comparison, and the carrying out of it.
type Options struct {
	// Controller is the farm's jenkins_url whose jobs are wanted; "" wants all.
	Controller string
	// Verify reads each configuration, to find edits made by hand.
	Verify bool
	// Diffs reads the configuration of what is to be updated, to show the differences.
	Diffs bool
	// Keep says which jobs stay disabled although the plan enables them.
	Keep Keep
	// Prune deletes what is obsolete instead of disabling it.
	Prune bool
	// Adopt takes over what ros_buildfarm generated.
	Adopt bool
	// MaxRetire bounds the number of obsolete jobs that are disabled or deleted.
	// If it is nil, the limit is 20, or 10% of the owned jobs if that is more.
	// Deletions then have the same limit within each build file and each target.
	MaxRetire *int
	// MaxDisable bounds the number of jobs that are disabled, obsolete or not. nil is no limit.
	MaxDisable *int
	// Parallel bounds the requests under way; 0 means 8.
	Parallel int
}

// Comparison is the difference between a plan and a controller.
type Comparison struct {
	URL string `json:"controller"`
	// Changes are in the order in which they are begun: repairs for missing
	// jobs, then upstream first, and retirements last.
	Changes []*Change `json:"changes"`
	Diffs   []*Diff   `json:"diffs,omitempty"`
	Left    []Left    `json:"left"`
	// Unchanged counts the planned jobs and views that need no change.
	Unchanged int `json:"unchanged"`
	// PluginsUnknown says that the user may not list the plugins, so they were not checked.
	PluginsUnknown bool `json:"plugins_unknown,omitempty"`
	// Warnings name the fields that Apply saw the controller drop, and what it could not read back.
	Warnings []string `json:"warnings,omitempty"`
	// Refusals say why the changes may not be made. Apply makes none while there are any.
	Refusals []string `json:"refusals,omitempty"`

	client   *api.Client
	run      *run
	renderer *templates.Renderer
	opts     Options
	retires  bool
}

// Count returns the number of changes with the given action and outcome.
func (c *Comparison) Count(action Action, outcome Outcome) int {
	n := 0
	for _, change := range c.Changes {
		if change.Action == action && change.Outcome == outcome {
			n++
		}
	}
	return n
}

// CountTrouble returns the number of jobs that were left alone with that trouble.
func (c *Comparison) CountTrouble(trouble Trouble) int {
	n := 0
	for _, left := range c.Left {
		if left.Trouble == trouble {
			n++
		}
	}
	return n
}

// Refused returns the refusals as an error, or nil.
func (c *Comparison) Refused() error {
	var all *multierror.Error
	for _, refusal := range c.Refusals {
		all = multierror.Append(all, fmt.Errorf("%s: %s", c.URL, refusal))
	}
	return all.ErrorOrNil()
}

// Retires reports whether the controller has obsolete jobs or views within the
// plan's filter, whether or not anything is left to do about them.
func (c *Comparison) Retires() bool { return c.retires }

// render returns the document that a change wants. The change must not be a retirement.
func (c *Comparison) render(change *Change) (templates.Document, error) {
	if change.view != nil {
		return c.renderer.View(c.run.plan.Farm, change.view)
	}

	doc, err := c.renderer.Job(nil, change.job)
	if err == nil && change.keptDisabled {
		doc.XML, err = asDisabled(doc.XML)
	}
	if err == nil && change.description != "" {
		doc.XML, err = withDescription(doc.XML, change.description)
	}
	return doc, err
}
