package config

import (
	"cmp"
	"context"
	"path/filepath"

	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/config/internal/gitrepo"
)

// proposal says where one version of a change has the rosdistro index of a farm.
type proposal struct {
	// index is nil for the version that keeps the farm's own.
	index *fetch.Location
	// byFolder says that only a folder was given. The index there is named like the farm's own.
	byFolder bool
}

// replace returns the rosdistro index to read in place of a farm's own. p may be nil.
func (p *proposal) replace(own fetch.Location) fetch.Location {
	if p == nil || p.index == nil {
		return own
	}
	if !p.byFolder {
		return *p.index
	}
	// Only a path that leads upwards can fail to resolve.
	namesake, _ := p.index.Resolve(own.Base())
	return namesake
}

// locate finds the indexes of both versions.
func (p *pair) locate(ctx context.Context) (err error) {
	p.newIndex, err = fetch.Parse(p.New)
	if err != nil {
		return err
	}
	p.oldIndex, err = fetch.Parse(cmp.Or(p.Old, p.New))
	if err != nil {
		return err
	}
	if p.Rosdistro != "" {
		p.newIndex = p.now.entryPoint(ctx, p.newIndex)
		return p.locateProposal(ctx)
	}

	p.proposed = p.newIndex
	isBare := false
	p.onNew(func() {
		p.newIndex = p.now.entryPoint(ctx, p.newIndex)
		isBare = p.now.isBare(ctx, p.newIndex)
	})
	if p.Base != "" {
		p.oldIndex, err = p.atBase(ctx, p.newIndex, isBare)
	}
	return err
}

func (p *pair) locateProposal(ctx context.Context) (err error) {
	p.proposed, err = fetch.Parse(p.Rosdistro)
	if err != nil {
		return err
	}

	byFolder := isFolderOnDisk(p.proposed)
	if byFolder {
		p.proposed = p.proposed.Join(fullIndexName)
	}
	p.now.proposal = &proposal{index: &p.proposed, byFolder: byFolder}
	p.old.proposal = &proposal{byFolder: byFolder}
	if p.Base == "" {
		return nil
	}

	atBase, err := p.atBase(ctx, p.proposed, true)
	p.old.proposal.index = &atBase
	return err
}

// atBase returns a work tree's file as it was at the base. A rosdistro repository's branch moves
// many times a day, so there the base is the commit at which the work tree left it. The releases
// since then would otherwise look like downgrades.
func (p *pair) atBase(ctx context.Context, file fetch.Location, isRosdistro bool) (fetch.Location, error) {
	revision := p.Base
	if path, onDisk := file.DiskPath(); onDisk && isRosdistro {
		revision = gitrepo.ForkPoint(ctx, filepath.Dir(path), revision)
	}
	return fetch.AtRevision(file.String(), revision)
}

// oldRules returns the rules that the options name, as the old version has them: a file
// of the new version's checkout is read from the same place in the old one, if it is there.
func (p *pair) oldRules(ctx context.Context) []string {
	oldIndex := p.oldIndex
	newIndex := p.newIndex
	if p.Rosdistro != "" {
		oldIndex = p.old.rosdistro
		newIndex = p.proposed
	}
	oldIndex = p.old.entryPoint(ctx, oldIndex)

	var rules []string
	for _, named := range p.now.opts.Rosdep {
		if loc, found := counterpart(named, oldIndex, newIndex); found && p.old.exists(ctx, loc) {
			named = loc.String()
		}
		rules = append(rules, named)
	}
	return rules
}

// counterpart returns the location that is to the old index what a path is to the new one.
func counterpart(named string, oldIndex, newIndex fetch.Location) (fetch.Location, bool) {
	loc, err := fetch.Parse(named)
	if err != nil {
		return loc, false
	}
	path, onDisk := loc.DiskPath()
	indexPath, indexOnDisk := newIndex.DiskPath()
	if !onDisk || !indexOnDisk {
		return loc, false
	}

	// Abs fails only without a working folder, and Rel then does too.
	path, _ = filepath.Abs(path)
	indexPath, _ = filepath.Abs(indexPath)
	relative, err := filepath.Rel(filepath.Dir(indexPath), path)
	if err != nil {
		return loc, false
	}
	other, err := oldIndex.Resolve(filepath.ToSlash(relative))
	isInCommit := fetch.InGit(other.String()) != nil
	return other, err == nil && (filepath.IsLocal(relative) || isInCommit)
}

// exists reports whether there is a file or a folder.
func (l *loader) exists(ctx context.Context, loc fetch.Location) bool {
	_, err := l.Fetcher.List(ctx, loc)
	return err == nil || l.readable(ctx, loc)
}
