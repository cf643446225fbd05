package freestyle

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/rosfarm/rosfarm/jenkins/internal/files"
	"github.com/rosfarm/rosfarm/jenkins/internal/xmltree"
)

// copyArtifacts brings files of another job's last usable build into the workspace.
type copyArtifacts struct {
	job      string
	target   string
	patterns []string
}

func (p *parser) copyArtifacts(n *xmltree.Node) step {
	p.refuseOptions(n, "excludes", "flatten", "optional", "parameters")
	selector := n.Find("selector")
	if selector != nil && selector.Attr("class") != "hudson.plugins.copyartifact.StatusBuildSelector" {
		p.unknown("build selector", selector.Attr("class"))
	}
	return copyArtifacts{
		job:      text(n, "project"),
		target:   p.inWorkspace(text(n, "target")),
		patterns: commaList(cmp.Or(text(n, "filter"), "**")),
	}
}

func (c copyArtifacts) run(_ context.Context, b *running) error {
	job := b.expand(c.job)
	dir, err := b.Farm.Artifacts(job)
	if err != nil {
		return fmt.Errorf("copying the artifacts of %s: %w", job, err)
	}
	names, err := b.match(dir, c.patterns)
	if err != nil {
		return err
	}
	if len(names) == 0 {
		return fmt.Errorf("%s has no artifact that matches %s", job, strings.Join(c.patterns, ", "))
	}
	b.printf("Copying from %s: %s", job, strings.Join(names, ", "))
	return files.CopyAll(dir, b.path(b.expand(c.target)), names)
}

func (c copyArtifacts) script() string {
	return callLine("copy_artifacts", append([]string{c.job, c.target}, c.patterns...)...)
}

// archive keeps files of the workspace as the build's artifacts.
type archive struct {
	patterns   []string
	allowEmpty bool
}

func (p *parser) archive(n *xmltree.Node) step {
	p.refuseOptions(n, "excludes")
	return archive{
		patterns:   commaList(text(n, "artifacts")),
		allowEmpty: isTrue(n, "allowEmptyArchive"),
	}
}

func (a archive) run(_ context.Context, b *running) error {
	if !b.outcome.Result.Usable() {
		b.printf("The artifacts of the last usable build are kept.")
		return nil
	}
	if b.Artifacts == "" {
		return errors.New("the build has no folder for its artifacts")
	}
	names, err := b.match(b.Workspace, a.patterns)
	if err != nil {
		return err
	}
	if len(names) == 0 && !a.allowEmpty {
		return fmt.Errorf("no artifact matches %s", strings.Join(a.patterns, ", "))
	}

	fresh := b.newArtifacts()
	if err := errors.Join(os.RemoveAll(fresh), os.MkdirAll(fresh, 0o755)); err != nil {
		return err
	}
	if err := files.CopyAll(b.Workspace, fresh, names); err != nil {
		return err
	}
	b.archived = true
	b.printf("Archived: %s", strings.Join(names, ", "))
	return nil
}

// newArtifacts is the folder that holds what was archived until the build ends.
func (b *running) newArtifacts() string { return b.Artifacts + ".new" }

// settleArtifacts replaces the earlier artifacts, unless a step after the archiving failed the build.
func (b *running) settleArtifacts() error {
	if !b.archived {
		return nil
	}
	if !b.outcome.Result.Usable() {
		return os.RemoveAll(b.newArtifacts())
	}
	if err := os.RemoveAll(b.Artifacts); err != nil {
		return err
	}
	return os.Rename(b.newArtifacts(), b.Artifacts)
}

func (a archive) script() string { return callLine("archive", a.patterns...) }
