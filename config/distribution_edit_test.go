package config_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rosfarm/rosfarm/config"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func releaseOf(pkg, version string) *config.ReleaseEntry {
	return &config.ReleaseEntry{
		URL: "u", Version: version, Packages: []string{pkg}, Tags: map[string]string{"release": "r/{version}"},
	}
}

// editedFile marks the lines that an edit removes with -, and those that it adds with +.
const editedFile = ` %YAML 1.1
 # Before the document.
 ---
 # At the top.
 type: distribution # beside a value
 tags: [own]
 
 repositories:
   # Above a.
   a: # beside a key
     release:
       tags:
         release: r/{version}
       url: u
       # Above the version.
-      version: 1.0.0-1 # held back
+      version: 1.0.0-2 # held back
     status_description: |
       Two
 
       paragraphs.
+  b_own:
+    release:
+      packages:
+        - b
+      tags:
+        release: r/{version}
+      url: u
+      version: 2.0.0-1
 
   # Above c.
   c:
-    release: {url: u}
     status: developed
-  d:
-    release: {url: u}
+  "on":
+    release:
+      tags:
+        release: r/{version}
+      url: u
+      version: 3.0.0-1
 # At the end.
`

func TestEditReleasesChangesNothingElse(t *testing.T) {
	var before, after string
	for line := range strings.Lines(editedFile) {
		if line[0] != '+' {
			before += line[1:]
		}
		if line[0] != '-' {
			after += line[1:]
		}
	}
	edits := map[string]*config.ReleaseEntry{
		"a":     releaseOf("a", "1.0.0-2"),
		"b_own": releaseOf("b", "2.0.0-1"),
		"c":     nil,
		"d":     nil,
		"on":    releaseOf("on", "3.0.0-1"),
	}

	for _, lineEnd := range []string{"\n", "\r\n"} {
		got := ft.Must(config.EditReleases([]byte(strings.ReplaceAll(before, "\n", lineEnd)), edits))(t)
		if diff := cmp.Diff(strings.ReplaceAll(after, "\n", lineEnd), string(got)); diff != "" {
			t.Errorf("-want +got:\n%s", diff)
		}
	}
}

func TestEditReleasesKeepsTheCommentsAroundAnEmptyList(t *testing.T) {
	for _, file := range []string{
		"repositories: {} # kept\n",
		"repositories: # kept\n",
		"repositories:\n  # kept\n",
		"repositories: {}\n# kept\n",
		"repositories: {z: {status: developed}} # kept\n",
		"repositories:\n  a:\n    # kept\n",
		"\ufeff# kept\ntype: distribution\n",
		"repositories:\n  y:\n    release: {url: u}\n# kept\n",
	} {
		edits := map[string]*config.ReleaseEntry{"a": releaseOf("a", "1.0.0-1"), "y": nil}
		got := ft.Must(config.EditReleases([]byte(file), edits))(t)
		ft.Contains(t, string(got), "# kept", "version: 1.0.0-1")
	}
}

func TestEditReleasesRefusesWhatIsShared(t *testing.T) {
	const file = "repositories:\n  a: &both {}\n  b: *both\n"
	_, err := config.EditReleases([]byte(file), map[string]*config.ReleaseEntry{"b": nil})
	ft.Contains(t, err, "b cannot be edited")
}
