package gitrepo

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/go-git/go-git/v5/plumbing"
)

// Tip returns the commit of the first of revs that a remote repository has as a branch
// or tag, without fetching any object. It returns "" if there is none, and for a local
// repository, which costs nothing to [Open].
func Tip(ctx context.Context, url string, revs []string) (string, error) {
	source, err := rewrite(ctx, url)
	if err != nil {
		return "", err
	}
	if _, isLocal := LocalPath(source.target); isLocal {
		return "", nil
	}

	commits, err := listRefs(ctx, source)
	if err != nil {
		return "", source.failure(err)
	}
	for _, rev := range revs {
		for _, rule := range plumbing.RefRevParseRules {
			if commit := commits[fmt.Sprintf(rule, rev)]; commit != "" {
				return commit, nil
			}
		}
	}
	return "", nil
}

// listRefs returns the commit of each ref, by its full name. It asks with go-git, and with git where go-git cannot.
func listRefs(ctx context.Context, source remote) (map[string]string, error) {
	ctx, cancel := context.WithTimeout(ctx, fetchTimeout)
	defer cancel()

	session, advertised, err := greet(ctx, source.target)
	if err != nil {
		err = fetchCause(err)
		if _, ok := errors.AsType[needsGit](err); ok && haveGit() {
			return listRefsWithGit(ctx, source)
		}
		return nil, err
	}
	defer session.Close()

	commits := map[string]string{}
	if advertised.Head != nil {
		commits["HEAD"] = advertised.Head.String()
	}
	for name, hash := range advertised.References {
		commits[name] = hash.String()
	}
	// An annotated tag is an object of its own.
	for name, hash := range advertised.Peeled {
		commits[name] = hash.String()
	}
	return commits, nil
}

func listRefsWithGit(ctx context.Context, source remote) (map[string]string, error) {
	// In the root folder, no repository's own settings apply.
	out, err := output(remoteCommand(ctx, "/", source, "ls-remote"))
	if err != nil {
		return nil, err
	}
	return parseRefs(out), nil
}

// parseRefs reads lines of a hash, a tab and a name. The commit of an annotated
// tag may follow the tag, as NAME^{}.
func parseRefs(out []byte) map[string]string {
	commits := map[string]string{}
	for line := range strings.Lines(string(out)) {
		hash, name, _ := strings.Cut(strings.TrimSpace(line), "\t")
		commits[strings.TrimSuffix(name, "^{}")] = hash
	}
	return commits
}
