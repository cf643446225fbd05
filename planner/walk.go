package planner

import (
	"slices"

	"github.com/rosfarm/rosfarm/graph"
)

// walk is how a cause spread along dependencies from its roots.
type walk struct {
	*graph.Closure
	direction graph.Direction
}

// back returns the edge that leads from a node towards its root, and the node
// at that edge's other end. It returns false at a root.
func (w walk) back(id graph.ID) (e graph.Edge, next graph.ID, ok bool) {
	e, ok = w.Via(id)
	return e, e.Far(w.direction.Opposite()), ok
}

// Link says that From depends on To.
type Link struct {
	From string `json:"from"`
	To   string `json:"to"`
	Edge string `json:"edge"`
}

func (s *Selection) link(e graph.Edge) Link {
	return Link{From: s.Graph.Name(e.From), To: s.Graph.Name(e.To), Edge: e.Label()}
}

// Chain returns the shortest dependency path between a package and the root of
// its decision, dependant first. It is empty if the cause did not spread.
func (s *Selection) Chain(name string) []Link {
	d := s.byName[name]
	if d == nil || d.Root == "" {
		return nil
	}
	w := s.spread[d.Cause]
	id, _ := s.Graph.ID(name)

	var links []Link
	for {
		e, next, ok := w.back(id)
		if !ok {
			break
		}
		links = append(links, s.link(e))
		id = next
	}

	if w.direction == graph.Upstream {
		slices.Reverse(links) // the root is the dependant
	}
	return links
}

// Steps returns every chain at once: for each cause, the link that leads from a
// package towards the root. Its size is linear where that of all chains is not.
func (s *Selection) Steps() map[Cause]map[string]Link {
	steps := map[Cause]map[string]Link{}
	for _, d := range s.Decisions {
		if d.Root == "" {
			continue
		}
		if steps[d.Cause] == nil {
			steps[d.Cause] = map[string]Link{}
		}
		s.addSteps(steps[d.Cause], d)
	}
	return steps
}

// addSteps follows a decision's chain until it ends, or joins one that is known.
func (s *Selection) addSteps(steps map[string]Link, d *Decision) {
	w := s.spread[d.Cause]
	id, _ := s.Graph.ID(d.Name)
	for {
		name := s.Graph.Name(id)
		if _, known := steps[name]; known {
			return
		}
		e, next, ok := w.back(id)
		if !ok {
			return
		}
		steps[name] = s.link(e)
		id = next
	}
}
