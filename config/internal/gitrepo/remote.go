package gitrepo

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/go-git/go-git/v5/plumbing"
	"github.com/go-git/go-git/v5/plumbing/protocol/packp"
	"github.com/go-git/go-git/v5/plumbing/transport"

	"github.com/rosfarm/rosfarm/config/internal/web"
)

const fetchTimeout = 10 * time.Minute

// maxFetchSize bounds what one fetch downloads, and what it keeps in memory. Tests lower it.
var maxFetchSize int64 = 512 << 20

func errTooLarge() error {
	return fmt.Errorf("the fetch is larger than the limit of %d MiB", maxFetchSize>>20)
}

// remote is a repository's URL as the farm gives it, and as insteadOf rules have rewritten it.
type remote struct {
	url    string
	target string
	// base is the start of target that a rule has put there.
	base string
	// untrusted says that a stranger may have written url.
	untrusted bool
}

func (r remote) isRewritten() bool {
	return r.url != r.target
}

// String leaves out the target's user, which is where such rules put a token.
func (r remote) String() string {
	if !r.isRewritten() {
		return r.url
	}
	return fmt.Sprintf("%s (by insteadOf, %s)", r.url, withoutUser(r.target))
}

func withoutUser(address string) string {
	if !strings.Contains(address, "://") {
		return address
	}
	u, err := url.Parse(address)
	if err != nil {
		return "an invalid URL"
	}
	u.User = nil
	return u.String()
}

// openRemote fetches with go-git, and with git where go-git cannot.
func openRemote(ctx context.Context, source remote, revs []string) (store, error) {
	ctx, cancel := context.WithTimeout(ctx, fetchTimeout)
	defer cancel()

	repo, err := fetch(ctx, source.target, revs)
	if err == nil {
		return libraryStore{repo: repo}, nil
	}
	if errors.Is(err, transport.ErrEmptyRemoteRepository) {
		return &snapshot{allRefs: map[string]string{}}, nil
	}

	err = fetchCause(err)
	if _, ok := errors.AsType[needsGit](err); !ok || !haveGit() {
		return nil, err
	}
	if len(revs) == 0 {
		refs, err := listRefsWithGit(ctx, source)
		return &snapshot{allRefs: refs}, err
	}
	return cloneWithGit(ctx, source, revs)
}

const notUnderstood = "the server's reply is not git's protocol; check the URL"

// garbled matches go-git's errors for a reply that it cannot decode. Most have no type.
var garbled = regexp.MustCompile(`pkt-len|error decoding|empty packfile|unknown channel`)

// fetchCause returns the reason why go-git failed, without what go-git quotes from the reply.
func fetchCause(err error) error {
	if wrapper, ok := errors.AsType[*plumbing.UnexpectedError](err); ok {
		err = wrapper.Err
	}
	if unable, ok := errors.AsType[needsGit](err); ok {
		return unable
	}
	if _, ok := errors.AsType[*url.Error](err); ok {
		return web.Cause(err)
	}

	unexpected, isUnexpected := errors.AsType[*packp.ErrUnexpectedData](err)
	if isUnexpected && strings.Contains(string(unexpected.Data), "object-format=sha256") {
		return needsGit{what: sha256Repository}
	}
	if isUnexpected || garbled.MatchString(err.Error()) {
		return errors.New(notUnderstood)
	}
	return errors.New(presentable(err.Error()))
}

// presentable returns a message that may quote a server, provided that it is one
// short line of plain text.
func presentable(message string) string {
	const longest = 400

	message = strings.TrimSpace(message)
	isBinary := !utf8.ValidString(message) ||
		strings.ContainsFunc(message, unicode.IsControl) ||
		strings.Contains(message, `\x`)
	if isBinary || strings.Contains(message, "<") || len(message) > longest {
		return notUnderstood
	}
	return message
}
