package config

import (
	"context"
	"path/filepath"
	"strings"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// ReadRepos reads a .repos file of vcstool whose repositories are in git. Each has its folder
// as its name, and a source section, whose URL keeps its secrets. Beside an error, the entries
// that are in order are returned.
func ReadRepos(ctx context.Context, location string) ([]*Repository, error) {
	loc, err := fetch.Parse(location)
	if err != nil {
		return nil, err
	}
	l := newLoader(Options{})
	root := l.Read(ctx, loc, diag.Pos{})
	if root == nil {
		return nil, l.Diags.Err()
	}
	if !root.Get("repositories").Is(doc.Mapping) {
		l.Diags.Errorf(root.Pos(), `a .repos file must have the key "repositories", with an entry for each folder`)
		return nil, l.Diags.Err()
	}

	var repositories []*Repository
	for folder, body := range l.Value(root.Get("repositories")).Pairs {
		s := body.Section()
		c := Checkout{Type: s.Get("type").Or("git"), URL: s.Require("url").Text(), Version: s.Get("version").Text()}
		if written := s.Node().TextOf("url"); fetch.Redact(written) == c.URL {
			c.URL = written
		}
		// A misspelt version would give the default branch.
		s.Finish(doc.Refuse)

		switch {
		case !filepath.IsLocal(folder.Text()):
			folder.Errorf("the folder %q lies outside the workspace", folder.Text())
		case c.Type != "git":
			folder.Errorf(`%s is of type %s, and only git can be fetched; run "vcs import", and name the folder instead`,
				folder.Text(), c.Type)
		case strings.HasPrefix(c.Version, "-"):
			folder.Errorf("the version of %s, %q, is no branch, tag or commit", folder.Text(), c.Version)
		case c.URL != "":
			r := &Repository{Name: folder.Text(), Pos: folder.Pos(), Source: &SourceEntry{Checkout: c}}
			repositories = append(repositories, r)
		}
	}
	return repositories, l.Diags.Err()
}
