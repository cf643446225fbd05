package jenkins

import (
	"bytes"
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/rosfarm/rosfarm/jenkins/internal/api"
	"github.com/rosfarm/rosfarm/jenkins/internal/xmltree"
	"github.com/rosfarm/rosfarm/templates"
)

// inspect reads the configurations that the run needs, to find edits and
// differences. It drops the changes that turn out to be none.
func (c *Comparison) inspect(ctx context.Context) error {
	diffs := newDiffSet()
	readers, ctx := errgroup.WithContext(ctx)
	readers.SetLimit(c.opts.Parallel)
	for _, change := range c.Changes {
		if c.needsReading(change) {
			readers.Go(func() error { return c.inspectOne(ctx, change, diffs) })
		}
	}
	if err := readers.Wait(); err != nil {
		return err
	}
	c.Diffs = diffs.number()
	c.dropNeedless()
	return nil
}

// dropNeedless counts the changes without an action as unchanged.
func (c *Comparison) dropNeedless() {
	before := len(c.Changes)
	c.Changes = slices.DeleteFunc(c.Changes, func(change *Change) bool { return change.Action == "" })
	c.Unchanged += before - len(c.Changes)
}

// needsReading reports whether the run needs the configuration that a change would replace.
func (c *Comparison) needsReading(change *Change) bool {
	switch {
	case change.Action == Create:
		return false
	case change.sameMarker:
		return len(change.missed) > 0 || c.run.verifies(change.origin())
	}
	return c.opts.Diffs
}

// inspectOne reads one configuration and adds its differences to diffs. It fails
// only for trouble that the other reads would have too.
func (c *Comparison) inspectOne(ctx context.Context, change *Change, diffs *diffSet) error {
	found, err := c.differences(ctx, change)
	if concernsAllReads(ctx, err) {
		return fmt.Errorf("reading %s: %w", change.Name, cmp.Or(err, ctx.Err()))
	}
	if !c.opts.Diffs && !c.run.verify {
		// Nobody asked to see what a person wrote into a job, and a reconfigure job's log may be public.
		for i := range found {
			found[i].Removed = nil
		}
	}
	diffs.add(change, found)

	switch {
	case !change.sameMarker:
		// It is rewritten in any case.
	case err != nil:
		// Writing it again repairs it, or fails for this one alone.
		change.repair("cannot be verified: " + err.Error())
	case len(found) > 0:
		if losses, nothingElse := lossesAmong(found); nothingElse {
			change.lacks = losses
		}
		change.repair(change.blame(found))
	}
	return nil
}

// concernsAllReads reports whether other reads would fail as one did.
func concernsAllReads(ctx context.Context, err error) bool {
	return ctx.Err() != nil || api.IsTemporary(err) || api.StatusOf(err) == http.StatusUnauthorized
}

// blame says how a configuration came to differ although its marker is right.
func (change *Change) blame(found []xmltree.Difference) string {
	for _, name := range change.missed {
		lacksName := func(difference xmltree.Difference) bool { return mentions(difference.Added, name) }
		if slices.ContainsFunc(found, lacksName) {
			return "Jenkins changed it when " + name + " was deleted or renamed"
		}
	}
	if len(change.lacks) > 0 {
		return "it lacks " + describeLosses(change.lacks) + ", which Jenkins may have dropped"
	}
	return "edited by hand"
}

// repair makes a change post the whole configuration, although the marker is right.
func (change *Change) repair(reason string) {
	if change.Action == "" {
		change.Action = Update
	}
	change.Reason = reason
	change.rewrite = true
}

// differences compares the configuration on the controller with the wanted one.
func (c *Comparison) differences(ctx context.Context, change *Change) ([]xmltree.Difference, error) {
	wanted, err := c.render(change)
	if err != nil {
		return nil, err
	}
	present, err := c.client.Config(ctx, pathOf(change.Object, change.Name))
	if err != nil {
		return nil, err
	}
	if bytes.Equal(present, wanted.XML) {
		return nil, nil
	}

	have, err := parseConfig(present)
	if err != nil {
		return nil, err
	}
	want, _, err := xmltree.Parse(wanted.XML)
	if err != nil {
		return nil, err
	}
	dropKnownDifferences(have, change)
	dropKnownDifferences(want, change)
	return xmltree.Diff(have, want), nil
}

// parseConfig is [xmltree.Parse] for a config.xml from the controller. Its error
// leaves out the parser's message, which quotes the document.
func parseConfig(config []byte) (*xmltree.Node, error) {
	root, _, err := xmltree.Parse(config)
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		return nil, fmt.Errorf("its config.xml is not XML: syntax error on line %d", syntax.Line)
	}
	if err != nil {
		return nil, errors.New("its config.xml is not XML")
	}
	return root, nil
}

// failureNote is what a job that disables itself adds to its description, where it stays.
const failureNote = "This job has been disabled by 'Disable Failed Job Plugin' due to consecutive failures."

// dropKnownDifferences removes from a configuration what would tell the reader nothing.
func dropKnownDifferences(root *xmltree.Node, change *Change) {
	// The change's action already tells of being disabled.
	root.Remove("disabled")
	if change.adopted {
		root.Remove("description")
	}

	// The marker differs whenever anything does.
	if description := root.Find("description"); description != nil {
		description.Text = templates.WithoutMarker(description.Text)
		description.Text = strings.ReplaceAll(description.Text, failureNote, "")
	}
}
