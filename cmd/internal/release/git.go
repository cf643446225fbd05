package release

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/planner/phrase"
)

// hookVariables would lead git to the repository from whose hook rosfarm was started.
var hookVariables = []string{"GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR", "GIT_OBJECT_DIRECTORY"}

// runGit returns what git prints. git neither asks for a password nor refreshes an index.
func runGit(ctx context.Context, dir, input string, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, "git", args...)
	cmd.Dir = dir
	cmd.Stdin = strings.NewReader(input)
	cmd.WaitDelay = time.Second
	cmd.Env = slices.DeleteFunc(cmd.Environ(), func(variable string) bool {
		name, _, _ := strings.Cut(variable, "=")
		return slices.Contains(hookVariables, name)
	})
	cmd.Env = append(cmd.Env, "GIT_OPTIONAL_LOCKS=0", "GIT_TERMINAL_PROMPT=0")

	var complaint bytes.Buffer
	cmd.Stderr = &complaint
	output, err := cmd.Output()
	if err != nil && complaint.Len() > 0 {
		err = fmt.Errorf("git: %s", phrase.Line(fetch.RedactMessage(strings.TrimSpace(complaint.String()))))
	}
	return string(output), err
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// workTreeOf returns the top of the checkout that holds a folder, or "". It takes an absolute path without links.
func workTreeOf(dir string) string {
	switch {
	case exists(filepath.Join(dir, ".git")):
		return dir
	case dir == filepath.Dir(dir):
		return ""
	}
	return workTreeOf(filepath.Dir(dir))
}

const attributesFile = ".gitattributes"

// hasAttributes reports whether one of the names below a folder, or a file above it, gives attributes.
func hasAttributes(dir string, names []string) bool {
	if slices.ContainsFunc(names, func(name string) bool { return path.Base(name) == attributesFile }) {
		return true
	}
	for top := workTreeOf(dir); dir != top; {
		dir = filepath.Dir(dir)
		if exists(filepath.Join(dir, attributesFile)) {
			return true
		}
	}
	return false
}

func splitAtNul(output string) []string {
	return strings.FieldsFunc(output, func(r rune) bool { return r == 0 })
}

// gitFiles lists what git does not ignore below a folder, tracked or not. A submodule is one name.
func gitFiles(ctx context.Context, dir string) ([]string, error) {
	output, err := runGit(ctx, dir, "", "ls-files", "-z", "--cached", "--others", "--exclude-standard")
	names := splitAtNul(output)
	for i, name := range names {
		names[i] = strings.TrimSuffix(name, "/")
	}
	slices.Sort(names)
	return slices.Compact(names), err
}

// withoutExportIgnored leaves out what "git archive" would.
func withoutExportIgnored(ctx context.Context, dir string, names []string) ([]string, error) {
	var asked strings.Builder
	seen := map[string]bool{}
	for _, name := range names {
		for _, part := range withFolders(name) {
			if !seen[part] {
				seen[part] = true
				asked.WriteString(part + "\x00")
			}
		}
	}
	output, err := runGit(ctx, dir, asked.String(), "check-attr", "-z", "--stdin", "export-ignore")
	if err != nil {
		return nil, err
	}

	ignored := map[string]bool{}
	for answer := range slices.Chunk(strings.Split(output, "\x00"), 3) {
		ignored[answer[0]] = answer[len(answer)-1] == "set"
	}
	return slices.DeleteFunc(names, func(name string) bool {
		return slices.ContainsFunc(withFolders(name), func(part string) bool { return ignored[part] })
	}), nil
}

// withFolders returns a/b/c, a/b/ and a/ for a/b/c.
func withFolders(name string) []string {
	parts := []string{name}
	for dir := path.Dir(name); dir != "."; dir = path.Dir(dir) {
		parts = append(parts, dir+"/")
	}
	return parts
}

// commitOf returns the commit that a folder has checked out, if any, and whether the folder differs from it.
func commitOf(ctx context.Context, dir string) (commit string, modified bool, err error) {
	status, err := runGit(ctx, dir, "", "status", "--porcelain=v2", "--branch", "--untracked-files=normal", "--", ".")
	for line := range strings.Lines(status) {
		hash, isCommit := strings.CutPrefix(strings.TrimSpace(line), "# branch.oid ")
		switch {
		case isCommit && hash != "(initial)":
			commit = hash
		case !strings.HasPrefix(line, "#"):
			modified = true
		}
	}
	return commit, modified && commit != "", err
}
