package gitrepo_test

import (
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config/internal/gitrepo"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// go-git lists the first repository, and git the second.
func TestTipIsTheCommitThatGitFinds(t *testing.T) {
	isolate(t)
	root := t.TempDir()
	server := ft.ServeGit(t, root, "")

	for _, format := range []string{"sha1", "sha256"} {
		dir := root + "/" + format
		makeRepository(t, dir, "--object-format="+format)
		ft.Git(t, dir, "tag", "--annotate", "--message=tag", "annotated")

		for _, rev := range []string{"HEAD", "heads/main", "v1", "annotated"} {
			want := strings.TrimSpace(ft.Git(t, dir, "rev-parse", rev+"^{commit}"))
			got, err := gitrepo.Tip(t.Context(), server.URL+"/"+format, []string{"nonesuch", rev})
			if got != want || err != nil {
				t.Errorf("%s of %s is %q, %v; want %s", rev, format, got, err, want)
			}
		}
	}
}
