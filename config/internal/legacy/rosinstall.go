package legacy

import (
	"context"
	"path"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config/internal/doc"
)

const (
	rosinstallSuffix = ".rosinstall"
	dependsSuffix    = "_depends" + rosinstallSuffix
)

// isRosinstall recognises a list that begins like "- git: {local-name: ...}".
func isRosinstall(root *doc.Node) bool {
	if !root.Is(doc.List) || len(root.Items) == 0 {
		return false
	}

	for _, body := range root.Items[0].Pairs {
		if body.Get("local-name") != nil {
			return true
		}
	}
	return false
}

// addDocFolder reads NAME.rosinstall for each repository, and
// NAME_depends.rosinstall for the repositories that it refers to.
func (d *distribution) addDocFolder(ctx context.Context, r doc.Reader, folder doc.Value) {
	dir, ok := folder.Location()
	if !ok {
		return
	}
	files, err := r.Fetcher.List(ctx, dir)
	if err != nil {
		folder.Errorf("cannot list the doc folder %s: %v", dir, err)
		return
	}
	read := func(file string) *doc.Node { return r.Read(ctx, dir.Join(file), folder.Pos()) }

	for _, file := range files {
		name, isRosinstall := strings.CutSuffix(file, rosinstallSuffix)
		if !isRosinstall || strings.HasSuffix(file, dependsSuffix) {
			continue
		}
		sections := d.addRosinstall(r, read(file))

		if slices.Contains(files, name+dependsSuffix) {
			depends := checkoutNames(r, read(name+dependsSuffix))
			for _, section := range sections {
				section.Add("depends", depends)
			}
		}
	}
}

// addRosinstall makes a doc entry of each checkout, and returns the new entries.
func (d *distribution) addRosinstall(r doc.Reader, root *doc.Node) []*doc.Node {
	var sections []*doc.Node
	for _, c := range readRosinstall(r, root) {
		repository := d.repository(c.name)
		if first := repository.Get("doc"); first != nil {
			r.Diags.Warnf("no-effect", c.name.Pos(),
				"%s already has a doc entry at %s; this one is ignored", c.name.Text, first.Pos())
			continue
		}

		repository.Add("doc", c.section)
		sections = append(sections, c.section)
	}
	return sections
}

// checkoutNames returns the list of repositories in a rosinstall file.
func checkoutNames(r doc.Reader, root *doc.Node) *doc.Node {
	names := root.New(doc.List)
	for _, c := range readRosinstall(r, root) {
		names.Append(c.name)
	}
	return names
}

// checkout is an item of a rosinstall file, as the section of a repository.
type checkout struct {
	name    *doc.Node
	section *doc.Node
}

func readRosinstall(r doc.Reader, root *doc.Node) []checkout {
	var checkouts []checkout
	for _, item := range r.Value(root).Items() {
		for vcs, body := range item.Pairs {
			isLocalFolder := vcs.Text() == "other" || vcs.Text() == "setup-file"
			if isLocalFolder {
				continue
			}
			if c, ok := readCheckout(vcs.Node(), body.Section()); ok {
				checkouts = append(checkouts, c)
			}
		}
	}
	return checkouts
}

func readCheckout(vcs *doc.Node, s *doc.Section) (checkout, bool) {
	localName := s.Require("local-name")
	uri := s.Require("uri")
	version := s.Get("version")
	s.Done()
	if !localName.Set() || !uri.Set() {
		return checkout{}, false
	}

	section := vcs.New(doc.Mapping)
	section.Add("type", vcs)
	section.Add("url", uri.Node())
	section.Add("version", version.Node())

	name := localName.Node().NewText(path.Base(localName.Text()))
	return checkout{name: name, section: section}, true
}
