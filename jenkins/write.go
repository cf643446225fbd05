package jenkins

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"

	"github.com/rosfarm/rosfarm/jenkins/internal/api"
	"github.com/rosfarm/rosfarm/templates"
)

var errBuilding = errors.New("it has begun to build")

// carryOut makes one change.
func (c *Comparison) carryOut(ctx context.Context, change *Change) error {
	switch {
	case change.Action == Delete:
		return c.remove(ctx, change)
	case change.Action == Disable && change.job == nil:
		return c.disableObsolete(ctx, change)
	case change.rewrite:
		return c.put(ctx, change)
	}
	return c.toggle(ctx, change)
}

// toggle enables or disables a job whose configuration stays as it is.
func (c *Comparison) toggle(ctx context.Context, change *Change) error {
	wantDisabled := change.Action == Disable
	toggled := func() (bool, error) {
		job, err := c.client.Look(ctx, pathOf(Job, change.Name), "disabled")
		if err != nil || job == nil {
			return false, err
		}
		return job.Disabled == wantDisabled, nil
	}

	path := pathOf(Job, change.Name) + "/" + string(change.Action)
	return c.client.Write(ctx, path, nil, toggled)
}

// remove deletes a job or view. It is no error if that is gone already.
func (c *Comparison) remove(ctx context.Context, change *Change) error {
	// Deleting aborts a build, and one may have begun since the comparison.
	if change.Object == Job {
		job, err := c.client.Look(ctx, pathOf(Job, change.Name), api.ActivityFields)
		if err != nil || job == nil {
			return err
		}
		if job.Building() {
			return errBuilding
		}
	}

	gone := func() (bool, error) {
		present, err := c.client.Look(ctx, pathOf(change.Object, change.Name), "name")
		if err != nil {
			return false, err
		}
		return present == nil, nil
	}
	err := c.client.Write(ctx, pathOf(change.Object, change.Name)+"/doDelete", nil, gone)
	if api.StatusOf(err) == http.StatusNotFound {
		return nil
	}
	return err
}

// put posts the whole configuration of a job or view.
func (c *Comparison) put(ctx context.Context, change *Change) error {
	if err := c.noticeLateDisabling(ctx, change); err != nil {
		return err
	}
	doc, err := c.render(change)
	if err != nil {
		return err
	}
	if change.Action == Create {
		return c.create(ctx, change, doc)
	}

	// A view cannot change its type. It has no history to lose, so it is made anew.
	changesType := change.view != nil && !bytes.Contains(doc.XML, []byte("<"+change.class))
	if changesType {
		if err := c.remove(ctx, change); err != nil {
			return err
		}
		return c.create(ctx, change, doc)
	}
	return c.update(ctx, change, doc)
}

func (c *Comparison) create(ctx context.Context, change *Change, doc templates.Document) error {
	path := "/createItem"
	if change.Object == View {
		path = "/createView"
	}
	path += "?name=" + url.QueryEscape(change.Name)

	written := func() (bool, error) { return c.written(ctx, change, doc.Marker) }
	err := c.client.Write(ctx, path, doc.XML, written)
	if api.StatusOf(err) != http.StatusBadRequest {
		return err
	}

	// The name may be taken by something that the listing hid, or by a quicker run on another machine.
	hidden, readErr := c.isHidden(ctx, change, err)
	if readErr != nil {
		return fmt.Errorf("%w, and finding out why failed: %w", err, readErr)
	}
	if hidden {
		return api.Hidden("the name is taken by one that this user may not see; " + readAdvice(change.Object))
	}
	if done, _ := written(); done {
		return nil
	}
	return err
}

// isHidden reports whether a creation was refused for a job or view that the user may not see.
func (c *Comparison) isHidden(ctx context.Context, change *Change, refusal error) (bool, error) {
	found, err := c.client.Look(ctx, pathOf(change.Object, change.Name), "name")
	if api.StatusOf(err) == http.StatusForbidden {
		return true, nil
	}
	if err != nil {
		return false, err
	}
	if found == nil {
		// Jenkins gives a reason for any other refusal.
		return api.IsUnexplained(refusal), nil
	}
	if change.Object == Job {
		return false, nil
	}

	// A view answers at its address even if it is not listed.
	listed, err := c.client.Views(ctx)
	return !slices.Contains(listed, change.Name), err
}

func readAdvice(object Object) string {
	if object == View {
		return "grant the user the permission View/Read"
	}
	return "grant the user the permission Job/Read"
}

func (c *Comparison) update(ctx context.Context, change *Change, doc templates.Document) error {
	written := func() (bool, error) { return c.written(ctx, change, doc.Marker) }
	return c.client.Write(ctx, pathOf(change.Object, change.Name)+"/config.xml", doc.XML, written)
}

// written reads whether a configuration has arrived.
func (c *Comparison) written(ctx context.Context, change *Change, wanted templates.Marker) (bool, error) {
	present, err := c.client.Look(ctx, pathOf(change.Object, change.Name), "description,disabled")
	if err != nil || present == nil {
		return false, err
	}

	marker, _ := templates.ParseMarker(change.Name, present.Description)
	if marker != wanted {
		return false, nil
	}
	if change.job != nil && present.Disabled != change.wantsDisabled() {
		return false, nil
	}
	if !change.sameMarker {
		return true, nil
	}

	// The marker was right before the write, so only the configuration can tell.
	remaining, err := c.differences(ctx, change)
	return len(remaining) == 0, err
}
