package compare

import (
	"cmp"
	"maps"
	"slices"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/manifest"
	"github.com/rosfarm/rosfarm/graph"
)

// Backlog says how far a distribution has caught up with an older one.
type Backlog struct {
	Distro string `json:"distro"`
	Older  string `json:"older"`
	// Kind is the entry that a repository needs in Distro: a release or a source entry.
	Kind config.Kind `json:"kind"`
	// Repositories are those that Older has released, and any that block one of them.
	// For source entries, all that Distro has are added. The most blocking come first.
	Repositories []*Repository `json:"repositories"`
	// Warnings name the packages whose dependencies are unknown.
	Warnings []diag.Diagnostic `json:"-"`
}

// State says where a repository stands.
type State string

// The states.
const (
	// Done repositories have their entry, under their own name or others.
	Done State = "done"
	// Ready repositories lack their entry, but nothing that they depend on does.
	Ready State = "ready"
	// Waiting repositories depend on a package that lacks its entry too.
	Waiting State = "blocked"
)

// Repository is one repository of a backlog.
type Repository struct {
	Name  string `json:"name"`
	URL   string `json:"url,omitempty"`
	State State  `json:"state"`
	// Version is the release in the newer distribution, or the branch of the source entry.
	Version string `json:"version,omitempty"`
	// MovedTo names the repositories that now have all its packages.
	MovedTo []string `json:"moved_to,omitempty"`
	// Dropped names the packages that a repository which is done has left behind, and that others wait for.
	Dropped []string `json:"dropped,omitempty"`
	// Maintainers are those of its packages in the older distribution.
	Maintainers []manifest.Person `json:"maintainers,omitempty"`
	BlockedBy   []Blocker         `json:"blocked_by,omitempty"`
	// Blocks names the repositories that wait for one of its packages.
	Blocks []string `json:"blocks,omitempty"`
	// BlocksInAll also counts the repositories that wait for those, and so on.
	BlocksInAll int `json:"blocks_in_all"`
}

// Blocker is a repository that another waits for.
type Blocker struct {
	Repository string `json:"repository"`
	// Packages are the missing packages that are needed, and Maintainers theirs.
	Packages    []string          `json:"packages"`
	Maintainers []manifest.Person `json:"maintainers,omitempty"`
}

// catchingUp is a backlog in the making.
type catchingUp struct {
	newer, older *Distro
	kind         config.Kind
	// conditions are the newer distribution's, since that is where the packages would be built.
	conditions   map[string]string
	repositories map[string]*Repository
	diags        diag.List
}

// Blocked finds what older has released and newer has no entry for. kind is
// [config.Release] or [config.Source]. Each package is assumed to keep the
// dependencies that it has in older, whose cache must have been read.
func Blocked(newer, older *Distro, kind config.Kind) (*Backlog, error) {
	c := &catchingUp{
		newer:        newer,
		older:        older,
		kind:         kind,
		conditions:   newer.ConditionVariables(),
		repositories: map[string]*Repository{},
	}
	if older.manifests == nil {
		c.diags.Errorf(older.Pos, `the dependencies in %s are unknown without its cache: %s; `+
			`build one with "rosfarm cache update"`, older.Name, older.whyNoCache())
		return nil, c.diags.Err()
	}

	for _, r := range older.Contents.Repositories {
		if releasedVersion(r) != "" {
			c.add(r.Name)
		}
	}
	if kind == config.Source {
		for _, r := range newer.Contents.Repositories {
			if c.hasEntry(r) {
				c.add(r.Name)
			}
		}
	}

	return &Backlog{
		Distro:       newer.Name,
		Older:        older.Name,
		Kind:         kind,
		Repositories: c.ranked(),
		Warnings:     c.diags.Warnings(),
	}, nil
}

// hasEntry reports whether a repository of the newer distribution, which may be nil, has the wanted entry.
func (c *catchingUp) hasEntry(r *config.Repository) bool {
	if c.kind == config.Source {
		return r != nil && r.Source != nil
	}
	return releasedVersion(r) != ""
}

// lacks reports whether the newer distribution still lacks a package of the older one.
func (c *catchingUp) lacks(pkg string) bool {
	was := c.older.Contents.Packages[pkg]
	if was == nil || c.hasEntry(c.newer.Contents.Packages[pkg]) {
		return false
	}
	// A source entry does not list its packages, so it is assumed to have kept them.
	return c.kind != config.Source || !c.hasEntry(c.newer.Contents.Repository(was.Name))
}

// add adds a repository, and those that block it.
func (c *catchingUp) add(name string) {
	if c.repositories[name] != nil {
		return
	}
	was := c.older.Contents.Repository(name)
	now := c.newer.Contents.Repository(name)
	var packages []string
	if was != nil && was.Release != nil {
		packages = was.Release.Packages
	}

	r := &Repository{
		Name:        name,
		URL:         cmp.Or(upstream(was).URL, upstream(now).URL),
		State:       Done,
		Maintainers: distinct(c.older.maintainers(packages...)),
	}
	c.repositories[name] = r

	switch {
	case c.hasEntry(now) && c.kind == config.Source:
		r.Version = now.Source.Version
	case c.hasEntry(now):
		r.Version = now.Release.Version
	case !slices.ContainsFunc(packages, c.lacks):
		r.MovedTo = c.newHomes(packages)
	default:
		r.State = Ready
		r.BlockedBy = c.blockers(was)
	}

	for _, blocker := range r.BlockedBy {
		r.State = Waiting
		c.add(blocker.Repository)
	}
}

// newHomes returns the repositories that have the packages in the newer distribution.
func (c *catchingUp) newHomes(packages []string) []string {
	homes := map[string]bool{}
	for _, pkg := range packages {
		homes[c.newer.Contents.Packages[pkg].Name] = true
	}
	return slices.Sorted(maps.Keys(homes))
}

// blockers groups what a repository of the older distribution waits for by repository.
func (c *catchingUp) blockers(r *config.Repository) []Blocker {
	needed := map[string][]string{}
	for _, pkg := range c.dependencies(r) {
		if !c.lacks(pkg) {
			continue
		}
		if home := c.older.Contents.Packages[pkg].Name; home != r.Name {
			needed[home] = append(needed[home], pkg)
		}
	}

	var blockers []Blocker
	for _, name := range slices.Sorted(maps.Keys(needed)) {
		blockers = append(blockers, Blocker{
			Repository:  name,
			Packages:    needed[name],
			Maintainers: distinct(c.older.maintainers(needed[name]...)),
		})
	}
	return blockers
}

// dependencies returns the sorted names that the manifests of a repository depend on.
// A group does not count, since it needs only the members that exist.
func (c *catchingUp) dependencies(r *config.Repository) []string {
	if r.Release.Version == "" {
		return nil // a withdrawn release has no manifests
	}

	names := map[string]bool{}
	for _, pkg := range r.Release.Packages {
		m := c.older.manifests[pkg]
		if m == nil {
			c.diags.Warnf("missing-manifest", r.Pos,
				"what blocks %s is unknown: the cache of %s has no readable manifest of it", pkg, c.older.Name)
			continue
		}
		for _, dep := range m.Dependencies {
			if dep.Kind != manifest.Group && dep.Kind != manifest.Member && dep.Applies(c.conditions) {
				names[dep.Name] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(names))
}

// ranked fills in what each repository blocks, and returns them with the most blocking first.
func (c *catchingUp) ranked() []*Repository {
	nodes := graph.New(slices.Collect(maps.Keys(c.repositories)))
	list := make([]*Repository, nodes.Len())
	var ids []graph.ID
	var edges []graph.Edge
	for id := range graph.ID(nodes.Len()) {
		r := c.repositories[nodes.Name(id)]
		list[id] = r
		ids = append(ids, id)
		for _, blocker := range r.BlockedBy {
			c.repositories[blocker.Repository].noteBlocked(r.Name, blocker.Packages)
			to, _ := nodes.ID(blocker.Repository)
			edges = append(edges, graph.Edge{From: id, To: to})
		}
	}

	everyNode := func(graph.ID) bool { return true }
	for id, reach := range nodes.WithEdges(edges).Reach(ids, everyNode) {
		list[id].BlocksInAll = reach.All - 1 // without itself
	}

	states := []State{Ready, Waiting, Done}
	slices.SortStableFunc(list, func(a, b *Repository) int {
		return cmp.Or(
			cmp.Compare(b.BlocksInAll, a.BlocksInAll),
			cmp.Compare(len(b.Blocks), len(a.Blocks)),
			cmp.Compare(slices.Index(states, a.State), slices.Index(states, b.State)),
		)
	})
	return list
}

// noteBlocked records that another repository waits for some of r's packages.
func (r *Repository) noteBlocked(other string, packages []string) {
	r.Blocks = append(r.Blocks, other)
	if r.State == Done {
		r.Dropped = append(r.Dropped, packages...)
		slices.Sort(r.Dropped)
		r.Dropped = slices.Compact(r.Dropped)
	}
}

// count returns the number of repositories in a state.
func (b *Backlog) count(state State) int {
	n := 0
	for _, r := range b.Repositories {
		if r.State == state {
			n++
		}
	}
	return n
}
