package jenkins

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// In these tests, the word "private" stands in everything that no error may show.
const privatePage = "<html><body>private</body></html>"

// expectDiscreet checks that a message has the wanted text and nothing private.
func expectDiscreet(t *testing.T, message any, want string) {
	t.Helper()
	ft.Contains(t, message, want)
	if text := fmt.Sprint(message); strings.Contains(text, "private") {
		t.Errorf("something private is shown: %q", text)
	}
}

func withBody(status int, body string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(status)
		fmt.Fprint(w, body)
	}
}

func withHeader(status int, name, value string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set(name, value)
		w.WriteHeader(status)
	}
}

// withRawBytes answers with bytes that need not be HTTP.
func withRawBytes(t *testing.T, raw string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		_, _ = io.Copy(io.Discard, r.Body) // closing with unread data would reset the connection
		conn, _, err := http.NewResponseController(w).Hijack()
		if err != nil {
			t.Error(err)
			return
		}
		defer conn.Close()
		fmt.Fprint(conn, raw)
	}
}

// onWrites answers reads as an empty controller would, and gives the writes to a handler.
func onWrites(handler http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		switch {
		case r.Method == http.MethodPost:
			handler(w, r)
		case r.URL.Path == "/api/json":
			fmt.Fprint(w, `{"jobs": []}`)
		default:
			http.NotFound(w, r)
		}
	}
}

func TestStrangeReplies(t *testing.T) {
	const notHTTP = "no valid HTTP reply came"
	tests := map[string]struct {
		handler http.HandlerFunc
		want    string
	}{
		"JSON without jobs": {
			handler: withBody(http.StatusOK, "{}"),
			want:    "has no list of jobs",
		},
		"JSON that is cut short": {
			handler: withBody(http.StatusOK, `{"jobs": [{"name": "private`),
			want:    "is not Jenkins' JSON",
		},
		"a page in place of JSON": {
			handler: withBody(http.StatusOK, privatePage),
			want:    "is not Jenkins' JSON",
		},
		"a proxy's error page": {
			handler: withBody(http.StatusBadGateway, privatePage),
			want:    "HTTP 502 Bad Gateway",
		},
		"an error page for a write": {
			handler: onWrites(withBody(http.StatusInternalServerError, privatePage)),
			want:    "HTTP 500 Internal Server Error",
		},
		"a write redirected to a login page": {
			handler: onWrites(withHeader(http.StatusFound, "Location", "/login")),
			want:    "redirects are not followed",
		},
		"a redirect with secrets": {
			handler: withHeader(http.StatusFound, "Location",
				"http://me:private@127.0.0.1:1/sso;jsessionid=private?state=private#private"),
			want: "if the controller is at http://127.0.0.1:1/sso, correct its URL",
		},
		"a redirect to no URL": {
			handler: withHeader(http.StatusFound, "Location", "/%zz?state=private"),
			want:    notHTTP,
		},
		"the password in X-Error": {
			handler: withHeader(http.StatusBadRequest, "X-Error", "bad private-password"),
			want:    "bad REDACTED",
		},
		"Jenkins' own words in X-Error": {
			handler: withHeader(http.StatusBadRequest, "X-Error", "‘<’ is an unsafe character"),
			want:    "HTTP 400 Bad Request: ‘<’ is an unsafe character",
		},
		"a query in X-Error": {
			handler: withHeader(http.StatusBadRequest, "X-Error", "see /help?id=private for more"),
			want:    "see /help for more",
		},
		"a page in X-Error": {
			handler: withHeader(http.StatusBadRequest, "X-Error", privatePage),
			want:    "HTTP 400 Bad Request",
		},
		"a control character in X-Error": {
			handler: withHeader(http.StatusBadRequest, "X-Error", "\u009bprivate"),
			want:    "HTTP 400 Bad Request",
		},
		"a page in place of a permission": {
			handler: withHeader(http.StatusForbidden, "X-Required-Permission", privatePage),
			want:    "HTTP 403 Forbidden",
		},
		"a page without HTTP": {
			handler: withRawBytes(t, privatePage+"\n"),
			want:    notHTTP,
		},
		"another protocol": {
			handler: withRawBytes(t, "\x00\xffprivate\r\n"),
			want:    notHTTP,
		},
		"a page among the headers": {
			handler: withRawBytes(t, "HTTP/1.1 200 OK\r\n"+privatePage+"\r\n\r\n"),
			want:    notHTTP,
		},
		"a page after the body": {
			handler: withRawBytes(t, "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n"+privatePage+"\r\n\r\n"),
			want:    notHTTP,
		},
		"no HTTP for a write": {
			handler: onWrites(withRawBytes(t, privatePage+"\n")),
			want:    notHTTP,
		},
	}

	plan := ft.Small("a", "").Plan(t)
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			server := httptest.NewServer(test.handler)
			defer server.Close()
			address := "http://me:private-password@" + server.Listener.Addr().String() + "?key=private"

			err := connectTo(t, address, Credentials{}).tryApply(t.Context(), plan, Options{})

			expectDiscreet(t, err, test.want)
		})
	}
}

func TestBrokenConnectionIsNamed(t *testing.T) {
	server := httptest.NewServer(withRawBytes(t, ""))
	defer server.Close()

	_, err := connectTo(t, server.URL, Credentials{}).wire.Get(t.Context(), "/?key=private")

	expectDiscreet(t, err, "EOF")
}

func TestPageInPlaceOfConfigIsNotQuoted(t *testing.T) {
	c := newDouble(t, jenkinstest.Options{})
	farm := ft.Small("a", "")
	c.apply(farm, Options{})

	// The same controller, behind something that answers for its config.xml.
	proxy := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if strings.HasSuffix(r.URL.Path, "/config.xml") {
			fmt.Fprint(w, "<html>\n<private></html>")
			return
		}
		c.double.HTTP.Config.Handler.ServeHTTP(w, r)
	}))
	defer proxy.Close()

	comparison := connectTo(t, proxy.URL, Credentials{}).compare(farm, builds, Options{Verify: true})

	const want = "cannot be verified: its config.xml is not XML: syntax error on line 2"
	expectDiscreet(t, comparison.Changes[0].Reason, want)
}

func TestAddressIsShownWithoutSecrets(t *testing.T) {
	for _, password := range []string{"ab/private", "12/private", "12?private", "12#private"} {
		_, err := NewClient("http://me:"+password+"@example.org", ClientOptions{})
		expectDiscreet(t, err, "seems to hold a password")
	}

	_, err := NewClient("http://example.org:8080/ci@2", ClientOptions{})
	ft.OK(t, err)

	setCredentials(t, "[DEFAULT]\nusername = me\n")
	_, err = FindCredentials("http://me:private@example.org/ci?key=private")
	expectDiscreet(t, err, "needs both a username and a password for http://example.org/ci")
}
