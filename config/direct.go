package config

import (
	"strings"

	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// readDirectURLs reads the setting direct_urls, and returns its addresses by [ControllerKey].
func readDirectURLs(v doc.Value) map[string]string {
	var direct map[string]string
	for key, value := range v.Pairs {
		controller := ControllerKey(key.URL())
		address := strings.TrimRight(value.URL(), "/")

		// Neither is shown, as it may hold a secret.
		switch {
		case !plainPrefix.MatchString(controller):
			key.Errorf("direct_urls: a key must be a controller's http or https URL, as in jenkins_url")
		case !plainPrefix.MatchString(address):
			value.Errorf("direct_urls: a value must be an http or https URL without a user or a query, " +
				"such as http://127.0.0.1:8080")
		case direct[controller] != "":
			key.Errorf("direct_urls: %s is given twice", controller)
		case direct == nil:
			direct = map[string]string{controller: address}
		default:
			direct[controller] = address
		}
	}
	return direct
}
