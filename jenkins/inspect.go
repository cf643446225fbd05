package jenkins

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/jenkins/internal/xmltree"
	"github.com/rosfarm/rosfarm/templates"
)

// inspect reads the configurations that the options ask for, to find edits and
// differences. It drops the changes that turn out to be none.
func (c *Comparison) inspect(ctx context.Context) error {
	var mu sync.Mutex
	shared, keys := map[string]*Diff{}, map[*Change][]string{}
	readers, ctx := errgroup.WithContext(ctx)
	readers.SetLimit(c.opts.Parallel)
	for _, change := range c.Changes {
		if change.Action == Create || change.sameMarker && !c.opts.Verify || !change.sameMarker && !c.opts.Diffs {
			continue
		}
		readers.Go(func() error {
			found, err := c.differences(ctx, change)
			switch {
			case ctx.Err() != nil || passing(err) || statusOf(err) == http.StatusUnauthorized:
				return fmt.Errorf("reading %s: %w", change.Name, cmp.Or(err, ctx.Err()))
			case err != nil && change.sameMarker: // writing it again repairs it, or fails for this one alone
				change.Action, change.Reason, change.rewrite = cmp.Or(change.Action, Update), "cannot be verified: "+err.Error(), true
			case len(found) > 0 && change.sameMarker:
				change.Action, change.Reason, change.rewrite = cmp.Or(change.Action, Update), "edited by hand", true
			}
			mu.Lock()
			defer mu.Unlock()
			for _, d := range found {
				diff := generalize(d, change)
				key := fmt.Sprintf("%s %q %q", diff.Path, diff.Removed, diff.Added)
				shared[key] = cmp.Or(shared[key], diff)
				if !slices.Contains(keys[change], key) {
					shared[key].Count++
					keys[change] = append(keys[change], key)
				}
			}
			return nil
		})
	}
	if err := readers.Wait(); err != nil {
		return err
	}
	c.numberDiffs(shared, keys)
	before := len(c.Changes)
	c.Changes = slices.DeleteFunc(c.Changes, func(change *Change) bool { return change.Action == "" })
	c.Unchanged += before - len(c.Changes)
	return nil
}

// numberDiffs lists the most widely shared differences first.
func (c *Comparison) numberDiffs(shared map[string]*Diff, keys map[*Change][]string) {
	number := map[string]int{}
	for i, key := range slices.SortedFunc(maps.Keys(shared), func(a, b string) int { return cmp.Or(shared[b].Count-shared[a].Count, cmp.Compare(a, b)) }) {
		number[key], c.Diffs = i, append(c.Diffs, shared[key])
	}
	for change, own := range keys {
		for _, key := range own {
			change.Diffs = append(change.Diffs, number[key])
		}
	}
}

func (c *Comparison) differences(ctx context.Context, change *Change) ([]xmltree.Difference, error) {
	doc, err := c.render(change)
	if err != nil {
		return nil, err
	}
	present, err := c.client.config(ctx, change.Object, change.Name)
	if err != nil || bytes.Equal(present, doc.XML) {
		return nil, err
	}
	have, _, err := xmltree.Parse(present)
	if err != nil {
		return nil, fmt.Errorf("its config.xml is not XML: %w", err)
	}
	want, _, err := xmltree.Parse(doc.XML)
	if err != nil {
		return nil, err
	}
	for _, root := range []*xmltree.Node{have, want} {
		// The action tells of being disabled, and a marker differs whenever anything does.
		root.Children = slices.DeleteFunc(root.Children, func(n *xmltree.Node) bool {
			return n.Name == "disabled" || n.Name == "description" && change.adopted
		})
		if description := root.Find("description"); description != nil {
			marker, _ := templates.ParseMarker(change.Name, description.Text)
			description.Text = strings.Replace(description.Text, marker.String(), "", 1)
		}
	}
	return xmltree.Diff(have, want), nil
}

// generalize replaces the job's own name, so that alike differences compare equal.
func generalize(d xmltree.Difference, change *Change) *Diff {
	var names []string
	if j := change.job; j != nil && j.Repository != "" {
		subject := cmp.Or(j.Package, j.Repository)
		names = []string{subject, strings.ToLower(subject), strings.ReplaceAll(subject, "_", "-")}
	}
	for _, lines := range [][]string{d.Removed, d.Added} {
		for i := range lines {
			lines[i] = fetch.Redact(lines[i])
			for _, name := range names {
				lines[i] = replaceWord(lines[i], name)
			}
		}
	}
	return &Diff{Path: d.Path, Removed: d.Removed, Added: d.Added}
}

// replaceWord replaces name where it is not part of a longer word. A name such
// as "time" would otherwise make a line differ from the same line of other jobs.
func replaceWord(line, name string) string {
	letter := func(s string, i int) bool {
		return i >= 0 && i < len(s) && (s[i]|0x20 >= 'a' && s[i]|0x20 <= 'z' || s[i] >= '0' && s[i] <= '9')
	}
	for from := 0; ; {
		i := strings.Index(line[from:], name)
		if i < 0 {
			return line
		}
		if i += from; letter(line, i-1) || letter(line, i+len(name)) {
			from = i + 1
			continue
		}
		line, from = line[:i]+"{name}"+line[i+len(name):], i+len("{name}")
	}
}
