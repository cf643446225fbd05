package fetch_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config/fetch"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestReferencesInheritTheQuery(t *testing.T) {
	index := ft.Must(fetch.Parse("https://example.org/farm/index.yaml?ref=main&a=1"))(t)
	for ref, want := range map[string]string{
		"jazzy/distribution.yaml":    "https://example.org/farm/jazzy/distribution.yaml?ref=main&a=1",
		"../cache.yaml":              "https://example.org/cache.yaml?ref=main&a=1",
		"/cache.yaml":                "https://example.org/cache.yaml?ref=main&a=1",
		"//example.org/cache.yaml":   "https://example.org/cache.yaml?ref=main&a=1",
		"cache.yaml?ref=other":       "https://example.org/farm/cache.yaml?ref=other",
		"//example.com/cache.yaml":   "https://example.com/cache.yaml",
		"//example.org:8/cache.yaml": "https://example.org:8/cache.yaml",
		"https://example.org/a.yaml": "https://example.org/a.yaml",
	} {
		if got := ft.Must(index.Resolve(ref))(t).URL(); got != want {
			t.Errorf("%s: got %s, want %s", ref, got, want)
		}
	}
}

func TestMessagesShowNoQueryValueButRef(t *testing.T) {
	loc := ft.Must(fetch.Parse("https://me:pw@example.org/index.yaml?ref=main&code=SECRET"))(t)
	if want := "https://example.org/index.yaml?ref=main&code=REDACTED"; loc.String() != want {
		t.Errorf("got %s, want %s", loc, want)
	}
}

func TestErrorsQuoteNothingOfAReply(t *testing.T) {
	const page = "\r\n\r\n<!DOCTYPE html>\n<html>QUOTED</html>"
	for reply, want := range map[string]string{
		"HTTP/1.0 200 OK" + page:                        "the server sent a web page",
		"HTTP/1.0 404 QUOTED" + page:                    "HTTP 404 Not Found",
		"HTTP/1.0 403 QUOTED" + page:                    "access refused",
		"HTTP/1.0 429 No\r\nRetry-After: 3600" + page:   "asks to try again in 1h0m0s",
		"HTTP/1.0 302 No\r\nLocation: ://QUOTED" + page: "not valid HTTP",
		"QUOTED\x00\x01\r\n":                            "not valid HTTP",
	} {
		t.Run(want, func(t *testing.T) {
			t.Parallel()
			server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
				conn, _, err := http.NewResponseController(w).Hijack()
				if err != nil {
					t.Error(err)
					return
				}
				defer conn.Close()
				fmt.Fprint(conn, reply)
			}))
			defer server.Close()

			loc := ft.Must(fetch.Parse(server.URL + "/index.yaml?code=QUOTED"))(t)
			_, err := fetch.New().Read(t.Context(), loc)
			ft.Contains(t, err, want)
			if strings.Contains(fmt.Sprint(err), "QUOTED") {
				t.Errorf("the reply or the query is in %q", err)
			}
		})
	}
}
