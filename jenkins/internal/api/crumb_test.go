package api

import (
	"net/http"
	"testing"
)

func TestWhichRedirectsAreVetoes(t *testing.T) {
	for _, c := range []struct {
		path, location string
		veto           bool
	}{
		{path: "/job/a/build", location: ".", veto: true},
		{path: "/job/a%20b/buildWithParameters?force=true", location: "http://inner/ci/job/a%20b/", veto: true},
		{path: "/job/a/build", location: "https://example.org/job/a/build"},
		{path: "/job/a/build", location: "/login?from=/job/a/"},
		{path: "/job/a/build", location: ""},
		{path: "/job/a/config.xml", location: "."},
	} {
		r := reply{status: http.StatusFound, header: http.Header{"Location": {c.location}}}
		if got := isVeto(c.path, r); got != c.veto {
			t.Errorf("%s to %q: got %t", c.path, c.location, got)
		}
	}
}
