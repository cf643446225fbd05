package jenkins

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"

	"github.com/rosfarm/rosfarm/jenkins/internal/xmltree"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/templates"
)

var errBuilding = errors.New("it has begun to build")

func (c *Comparison) carryOut(ctx context.Context, change *Change) error {
	switch {
	case change.Action == Delete:
		return c.remove(ctx, change)
	case change.rewrite:
		return c.put(ctx, change)
	}
	return c.client.write(ctx, pathOf(Job, change.Name)+"/"+string(change.Action), nil, func() (bool, error) {
		now, err := c.client.look(ctx, Job, change.Name, "disabled")
		return now != nil && now.Disabled == (change.Action == Disable), err
	})
}

// remove looks once more first, since deleting aborts a build that has begun meanwhile.
func (c *Comparison) remove(ctx context.Context, change *Change) error {
	if change.Object == Job {
		now, err := c.client.look(ctx, Job, change.Name, activityFields)
		if err != nil || now == nil {
			return err
		} else if now.building() {
			return errBuilding
		}
	}
	err := c.client.write(ctx, pathOf(change.Object, change.Name)+"/doDelete", nil, func() (bool, error) {
		now, err := c.client.look(ctx, change.Object, change.Name, "name")
		return now == nil, err
	})
	if statusOf(err) == http.StatusNotFound {
		return nil
	}
	return err
}

func (c *Comparison) put(ctx context.Context, change *Change) error {
	doc, err := c.render(change)
	if err != nil {
		return err
	}
	create := change.Action == Create
	switch {
	case create:
	case change.job != nil && change.job.Type == planner.PullRequestJob:
		doc.XML, err = c.keepPullRequests(ctx, change.Name, doc.XML)
	case change.view != nil && !bytes.Contains(doc.XML, []byte("<"+change.class)):
		// A view cannot change its type, and has no history to lose.
		create, err = true, c.remove(ctx, change)
	}
	if err != nil {
		return err
	}
	path := pathOf(change.Object, change.Name) + "/config.xml"
	if create {
		path = map[Object]string{Job: "/createItem", View: "/createView"}[change.Object] + "?name=" + url.QueryEscape(change.Name)
	}
	written := func() (bool, error) { return c.written(ctx, change, doc.Marker) }
	err = c.client.write(ctx, path, doc.XML, written)
	if create && statusOf(err) == http.StatusBadRequest { // perhaps a run elsewhere was quicker
		if done, _ := written(); done {
			return nil
		}
	}
	return err
}

// written reads whether a configuration has arrived.
func (c *Comparison) written(ctx context.Context, change *Change, wanted templates.Marker) (bool, error) {
	now, err := c.client.look(ctx, change.Object, change.Name, "description,disabled")
	if err != nil || now == nil {
		return false, err
	}
	if marker, _ := templates.ParseMarker(change.Name, now.Description); marker != wanted || change.job != nil && now.Disabled != change.job.Disabled {
		return false, nil
	}
	if !change.sameMarker {
		return true, nil
	}
	left, err := c.differences(ctx, change)
	return len(left) == 0, err
}

// keepPullRequests copies the trigger's record of the pull requests that it has
// built. Without it, the plugin would build them all again.
func (c *Comparison) keepPullRequests(ctx context.Context, name string, wanted []byte) ([]byte, error) {
	const trigger = "org.jenkinsci.plugins.ghprb.GhprbTrigger"
	present, err := c.client.config(ctx, Job, name)
	if err != nil {
		return nil, err
	}
	root, text, err := xmltree.Parse(present)
	if err != nil {
		return nil, fmt.Errorf("its config.xml is not XML: %w", err)
	}
	state, end := root.Find("triggers", trigger, "pullRequests"), bytes.Index(wanted, []byte("</"+trigger+">"))
	if state == nil || end < 0 {
		return wanted, nil
	}
	return slices.Insert(wanted, end, text[state.Start:state.End]...), nil
}
