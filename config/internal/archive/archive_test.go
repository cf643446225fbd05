package archive_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/rosfarm/rosfarm/config/internal/archive"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

const manifestPath = "a-1.0.0/package.xml"

// read returns a file's content, or the text of the error.
func read(t *testing.T, url, name string) string {
	opened, err := archive.Open(t.Context(), url, []string{name}, 100)
	if err != nil {
		return err.Error()
	}
	defer opened.Close()

	content, err := opened.ReadFile(t.Context(), name)
	if err != nil {
		return err.Error()
	}
	return string(content)
}

// pack returns the path of an archive that tar has made with the given options.
func pack(t *testing.T, files ft.Files, options ...string) string {
	ft.Need(t, "tar")
	dir := t.TempDir()
	ft.OK(t, files.WriteTo(dir))

	path := filepath.Join(t.TempDir(), "archive")
	ft.Run(t, dir, append([]string{"tar", "--create", "--file", path, "."}, options...)...)
	return path
}

func TestCompressionsAndFormats(t *testing.T) {
	ft.Need(t, "gzip", "bzip2", "xz", "zstd")
	options := []string{
		"--format=gnu", "--format=pax", "--format=v7",
		"--gzip", "--bzip2", "--xz", "--zstd", "--use-compress-program=xz --format=lzma",
	}
	for _, option := range options {
		path := pack(t, ft.Files{manifestPath: "the manifest"}, option)
		if got := read(t, "file://"+path, manifestPath); got != "the manifest" {
			t.Errorf("%s: got %q", option, got)
		}
	}
}

func TestLinksAndRepeatedMembers(t *testing.T) {
	ft.Need(t, "tar")
	dir := t.TempDir()
	ft.OK(t, ft.Files{"real/manifest.xml": "first"}.WriteTo(dir))
	ft.OK(t, os.Link(dir+"/real/manifest.xml", dir+"/hard.xml"))
	ft.OK(t, os.Symlink("manifest.xml", dir+"/real/soft.xml"))
	ft.OK(t, os.Symlink("loop.xml", dir+"/loop.xml"))
	ft.OK(t, os.Symlink(dir+"/real/manifest.xml", dir+"/outside.xml"))
	ft.Run(t, dir, "tar", "--create", "--file=a.tar", "real", "hard.xml", "loop.xml", "outside.xml")
	for _, content := range []string{"earlier", "later"} {
		ft.OK(t, ft.Files{"twice.xml": content}.WriteTo(dir))
		ft.Run(t, dir, "tar", "--append", "--file=a.tar", "twice.xml")
	}

	for name, want := range map[string]string{
		"hard.xml":      "first",
		"real/soft.xml": "first",
		"twice.xml":     "later",
		"loop.xml":      "too many links",
		"outside.xml":   "does not exist",
		"absent.xml":    "does not exist",
	} {
		ft.Contains(t, read(t, dir+"/a.tar", name), want)
	}
}

func TestBadArchives(t *testing.T) {
	whole := ft.Must(os.ReadFile(pack(t, ft.Files{manifestPath: "the manifest"}, "--gzip")))(t)
	dir := t.TempDir()
	ft.OK(t, ft.Files{
		"cut":   string(whole[:len(whole)-4]),
		"zip":   "PK\x03\x04" + strings.Repeat("x", 1000),
		"empty": "",
	}.WriteTo(dir))

	ft.Contains(t, read(t, dir+"/cut", manifestPath), "damaged or cut off")
	ft.Contains(t, read(t, dir+"/zip", manifestPath), "not a tar archive")
	ft.Contains(t, read(t, dir+"/empty", manifestPath), "not a tar archive")
}

func TestSizeLimits(t *testing.T) {
	archive.LowerLimits(t, 1<<20, 2<<20)
	large := ft.Files{manifestPath: strings.Repeat("x", 3<<20)}
	server := httptest.NewServer(http.FileServer(http.Dir(filepath.Dir(pack(t, large)))))
	defer server.Close()

	ft.Contains(t, read(t, server.URL+"/archive", manifestPath), "larger than the limit of 1 MiB")
	ft.Contains(t, read(t, pack(t, large, "--gzip"), manifestPath), "unpacks to more than the limit of 2 MiB")
}

func TestDownloadBreaksOff(t *testing.T) {
	whole := ft.Must(os.ReadFile(pack(t, ft.Files{manifestPath: "the manifest"})))(t)
	var requests atomic.Int64
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Length", fmt.Sprint(len(whole)))
		if requests.Add(1) == 1 {
			_, _ = w.Write(whole[:1000])
			return
		}
		_, _ = w.Write(whole)
	}))
	defer server.Close()

	ft.Contains(t, read(t, server.URL, manifestPath), "the manifest")
}

func TestPythonsCredentials(t *testing.T) {
	path := pack(t, ft.Files{manifestPath: "the manifest"})
	credentialsOf := func(r *http.Request) string {
		user, password, _ := r.BasicAuth()
		return fmt.Sprintf("user=%s password=%s token=%s", user, password, r.Header.Get("Private-Token"))
	}

	storage := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if got := credentialsOf(r); got != "user= password= token=" {
			t.Errorf("the redirect carried %s", got)
		}
		http.ServeFile(w, r, path)
	}))
	defer storage.Close()
	received := make(chan string, 1)
	forge := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		received <- credentialsOf(r)
		http.Redirect(w, r, storage.URL, http.StatusFound)
	}))
	defer forge.Close()

	t.Setenv("HOME", t.TempDir())
	t.Setenv("TAR_PASSWORD", "hunter2")
	for user, want := range map[string]string{
		"me": "user=me password=hunter2 token=",
		"":   "user= password= token=hunter2",
	} {
		t.Setenv("TAR_USER", user)
		ft.Contains(t, read(t, forge.URL, manifestPath), "the manifest")
		if got := <-received; got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
