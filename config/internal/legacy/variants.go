package legacy

import (
	"maps"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// maxVariants bounds the work of expanding variants. Real files have about 20.
const maxVariants = 1000

// Variant mirrors config.Variant.
type Variant struct {
	Name    string
	Extends []string
	Stacks  []string
}

// variant is a Variant while it is being read.
type variant struct {
	Variant
	// bases are the entries of "extends", with their places.
	bases    []doc.Value
	expanded bool
}

// variants maps names to variants.
type variants map[string]*variant

// readVariants takes a mapping of variants, or a list of such mappings.
func readVariants(written doc.Value, stacks map[string]Stack) []Variant {
	mappings := []doc.Value{written}
	if !written.Node().Is(doc.Mapping) {
		mappings = written.Items()
	}

	byName := variants{}
	var inOrder []*variant
	for _, mapping := range mappings {
		for name, body := range mapping.Pairs {
			if byName[name.Text()] != nil {
				name.Errorf("variant %s is defined twice", name.Text())
				continue
			}
			v := readVariant(name.Text(), body, stacks)
			byName[v.Name] = v
			inOrder = append(inOrder, v)
		}
	}
	if len(inOrder) > maxVariants {
		written.Errorf("there are more variants than the limit of %d", maxVariants)
		return nil
	}

	expanded := make([]Variant, len(inOrder))
	for i, v := range inOrder {
		byName.expand(v, nil)
		expanded[i] = v.Variant
	}
	return expanded
}

// readVariant takes a mapping, or just the list of stacks.
func readVariant(name string, body doc.Value, stacks map[string]Stack) *variant {
	v := &variant{Variant: Variant{Name: name}}
	ownStacks := body
	if body.Node().Is(doc.Mapping) {
		s := body.Section()
		v.bases = s.Get("extends").Items()
		ownStacks = s.Get("stacks")
		s.Done()
	}

	v.Stacks = doc.Each(ownStacks, func(stack doc.Value) string {
		if _, known := stacks[stack.Text()]; !known {
			stack.Warnf("unknown-entry", "variant %s names %s, which is not among the stacks", name, stack.Text())
		}
		return stack.Text()
	})
	return v
}

// expand adds the stacks of the variants that v extends. path leads to v.
func (all variants) expand(v *variant, path []string) {
	if v.expanded {
		return
	}

	path = append(path, v.Name)
	for _, ref := range v.bases {
		v.Extends = append(v.Extends, ref.Text())
		if base := all.base(v, ref, path); base != nil {
			all.expand(base, path)
			v.Stacks = append(v.Stacks, base.Stacks...)
		}
	}

	slices.Sort(v.Stacks)
	v.Stacks = slices.Compact(v.Stacks)
	v.expanded = true
}

// base returns the variant that ref names. If that is unknown, or already on
// the path, it reports this and returns nil.
func (all variants) base(v *variant, ref doc.Value, path []string) *variant {
	name := ref.Text()
	if i := slices.Index(path, name); i >= 0 {
		ref.Errorf("circular extends: %s -> %s", strings.Join(path[i:], " -> "), name)
		return nil
	}

	base := all[name]
	if base == nil {
		hint := diag.Suggest(name, slices.Collect(maps.Keys(all)))
		ref.Errorf("variant %s extends the unknown variant %q%s", v.Name, name, hint)
	}
	return base
}
