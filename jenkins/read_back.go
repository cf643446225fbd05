package jenkins

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"

	"github.com/rosfarm/rosfarm/jenkins/internal/api"
	"github.com/rosfarm/rosfarm/jenkins/internal/xmltree"
	"github.com/rosfarm/rosfarm/templates"
)

// Jenkins answers 200 and drops what it cannot load, even of a plugin that it lists as
// active. So the first job of each shape is read back before the others are written.

// shape stands for the configurations that have the same elements.
type shape struct {
	// example is the first of them, by name, and plugins are those that they need.
	example string
	plugins []string
}

// findShapes gives a shape to each change that posts a configuration, and returns the shapes.
func (c *Comparison) findShapes() ([]*shape, error) {
	var shapes []*shape
	byTags := map[string]*shape{}
	for _, change := range c.Changes {
		if !change.rewrite {
			continue
		}
		doc, err := c.render(change)
		if err != nil {
			return nil, err
		}

		tags := xmltree.Shape(doc.XML)
		if byTags[tags] == nil {
			byTags[tags] = &shape{example: change.Name, plugins: doc.Plugins()}
			shapes = append(shapes, byTags[tags])
		}
		change.shape = byTags[tags]
	}
	return shapes, nil
}

// needsTrial reports whether it matters what the controller makes of a change. It does not for
// a job that the plan disables: a pause must not wait, and enabling the job writes it again.
func (change *Change) needsTrial() bool {
	return change.shape != nil && (change.job == nil || !change.job.Disabled)
}

// trial finds out what the controller keeps of one shape.
type trial struct {
	// decided is closed once the other fields are set.
	decided chan struct{}
	// name is that of the job or view that was read back.
	name   string
	losses []loss
	// unreadable is why it could not be read, if the next could not be either.
	unreadable error
}

var (
	errNeedless = errors.New("it lacks only what the controller drops")
	errHeldBack = errors.New("not written")
)

// awaitTurn returns once the trial is decided, or it falls to the caller. previous is
// the attempt before the caller's on the same shape, or nil.
func (t *trial) awaitTurn(previous *attempt) (decided bool) {
	if previous != nil {
		select {
		case <-previous.over:
		case <-t.decided:
		}
	}

	select {
	case <-t.decided:
		return true
	default:
		return false
	}
}

// objection says why a change of the trial's shape should not be made, or returns nil.
func (t *trial) objection(change *Change) error {
	if vital := t.vitalLosses(); len(vital) > 0 {
		return fmt.Errorf("%w, since the controller drops %s", errHeldBack, describeLosses(vital))
	}

	wouldBeKept := func(lacking loss) bool { return !slices.Contains(t.losses, lacking) }
	if change.Action == Update && len(change.lacks) > 0 && !slices.ContainsFunc(change.lacks, wouldBeKept) {
		return errNeedless
	}
	return nil
}

func (t *trial) vitalLosses() []loss {
	return slices.DeleteFunc(slices.Clone(t.losses), func(lost loss) bool { return !lost.vital })
}

// try makes a change and decides the trial by it, unless it fails before that.
func (c *Comparison) try(ctx context.Context, change *Change, t *trial) error {
	if err := c.carryOut(ctx, change); err != nil {
		return err
	}
	doc, err := c.render(change)
	if err != nil {
		return err
	}

	differences, err := c.readBack(ctx, change, doc)
	switch {
	case api.StatusOf(err) == http.StatusNotFound:
		return api.Hidden("it was written, but is not shown to this user; " + readAdvice(change.Object))
	case err != nil && concernsAllReads(ctx, err):
		return fmt.Errorf("it was written, but could not be read back: %w", err)
	}
	t.name = change.Name
	t.unreadable = err
	t.losses, _ = lossesAmong(differences)
	close(t.decided)

	vital := t.vitalLosses()
	if len(vital) == 0 {
		return nil
	}
	failure := fmt.Errorf("the controller accepted it, but dropped %s; "+
		"look for the cause in Jenkins' log, and mend or downgrade the plugin", describeLosses(vital))
	if err := c.markIncomplete(ctx, change, doc); err != nil {
		return fmt.Errorf("%w; then apply with --verify, since noting the loss failed: %w", failure, err)
	}
	return failure
}

// readBack compares what the controller has loaded with what was just posted.
func (c *Comparison) readBack(
	ctx context.Context, change *Change, doc templates.Document,
) ([]xmltree.Difference, error) {
	// A view is always shown as it was loaded.
	if change.Object == Job {
		root, _, err := xmltree.Parse(doc.XML)
		if err != nil {
			return nil, err
		}
		description := root.Find("description")
		if description == nil {
			return nil, errNoDescription
		}
		if err := c.client.ForceSave(ctx, pathOf(Job, change.Name), description.Text); err != nil {
			return nil, err
		}
	}
	return c.differences(ctx, change)
}

// incompleteHash stands for the hash in the marker of a job that lost a vital part.
const incompleteHash = "incomplete"

// markIncomplete keeps later runs from taking a job for up to date.
func (c *Comparison) markIncomplete(ctx context.Context, change *Change, doc templates.Document) error {
	doc.XML = bytes.Replace(doc.XML, []byte(doc.Marker.Hash), []byte(incompleteHash), 1)
	doc.Marker.Hash = incompleteHash
	return c.update(ctx, change, doc)
}

// warningsOf says what the trials found that fails nothing, and names the first job that showed it.
func warningsOf(trials []*trial) []string {
	var warnings []string
	said := map[string]bool{}
	warn := func(text, name string) {
		if !said[text] {
			said[text] = true
			warnings = append(warnings, text+", as seen with "+name)
		}
	}

	for _, t := range trials {
		if t.unreadable != nil {
			warn(fmt.Sprintf("what was written cannot be read back and checked (%v)", t.unreadable), t.name)
		}
		for _, lost := range t.losses {
			if !lost.vital {
				warn("the controller drops the setting "+lost.name, t.name)
			}
		}
	}
	return warnings
}
