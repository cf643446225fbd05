package config

import "strings"

// BrowseURL returns where people find the repository's code: its source entry, or else
// its doc entry, or else its release. On GitHub that is the web page of the entry's branch.
func (r *Repository) BrowseURL() string {
	switch {
	case r.Source != nil:
		return r.Source.browseURL()
	case r.Doc != nil:
		return r.Doc.browseURL()
	case r.Release != nil:
		return r.Release.URL
	default:
		return ""
	}
}

func (c Checkout) browseURL() string {
	page, isClone := strings.CutSuffix(c.URL, ".git")
	if !isClone || c.Version == "" || !strings.HasPrefix(page, "https://github.com/") {
		return c.URL
	}
	return page + "/tree/" + c.Version
}
