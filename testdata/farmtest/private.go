package farmtest

import (
	"encoding/base64"
	"io/fs"
	"net/http"
	"os"
	"strings"
	"testing"
)

// secretWord is a part of each Password that no quoting or URL-encoding changes.
const secretWord = "Kx7marmot9Qz"

// Password returns a user's password, which holds whatever is awkward in a shell, a URL or a netrc file.
func Password(user string) string { return `$x 'p"@:/\%41&+*` + secretWord + "#é" + user }

// SecretForms returns texts of which one is in any copy of a Password, be it quoted, URL-encoded or in base64.
func SecretForms() []string {
	forms := []string{secretWord}
	// base64 encodes three bytes at a time, and a group may start at any of the word's.
	for start := range 3 {
		forms = append(forms, base64.StdEncoding.EncodeToString([]byte(secretWord[start:start+9])))
	}
	return forms
}

// NoSecret fails the test if a text holds a Password in any form.
func NoSecret(t testing.TB, what, text string) {
	t.Helper()
	for _, form := range SecretForms() {
		if strings.Contains(text, form) {
			t.Errorf("%s holds the password (%s)", what, form)
		}
	}
}

// Protect lets only a user with its Password through to a handler.
func Protect(user string, handler http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		name, password, _ := r.BasicAuth()
		if name != user || password != Password(user) {
			w.Header().Set("WWW-Authenticate", `Basic realm="private"`)
			http.Error(w, "who are you?", http.StatusUnauthorized)
			return
		}
		handler.ServeHTTP(w, r)
	})
}

// ReadFiles returns the files below a folder.
func ReadFiles(t testing.TB, dir string) Files {
	t.Helper()
	tree := os.DirFS(dir)

	files := Files{}
	OK(t, fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := fs.ReadFile(tree, name)
		files[name] = string(content)
		return err
	}))
	return files
}

// PrivateFarm returns the full farm with a credential for most of its hosts.
func PrivateFarm(t testing.TB) Files {
	t.Helper()
	return ReadFiles(t, Path("testdata/farms/full")).Edit("index.yaml", "\nrosfarm:\n", `
git_credentials: {'https://github.com/example/robot\.git': checkout <key>}
rosfarm:
  credentials:
    http://repo.example.org/ubuntu: apt
    https://github.com/example: github
    https://config.example.org/index.yaml: config
    https://git.example.org/Site.git: site
    https://hg.example.org: hg
    https://svn.example.org: svn
`)
}
