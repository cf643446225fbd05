// Package cache builds and checks a distribution's cache of manifests, in
// rosdistro's version 2 format.
//
// A cache embeds the distribution that it was built from, so comparing the two
// shows which releases changed, and only those are fetched again. Its bytes
// depend on nothing but the distribution and the manifests: an update gives what
// a clean build would.
//
// A cache may also hold the manifests of source repositories, each at one commit.
// They stay until their entry changes, and [Options.Source] refreshes them.
//
// The distribution must have been loaded with [config.Options.KeepSources].
package cache

import (
	"errors"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// locate returns the cache that from names, or else the one that the index names, which may be nil.
func locate(d *config.Distribution, from string) (*fetch.Location, error) {
	if d.Contents == nil || d.Files[0].Source == nil {
		return nil, errors.New("the distribution was not loaded with its sources")
	}
	if from == "" {
		return d.CacheLocation, nil
	}

	loc, err := fetch.Parse(from)
	if err != nil {
		return nil, err
	}
	return &loc, nil
}

// sources returns a distribution's files as they were written, secrets included.
func sources(d *config.Distribution) []*doc.Node {
	files := make([]*doc.Node, len(d.Files))
	for i, file := range d.Files {
		files[i] = file.Source
	}
	return files
}

// entries maps the names of repositories to their entries in distribution files.
type entries map[string]*doc.Node

// entriesIn takes each repository's entry from the last file that has one.
func entriesIn(files []*doc.Node) entries {
	found := entries{}
	for _, file := range files {
		for name, entry := range file.Get("repositories").Pairs {
			found[name.Text] = entry
		}
	}
	return found
}

// release returns a repository's release section, or nil.
func (e entries) release(repository string) *doc.Node {
	return e[repository].Get("release")
}

// version returns a repository's release version, or "".
func (e entries) version(repository string) string {
	return e.release(repository).TextOf("version")
}
