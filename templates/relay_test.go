package templates_test

import (
	"encoding/pem"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/planner"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// signedIn runs shell as a step of a job that has the password of the user "ci" for one URL.
type signedIn struct {
	url, home string
	env       []string
}

func signIn(t *testing.T, url string) *signedIn {
	ft.Need(t, "curl", "git", ft.Python)
	home := t.TempDir()
	return &signedIn{url: url, home: home, env: []string{
		"PATH=/usr/bin:/bin",
		"HOME=" + home,
		"GIT_TERMINAL_PROMPT=0",
		"ROSFARM_USER_1=ci",
		"ROSFARM_PASSWORD_1=" + ft.Password("ci"),
	}}
}

// run returns what the step prints, and its trace. Neither may hold the password.
// In the step, "container" runs a command that lacks the job's variables, and
// "get URL [OPTION...]" prints what the relay answers.
func (s *signedIn) run(t *testing.T, step string) (out, trace string, err error) {
	t.Helper()
	credentials := config.Credentials{{URL: s.url, Number: 1}}
	passwords := planner.Passwords{Bound: credentials, Relayed: credentials, Cloned: []string{s.url}}
	const functions = `
container() { env -i PATH="$PATH" GIT_CONFIG_PARAMETERS="$git_settings" "$@"; }
get() {
  url=$(echo "$1" | through_relay)
  shift
  container curl --silent --path-as-is --write-out '%{http_code}\n' "$@" "$url"
}
`
	var stderr strings.Builder
	cmd := exec.Command("sh", "-xec", ft.Must(renderer(t).SignIn(nil, passwords))(t)+functions+step)
	cmd.Dir = s.home
	cmd.Env = s.env
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()

	ft.NoSecret(t, "the output", string(stdout)+stderr.String())
	return string(stdout), stderr.String(), err
}

func (s *signedIn) want(t *testing.T, step, want string) (trace string) {
	t.Helper()
	out, trace, err := s.run(t, step)
	if err != nil || out != want {
		t.Errorf("%s\ngave %q and %v, want %q\n%s", step, out, err, want, trace)
	}
	return trace
}

func serve(t *testing.T, handler http.Handler) string {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server.URL
}

// sayWho answers with the request's user and path.
func sayWho(w http.ResponseWriter, r *http.Request) {
	user, _, _ := r.BasicAuth()
	_, _ = fmt.Fprintf(w, "[%s] %s ", user, r.URL.RequestURI())
}

func TestRelayAddsThePasswordBelowItsURLOnly(t *testing.T) {
	ft.Long(t)
	other := serve(t, http.HandlerFunc(sayWho))
	url := serve(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch r.URL.Path {
		case "/team/moved":
			http.Redirect(w, r, "new", http.StatusFound)
		case "/team/away":
			http.Redirect(w, r, other+"/team/a", http.StatusFound)
		case "/team/new":
			ft.Protect("ci", http.HandlerFunc(sayWho)).ServeHTTP(w, r)
		case "/team/echo":
			http.Error(w, r.Header.Get("Authorization"), http.StatusInternalServerError)
		default:
			sayWho(w, r)
		}
	}))
	s := signIn(t, url+"/team")

	for request, want := range map[string]string{
		url + "/team/new?a=%2B":                             "[ci] /team/new?a=%2B 200",
		strings.Replace(url, "//", "//me@", 1) + "/team//a": "[ci] /team/a 200",
		url + "/team/moved --location":                      "[ci] /team/new 200",
		url + "/team/away --location":                       "[] /team/a 200",
		url + "/teams/a":                                    "[] /teams/a 200",
		url + "/team/../a":                                  "[] /a 200",
		url + "/team/%2e%2e/a":                              "[] /team/%2e%2e/a 200",
		other + "/team/a":                                   "[] /team/a 200",
		url + "/team/echo":                                  "500",
		url + "/team/a -o page --data a=b":                  "405",
		url + "/team/git-upload-pack -o page --data a=b":    "405",
		url + "/team/a -o page --request DELETE":            "501",
	} {
		s.want(t, "get "+request, want+"\n")
	}
}

func TestRelayChecksCertificates(t *testing.T) {
	server := httptest.NewTLSServer(ft.Protect("ci", http.HandlerFunc(sayWho)))
	defer server.Close()
	s := signIn(t, server.URL)

	trace := s.want(t, "get "+server.URL+"/a || true", "000\n")
	ft.Contains(t, trace, "The relay failed on "+server.URL+"/a", "CERTIFICATE_VERIFY_FAILED")

	certificate := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate().Raw})
	ft.OK(t, ft.Files{"ca.pem": string(certificate)}.WriteTo(s.home))
	s.env = append(s.env, "SSL_CERT_FILE=ca.pem")
	s.want(t, "get "+server.URL+"/a", "[ci] /a 200\n")
}

func TestRelayLeadsAnIndexToItsFiles(t *testing.T) {
	const index = "cache: 'https://example.org/cache.yaml.gz'\nurl: https://example.org/a.yaml.git\n"
	url := serve(t, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, index) }))

	signIn(t, url).want(t, "get "+url+`/index.yaml | sed "s#$relay#RELAY#"`,
		"cache: 'RELAY/https/example.org/cache.yaml.gz'\nurl: https://example.org/a.yaml.git\n200\n")
}

func TestRelayDoesNotCompleteAFileThatBreaksOff(t *testing.T) {
	url := serve(t, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Length", "100")
		_, _ = io.WriteString(w, "start ")
	}))
	signIn(t, url).want(t, "get "+url+"/a.deb || echo broken", "start 200\nbroken\n")
}

func TestWrongOrMissingPassword(t *testing.T) {
	url := serve(t, ft.Protect("other", http.HandlerFunc(sayWho)))
	s := signIn(t, url+"/team")

	trace := s.want(t, "get "+url+"/team/a; get "+url+"/b", "403\n403\n")
	ft.Contains(t, trace, url+"/team/a refused its Jenkins credential", url+"/b refused a request without a password")

	s.env = s.env[:len(s.env)-1]
	_, trace, err := s.run(t, "true")
	if err == nil {
		t.Error("the step ran without its password")
	}
	ft.Contains(t, trace, "\nROSFARM_PASSWORD_1 must hold the password for "+url+"/team.")
}

func TestContainersCloneAndOnlyTheAgentPushes(t *testing.T) {
	root := t.TempDir()
	repository := filepath.Join(root, "team/a.git")
	ft.Files{"file": "private\n"}.Commit(t, repository)
	ft.Git(t, repository, "config", "http.receivepack", "true")
	url := ft.ServeGit(t, root, ft.Password("ci")).URL + "/team"
	s := signIn(t, url)

	s.want(t, `container git clone --quiet --depth 1 `+url+`/a.git inside
		cat inside/file
		container git -C inside push --quiet origin HEAD:refs/heads/inside || echo refused
		git config --global credential.helper store
		git clone --quiet `+url+`/a.git outside
		git -C outside push --quiet origin HEAD:refs/heads/outside
		git ls-remote --heads `+url+`/a.git | cut -d / -f 3`,
		"private\nrefused\nmain\noutside\n")

	for name, content := range ft.ReadFiles(t, s.home) {
		ft.NoSecret(t, name, content)
	}
}

// The relay shares the step's output, so run returns only when it has ended.
func TestRelayEndsWithAStepThatIsKilled(t *testing.T) {
	out, _, err := signIn(t, "http://127.0.0.1:1").run(t, `echo "$relay"; kill -9 $$`)
	ft.Contains(t, out, "http://127.0.0.1:28")
	ft.Contains(t, err, "killed")
}
