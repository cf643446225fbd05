package config

import (
	"bytes"
	"context"
	"slices"

	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// A rosdistro repository has some twenty distributions, and a change touches one or two.
// The others are told by their bytes, so that they are neither parsed nor their caches fetched.

// dropUntouched takes the distributions that the change cannot affect off both versions' listings.
func (p *pair) dropUntouched(ctx context.Context) {
	var old, now map[string]outline
	p.onOld(func() { old = p.old.outlines(ctx, p.now) })
	p.onNew(func() { now = p.now.outlines(ctx, p.old) })
	_, rulesDiffer := p.now.farm.RulesDifference(p.old.farm)

	untouched := map[string]bool{}
	for _, listed := range p.now.listings {
		// The rules for the platforms of past distributions are cleared away as a matter of course.
		followsRules := !listed.EndOfLife || len(listed.Builds) > 0
		isTouched := !old[listed.Name].equals(now[listed.Name]) || (rulesDiffer && followsRules)
		untouched[listed.Name] = !isTouched
	}
	for _, l := range []*loader{p.old, p.now} {
		l.listings = slices.DeleteFunc(l.listings, func(listed listing) bool { return untouched[listed.Name] })
	}
}

// outline is a distribution before it is parsed. The zero value equals nothing.
type outline struct {
	entry *doc.Node
	files [][]byte
	// cache is nil unless each version has its own, on this machine.
	cache []byte
}

func (o outline) equals(other outline) bool {
	if o.entry == nil || other.entry == nil {
		return false
	}
	_, entryDiffers := doc.Difference(o.entry, other.entry)
	cacheDiffers := o.cache != nil && other.cache != nil && !bytes.Equal(o.cache, other.cache)
	return !entryDiffers && !cacheDiffers && slices.EqualFunc(o.files, other.files, bytes.Equal)
}

func (l *loader) outlines(ctx context.Context, other *loader) map[string]outline {
	outlines := map[string]outline{}
	for _, listed := range l.listings {
		o := l.outline(ctx, listed)
		cache := listed.CacheLocation
		twin := other.listed(listed.Name)
		if cache != nil && !cache.Remote() && twin != nil && !twin.hasCacheAt(cache) {
			// One that cannot be read matters only if the distribution is touched.
			o.cache, _ = l.Fetcher.Read(ctx, *cache)
		}
		outlines[listed.Name] = o
	}
	return outlines
}

// outline returns the zero value if the bytes of the listed files may not tell all.
func (l *loader) outline(ctx context.Context, listed listing) outline {
	refs := []*doc.Node{listed.files.Node()}
	if listed.files.Node().Is(doc.List) {
		refs = listed.files.Node().Items
	}

	o := outline{entry: listed.entry}
	for _, ref := range refs {
		_, isAmbiguous := besideIndex(listed.index, ref)
		if isAmbiguous || !ref.Is(doc.Scalar) {
			return outline{}
		}
		loc, err := ref.Location().Resolve(ref.Text)
		if err != nil {
			return outline{}
		}
		data, err := l.Fetcher.Read(ctx, loc)
		if err != nil || bytes.Contains(data, []byte("!include")) {
			return outline{}
		}
		o.files = append(o.files, data)
	}
	return o
}
