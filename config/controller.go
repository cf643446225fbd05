package config

import (
	"net/url"
	"slices"
	"strings"
)

var defaultPorts = map[string]string{"http": ":80", "https": ":443"}

// ControllerKey returns a text that is the same for all spellings of a
// controller's URL: with or without a last slash, a default port or a user, and
// whatever the case of the host.
func ControllerKey(address string) string {
	location, err := url.Parse(address)
	if err != nil || location.Host == "" {
		return address
	}
	host := strings.TrimSuffix(strings.ToLower(location.Host), defaultPorts[location.Scheme])
	return location.Scheme + "://" + host + strings.TrimRight(location.Path, "/")
}

// Controllers returns the URLs of the controllers that the farm's files name, the index's own first.
func (f *Farm) Controllers() []string {
	urls := []string{f.JenkinsURL}
	for _, b := range f.AllBuilds() {
		if !slices.Contains(urls, b.JenkinsURL) {
			urls = append(urls, b.JenkinsURL)
		}
	}
	return urls
}

// ControllerAt returns the farm's own spelling of a controller's URL, or "" if
// its files do not name that controller.
func (f *Farm) ControllerAt(address string) string {
	for _, named := range f.Controllers() {
		if ControllerKey(named) == ControllerKey(address) {
			return named
		}
	}
	return ""
}

// unifyControllers gives each controller one spelling. With two it would count as
// two controllers, on each of which the other's jobs are obsolete.
func unifyControllers(farm *Farm) {
	for _, b := range farm.AllBuilds() {
		b.JenkinsURL = farm.ControllerAt(b.JenkinsURL)
	}
}
