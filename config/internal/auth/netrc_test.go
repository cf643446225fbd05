package auth_test

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config/internal/auth"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// useNetrc writes a netrc file in which HOST stands for the test servers' host.
func useNetrc(t *testing.T, content string) string {
	path := filepath.Join(t.TempDir(), "netrc")
	content = strings.ReplaceAll(content, "HOST", "127.0.0.1")
	ft.OK(t, os.WriteFile(path, []byte(content), 0o600))
	t.Setenv("NETRC", path)
	return path
}

// echoCredentials starts a server that answers with "user:password", and returns its URL.
func echoCredentials(t *testing.T) string {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		user, password, _ := r.BasicAuth()
		fmt.Fprintf(w, "%s:%s", user, password)
	}))
	t.Cleanup(server.Close)
	return server.URL
}

func get(t *testing.T, url string) string {
	client := http.Client{Transport: auth.Transport{Base: http.DefaultTransport}}
	resp, err := client.Get(url)
	ft.OK(t, err)
	defer resp.Body.Close()
	return string(ft.Must(io.ReadAll(resp.Body))(t))
}

func TestNetrcAsCurlReadsIt(t *testing.T) {
	ft.Need(t, "curl")
	server := echoCredentials(t)
	tests := []struct{ name, netrc, want string }{
		{name: "one line", netrc: "machine HOST login me password pw\n", want: "me:pw"},
		{name: "a word a line", netrc: "machine\nHOST\n\tpassword\npw\n\n login me\n", want: "me:pw"},
		{name: "Windows lines", netrc: "machine HOST\r\nlogin me\r\npassword pw\r\n", want: "me:pw"},
		{name: "capitals", netrc: "MACHINE HOST Login me PASSWORD pw\n", want: "me:pw"},
		{name: "unknown words", netrc: "machine HOST port 80 login me protocol http password pw\n", want: "me:pw"},
		{name: "account", netrc: "machine HOST login me account a password pw\n", want: "me:pw"},
		{name: "default last", netrc: "machine HOST login me password pw\ndefault login x password y\n", want: "me:pw"},
		{name: "default first", netrc: "default\nmachine HOST login me password pw\n", want: "me:pw"},
		{name: "quotes", netrc: `machine HOST login "m e" password "a \"b\" \\ #c\t"` + "\n", want: "m e:a \"b\" \\ #c\t"},
		{name: "signs in a word", netrc: `machine HOST login me password a#b"c\d` + "\n", want: `me:a#b"c\d`},
		{name: "keyword as value", netrc: "machine HOST login default password machine\n", want: "default:machine"},
		{name: "another host", netrc: "machine example.org login me password pw\n", want: ":"},
		{
			name:  "comments",
			netrc: "# machine HOST login x password \"y\nmachine HOST # login z\n login me password pw\n",
			want:  "me:pw",
		},
		{
			name:  "macro",
			netrc: "macdef init\nmachine HOST login x password y\nput \"a\n\nmachine HOST login me password pw\n",
			want:  "me:pw",
		},
		{
			name:  "first entry wins",
			netrc: "machine HOST login me password pw\nmachine HOST login x password y\n",
			want:  "me:pw",
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			path := useNetrc(t, test.netrc)
			ft.OK(t, auth.CheckNetrc())
			if got := get(t, server); got != test.want {
				t.Errorf("we send %q, want %q", got, test.want)
			}
			curl := ft.Run(t, ".", "curl", "--disable", "--silent", "--noproxy", "*", "--netrc-file", path, server)
			if curl != test.want {
				t.Errorf("curl sends %q, want %q", curl, test.want)
			}
		})
	}
}

func TestUserInURLChoosesTheEntry(t *testing.T) {
	useNetrc(t, "machine HOST login me password mine\nmachine HOST login you password yours\n")
	url := strings.Replace(echoCredentials(t), "//", "//you@", 1)
	ft.Contains(t, get(t, url), "you:yours")
}

func TestDefaultEntryIsSentToNoHost(t *testing.T) {
	server := echoCredentials(t)
	const fallback = "default login anonymous password guest\n"

	useNetrc(t, fallback+"machine HOST login me password pw\n")
	ft.Contains(t, get(t, server), "me:pw")

	useNetrc(t, "machine HOST\n"+fallback)
	if got := get(t, server); got != ":" {
		t.Errorf("we send %q", got)
	}
	ft.Contains(t, auth.Advice("127.0.0.1"), "default entry is sent to no host")
}

func TestBrokenNetrcIsReportedWithoutItsContent(t *testing.T) {
	for content, want := range map[string]string{
		"machine HOST\nlogin me password \"SECRET\n": "netrc:2 cannot be parsed: a quote is not closed",
		"machine HOST password SECRET login":         `its last "login" has no value`,
	} {
		useNetrc(t, content)
		advice := auth.Advice("127.0.0.1")
		ft.Contains(t, advice, want)
		if strings.Contains(advice, "SECRET") {
			t.Errorf("the secret is in %q", advice)
		}
	}
}
