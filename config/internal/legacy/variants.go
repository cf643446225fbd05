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

type variant struct {
	Variant
	extends  []doc.Value
	expanded bool
}

type variants map[string]*variant

func readVariants(list doc.Value, stacks map[string]Stack) []Variant {
	items := []doc.Value{list}
	if !list.Node().Is(doc.Mapping) {
		items = list.Items()
	}
	all := variants{}
	var order []*variant
	for _, item := range items {
		for name, body := range item.Pairs {
			if all[name.Text()] != nil {
				name.Errorf("variant %s is defined twice", name.Text())
				continue
			}
			v := readVariant(name.Text(), body, stacks)
			all[v.Name], order = v, append(order, v)
		}
	}
	if len(order) > maxVariants {
		list.Errorf("there are more variants than the limit of %d", maxVariants)
		return nil
	}
	out := make([]Variant, len(order))
	for i, v := range order {
		all.expand(v, nil)
		out[i] = v.Variant
	}
	return out
}

// readVariant takes a mapping, or just the list of stacks.
func readVariant(name string, body doc.Value, stacks map[string]Stack) *variant {
	v, own := &variant{Variant: Variant{Name: name}}, body
	if body.Node().Is(doc.Mapping) {
		s := body.Section()
		v.extends, own = s.Get("extends").Items(), s.Get("stacks")
		s.Done()
	}
	v.Stacks = doc.Each(own, func(stack doc.Value) string {
		if _, ok := stacks[stack.Text()]; !ok {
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
	for _, ref := range v.extends {
		name := ref.Text()
		v.Extends = append(v.Extends, name)
		if i := slices.Index(path, name); i >= 0 {
			ref.Errorf("circular extends: %s -> %s", strings.Join(path[i:], " -> "), name)
		} else if base := all[name]; base == nil {
			ref.Errorf("variant %s extends the unknown variant %q%s", v.Name, name, diag.Suggest(name, slices.Collect(maps.Keys(all))))
		} else {
			all.expand(base, path)
			v.Stacks = append(v.Stacks, base.Stacks...)
		}
	}
	slices.Sort(v.Stacks)
	v.Stacks, v.expanded = slices.Compact(v.Stacks), true
}
