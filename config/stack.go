package config

import "github.com/rosfarm/rosfarm/config/internal/legacy"

// Stack is what a stack-based .rosdistro file says of a repository beyond its
// source entry. Nothing is planned from it. URLs are the anonymous ones, and
// svn has no tag names because its tags are URLs.
type Stack struct {
	Version string `json:"version,omitempty"`
	// Repo names the collection that the stack belongs to.
	Repo       string `json:"repo,omitempty"`
	ReleaseURL string `json:"release_url,omitempty"`
	ReleaseTag string `json:"release_tag,omitempty"`
	DistroURL  string `json:"distro_url,omitempty"`
	DistroTag  string `json:"distro_tag,omitempty"`
	// WritableURL is the developers' URL, where it is not the anonymous one.
	WritableURL string `json:"writable_url,omitempty"`
}

// Variant is a named set of stacks.
type Variant struct {
	Name    string   `json:"name"`
	Extends []string `json:"extends,omitempty"`
	// Stacks is sorted, and includes those of the variants that it extends.
	Stacks []string `json:"stacks"`
}

func (f *DistributionFile) addStacks(stacks *legacy.Stacks) {
	for _, r := range f.Repositories {
		stack := Stack(stacks.Stacks[r.Name])
		r.Stack = &stack
	}
	for _, v := range stacks.Variants {
		f.Variants = append(f.Variants, Variant(v))
	}
}
