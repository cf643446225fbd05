package jenkins

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"slices"

	"github.com/rosfarm/rosfarm/jenkins/internal/xmltree"
	"github.com/rosfarm/rosfarm/templates"
)

var errNoDescription = errors.New("it has no description")

// noticeLateDisabling looks again at a management, import or sync job that is about
// to be updated. Someone may have disabled it since the listing, as a run can be long.
func (c *Comparison) noticeLateDisabling(ctx context.Context, change *Change) error {
	job := change.job
	if change.Action != Update || job == nil || change.wantsDisabled() || isBuild(job) || !c.run.keeps(job, false) {
		return nil
	}

	now, err := c.client.Look(ctx, pathOf(Job, change.Name), "disabled")
	change.keptDisabled = now != nil && now.Disabled
	return err
}

// asDisabled returns a job's XML with the job disabled. The marker stays that of the plan.
func asDisabled(config []byte) ([]byte, error) {
	const element = "<disabled>true</disabled>"

	root, text, err := xmltree.Parse(config)
	if err != nil {
		return nil, err
	}
	if old := root.Find("disabled"); old != nil {
		return slices.Concat(text[:old.Start], []byte(element), text[old.End:]), nil
	}

	end := bytes.LastIndex(text, []byte("</"))
	return slices.Concat(text[:end], []byte(element), text[end:]), nil
}

// withDescription returns a job's XML with another description.
func withDescription(config []byte, description string) ([]byte, error) {
	root, text, err := xmltree.Parse(config)
	if err != nil {
		return nil, err
	}
	old := root.Find("description")
	if old == nil {
		return nil, errNoDescription
	}

	var escaped bytes.Buffer
	_ = xml.EscapeText(&escaped, []byte(description)) // to memory
	element := "<description>" + escaped.String() + "</description>"
	return slices.Concat(text[:old.Start], []byte(element), text[old.End:]), nil
}

// disableObsolete disables a job, and notes in its marker that rosfarm did. If the
// job is planned again, it is then not taken for one that a person disabled.
func (c *Comparison) disableObsolete(ctx context.Context, change *Change) error {
	body, err := c.configAsRetired(ctx, change.Name)
	if err != nil {
		// The note is not worth leaving the job running.
		return c.toggle(ctx, change)
	}

	written := func() (bool, error) {
		job, err := c.client.Look(ctx, pathOf(Job, change.Name), "disabled")
		return job != nil && job.Disabled, err
	}
	return c.client.Write(ctx, pathOf(Job, change.Name)+"/config.xml", body, written)
}

// configAsRetired returns a job's present XML, disabled and with a marker that says so.
func (c *Comparison) configAsRetired(ctx context.Context, name string) ([]byte, error) {
	config, err := c.client.Config(ctx, pathOf(Job, name))
	if err != nil {
		return nil, err
	}
	root, text, err := xmltree.Parse(config)
	if err != nil {
		return nil, err
	}
	description := root.Find("description")
	if description == nil {
		return nil, errNoDescription
	}

	noted := templates.NoteDisabled(string(text[description.Start:description.End]))
	return asDisabled(slices.Concat(text[:description.Start], []byte(noted), text[description.End:]))
}
