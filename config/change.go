package config

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// Change names two versions of a farm or of a bare index.
type Change struct {
	// Old and New are indexes. Old may be empty if there is a Base or a Rosdistro.
	Old, New string
	// Base is a git revision that holds the old version of Rosdistro, or else of New.
	Base string
	// Rosdistro is a checkout, or the index in it, that stands in for the new farm's rosdistro index.
	Rosdistro string
	// Confined keeps the new version from naming files outside its checkout; see [fetch.Fetcher.Confine].
	Confined bool
}

// LoadChange reads both versions, and what they share only once. Of a bare index, and of a farm
// of which only the rosdistro index is replaced, it reads only the distributions that the change
// touches. The farms keep their sources and hold their cycles. The error is as that of [Load].
func LoadChange(ctx context.Context, c Change, opts Options) (before, after *Farm, err error) {
	opts.BareIndex = true
	opts.KeepSources = true
	p := &pair{Change: c, old: newLoader(opts), now: newLoader(opts)}
	p.now.Fetcher = p.old.Fetcher

	if err := p.locate(ctx); err != nil {
		return &Farm{}, &Farm{}, err
	}
	p.open(ctx)
	p.readDistributions(ctx)

	before, oldErr := p.old.finish(ctx)
	after, newErr := p.now.finish(ctx)
	before.Settings.holdCycles = true
	after.Settings.holdCycles = true
	return before, after, cmp.Or(ctx.Err(), p.joinErrors(oldErr, newErr), p.checkKinds())
}

// pair is the two versions of a change while they are being read. They take turns
// with one fetcher, the old one first, so that the new one may name what the old one does.
type pair struct {
	Change
	old, now           *loader
	oldIndex, newIndex fetch.Location
	// proposed is what the change's author wrote: Rosdistro, or else New.
	proposed fetch.Location
}

// onOld does a step of reading the old version, and waits for it.
func (p *pair) onOld(step func()) {
	step()
	p.old.tasks.Wait()
}

// onNew is onOld for the new version.
func (p *pair) onNew(step func()) {
	if p.Confined {
		lift := p.now.Fetcher.Confine(p.proposed)
		defer lift()
	}
	step()
	p.now.tasks.Wait()
}

func (p *pair) open(ctx context.Context) {
	p.onOld(func() {
		p.old.open(ctx, p.oldIndex)
		p.old.opts.Rosdep = p.oldRules(ctx)
		p.old.readRosdep(ctx)
	})
	p.onNew(func() {
		p.now.open(ctx, p.newIndex)
		p.now.readRosdep(ctx)
	})
}

func (p *pair) readDistributions(ctx context.Context) {
	onlyRosdistroDiffers := p.now.farm.Bare || (p.Rosdistro != "" && p.Old == "")
	if onlyRosdistroDiffers {
		p.dropUntouched(ctx)
	}

	p.onOld(func() {
		for _, listed := range p.old.listings {
			p.old.readDistribution(ctx, listed)
		}
	})
	p.onNew(func() {
		for _, listed := range p.now.listings {
			if was := p.old.listed(listed.Name); was != nil && was.hasCacheAt(listed.CacheLocation) {
				listed.Cache = was.Cache.fresh()
			}
			p.now.readDistribution(ctx, listed)
		}
	})
	p.lendCaches()
}

// lendCaches gives a checkout the cache of the other version where it lacks
// that file, as it does if the cache is built beside the index and not committed.
func (p *pair) lendCaches() {
	for _, listed := range p.now.listings {
		was := p.old.listed(listed.Name)
		if was == nil || was.cacheName() != listed.cacheName() {
			continue
		}
		if p.Base != "" {
			was.borrowCache(listed.Distribution)
		}
		if p.Rosdistro != "" {
			listed.borrowCache(was.Distribution)
		}
	}
}

func (d *Distribution) borrowCache(from *Distribution) {
	if d.Cache == nil && from.Cache != nil {
		d.Cache = from.Cache.fresh()
		d.NoCache = ""
	}
}

func (d *Distribution) hasCacheAt(loc *fetch.Location) bool {
	return loc != nil && d.CacheLocation != nil && *loc == *d.CacheLocation
}

// cacheName returns the cache's location as the index has it.
func (l listing) cacheName() string {
	return cmp.Or(l.entry.TextOf("distribution_cache"), l.entry.TextOf("release_cache"))
}

// listed returns the listing of a distribution, or nil.
func (l *loader) listed(name string) *listing {
	i := slices.IndexFunc(l.listings, func(listed listing) bool { return listed.Name == name })
	if i < 0 {
		return nil
	}
	return &l.listings[i]
}

// joinErrors returns the errors of both versions, each once.
func (p *pair) joinErrors(oldErr, newErr error) error {
	var all diag.List
	all.Add(diag.Errors(newErr)...)
	// The old version's errors could quote a file that was refused to the new one.
	if newErr == nil || !p.Confined {
		all.Add(diag.Errors(oldErr)...)
	}
	return all.Err()
}

func (p *pair) checkKinds() error {
	switch {
	case p.Rosdistro != "" && p.now.rosdistro == p.newIndex:
		return errors.New(`--rosdistro goes with a farm's index, the file with "type: buildfarm"; ` +
			"review a checkout alone with --base")
	case p.old.farm.Bare != p.now.farm.Bare:
		return errors.New("a bare rosdistro index cannot be compared with a farm; " +
			"give the farm's index alone, and the checkout as --rosdistro")
	}
	return nil
}

// Difference returns the first line at which the distribution's files differ from those of an
// earlier version, which may be nil, below a path of keys. Both must come from [LoadChange].
// An overlay is looked at before its base. The result is false if they do not differ there.
func (d *Distribution) Difference(earlier *Distribution, keys ...string) (diag.Pos, bool) {
	earlier = cmp.Or(earlier, &Distribution{})
	for i := max(len(d.Files), len(earlier.Files)) - 1; i >= 0; i-- {
		if pos, differs := doc.Difference(earlier.source(i), d.source(i), keys...); differs {
			// A file that the index lists no longer has no line.
			return cmp.Or(pos, d.Pos), true
		}
	}
	return diag.Pos{}, false
}

func (d *Distribution) source(file int) *doc.Node {
	if file >= len(d.Files) {
		return nil
	}
	return d.Files[file].Source
}

// RulesDifference is [Distribution.Difference] for rosdep's rules, whose keys are a rosdep key and an OS.
func (f *Farm) RulesDifference(earlier *Farm, keys ...string) (diag.Pos, bool) {
	old := earlier.ruleFiles()
	for _, file := range f.ruleFiles() {
		var was *doc.Node
		isNamesake := func(other *doc.Node) bool { return other.Location().Base() == file.Location().Base() }
		if i := slices.IndexFunc(old, isNamesake); i >= 0 {
			was = old[i]
			old = slices.Delete(old, i, i+1)
		}
		if pos, differs := doc.Difference(was, file, keys...); differs {
			return pos, true
		}
	}

	for _, gone := range old {
		if pos, differs := doc.Difference(nil, gone, keys...); differs {
			return pos, true
		}
	}
	return diag.Pos{}, false
}

func (f *Farm) ruleFiles() []*doc.Node {
	if f.Rosdep == nil {
		return nil
	}
	return slices.Clone(f.Rosdep.Sources)
}
