package config_test

import (
	"testing"

	"github.com/rosfarm/rosfarm/config"
)

func TestGitHubPage(t *testing.T) {
	for _, address := range []string{
		"https://github.com/Org/a.b.git",
		"https://github.com/Org/a.b",
		"https://github.com/Org/a.b/",
		"https://github.com/Org/a.b.git/",
		"http://www.GitHub.com/Org/a.b.git",
		"https://user:token@github.com:443/Org/a.b.git",
		"git://github.com/Org/a.b.git",
		"ssh://git@github.com/Org/a.b",
		"ssh://git@ssh.github.com:443/Org/a.b.git",
		"git+ssh://git@github.com/Org/a.b.git",
		"git@github.com:Org/a.b.git",
		"org-1@github.com:/Org/a.b",
		"github.com:Org/a.b",
	} {
		repository := config.Repository{Source: &config.SourceEntry{Checkout: config.Checkout{URL: address, Version: "main"}}}
		page, branch := config.GitHubPage(address), repository.BrowseURL()
		if page != "https://github.com/Org/a.b/" || branch != page+"tree/main" {
			t.Errorf("%s has the pages %q and %q", address, page, branch)
		}
	}

	for _, address := range []string{
		"https://gitlab.com/Org/a.git",
		"https://github.com.example.org/Org/a.git",
		"https://github.com@example.org/Org/a.git",
		"https://example.org/github.com/Org/a.git",
		"git@notgithub.com:Org/a.git",
		"https://github.com/Org",
		"https://github.com/Org/a/trunk",
		"github.com/Org/a",
	} {
		if page := config.GitHubPage(address); page != "" {
			t.Errorf("%s has the page %s", address, page)
		}
	}
}
