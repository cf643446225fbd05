package gitrepo

import (
	"cmp"
	"context"
	"errors"
	"net"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/go-git/go-git/v5/plumbing/transport"
	gitssh "github.com/go-git/go-git/v5/plumbing/transport/ssh"
)

// ErrLocal marks a URL that leads to this machine's files, where that is forbidden.
var ErrLocal = errors.New("it is on this machine")

// OpenUntrusted is [Open] for a URL that a stranger may have written. Credentials
// go only to the host that they were given for, ssh only to a known host, and git
// runs no helper program. With noLocal, a URL that names a folder is [ErrLocal];
// one that the user's insteadOf rules send to a folder is read.
func OpenUntrusted(ctx context.Context, url string, revs []string, noLocal bool) (*Repo, error) {
	if noLocal && IsLocal(url) {
		return nil, ErrLocal
	}
	source, err := rewrite(ctx, url)
	if err != nil {
		return nil, err
	}
	if noLocal && IsLocal(source.target) && climbs(url) {
		return nil, ErrLocal
	}

	source.untrusted = true
	if err := source.checkTransport(); err != nil {
		return nil, source.failure(err)
	}
	return open(ctx, source, revs)
}

// fileScheme matches file: in any case, also after the name of a helper or of git+.
var fileScheme = regexp.MustCompile(`(?i)^\s*(\w+(\+|::))?file:`)

// IsLocal reports whether a URL is a path or a file: URL, to git or to any other program.
func IsLocal(url string) bool {
	_, isPath := LocalPath(url)
	return isPath || fileScheme.MatchString(url)
}

// climbs reports whether a URL has a step upwards, which would lead out of a folder of mirrors.
func climbs(address string) bool {
	decoded, err := url.PathUnescape(address)
	if err != nil {
		return true
	}
	isSeparator := func(r rune) bool { return r == '/' || r == ':' }
	return slices.Contains(strings.FieldsFunc(decoded, isSeparator), "..")
}

// helperForm matches HELPER::ADDRESS, for which git runs the program git-remote-HELPER.
var helperForm = regexp.MustCompile(`^[\w+.-]+::`)

// checkTransport refuses what would run a program, or show credentials to a stranger's host.
func (r remote) checkTransport() error {
	endpoint, err := transport.NewEndpoint(r.target)
	switch {
	case err != nil:
		return errors.New("the URL is not valid")
	case helperForm.MatchString(r.target):
		return errors.New("git's remote helpers are not run for a check; use an https or ssh URL")
	case isHTTP(endpoint.Protocol):
		return r.checkRewrittenHost()
	case endpoint.Protocol == "ssh":
		return checkKnownHost(endpoint)
	case endpoint.Protocol == "git", endpoint.Protocol == "file":
		return nil
	}
	return errors.New("a check reads only https, http, ssh and git URLs")
}

// checkRewrittenHost guards a token in an insteadOf rule. The rule for https://example.org
// also matches https://example.org.example.net, and would give that host the token.
func (r remote) checkRewrittenHost() error {
	if !strings.Contains(r.base, "@") {
		return nil
	}
	base, baseErr := url.Parse(r.base)
	target, targetErr := url.Parse(r.target)
	if baseErr != nil || targetErr != nil || base.Host != target.Host {
		return errors.New("an insteadOf rule has credentials that are not for this host; end the rule's host with a slash")
	}
	return nil
}

// checkKnownHost keeps the user's keys from a host that known_hosts does not
// list, whatever ssh's own settings would accept.
func checkKnownHost(endpoint *transport.Endpoint) error {
	const sshPort = 22
	settings := gitssh.DefaultSSHConfig
	host := cmp.Or(settings.Get(endpoint.Host, "Hostname"), strings.Trim(endpoint.Host, "[]"))
	port := strconv.Itoa(cmp.Or(endpoint.Port, sshPort))
	if port == strconv.Itoa(sshPort) {
		port = cmp.Or(settings.Get(endpoint.Host, "Port"), port)
	}

	known, err := gitssh.NewKnownHostsDb()
	if err != nil || len(known.HostKeys(net.JoinHostPort(host, port))) == 0 {
		return errUnknownHost
	}
	return nil
}
