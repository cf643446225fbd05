package config

import (
	"regexp"
	"strings"
)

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
	page := GitHubPage(c.URL)
	if page == "" || c.Version == "" {
		return c.URL
	}
	return page + "tree/" + c.Version
}

// gitHubAddress matches what git takes for a repository on GitHub, as a URL or in the short form
// of scp. It captures OWNER/NAME.
var gitHubAddress = regexp.MustCompile(`^(?i:` +
	`(?:https?|git|ssh|git\+ssh|ssh\+git)://(?:[^/]*@)?(?:www\.|ssh\.)?github\.com(?::\d*)?/+|` +
	`(?:[^/:]*@)?(?:www\.|ssh\.)?github\.com:/*` +
	`)([^/?#]+/[^/?#]+)/*$`)

// GitHubPage returns the web page of a repository on GitHub, such as "https://github.com/ros2/rclcpp/",
// however its address is spelled. It returns "" for any other address.
func GitHubPage(address string) string {
	match := gitHubAddress.FindStringSubmatch(address)
	if match == nil {
		return ""
	}
	return "https://github.com/" + strings.TrimSuffix(match[1], ".git") + "/"
}
