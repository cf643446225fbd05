package gitrepo

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/go-git/go-git/v5/plumbing/transport"
	"github.com/go-git/go-git/v5/plumbing/transport/client"
	gitssh "github.com/go-git/go-git/v5/plumbing/transport/ssh"
	"golang.org/x/crypto/ssh"
	"golang.org/x/crypto/ssh/knownhosts"
)

const connectTimeout = time.Minute

// connect opens a session. go-git's ssh handshake takes no context and would wait
// for a silent server forever, so it is left behind when the time is up.
func connect(ctx context.Context, endpoint *transport.Endpoint) (transport.UploadPackSession, error) {
	ctx, cancel := context.WithTimeout(ctx, connectTimeout)
	defer cancel()

	type result struct {
		session transport.UploadPackSession
		err     error
	}
	done := make(chan result)
	go func() {
		session, err := openSession(endpoint)
		select {
		case done <- result{session: session, err: err}:
		case <-ctx.Done():
			if err == nil {
				_ = session.Close() // nobody is waiting for it
			}
		}
	}()

	select {
	case r := <-done:
		return r.session, r.err
	case <-ctx.Done():
		return nil, fmt.Errorf("the server has not answered: %w", ctx.Err())
	}
}

func openSession(endpoint *transport.Endpoint) (transport.UploadPackSession, error) {
	if isHTTP(endpoint.Protocol) {
		return httpClient().NewUploadPackSession(endpoint, nil)
	}
	if endpoint.Protocol == "ssh" {
		return openSSH(endpoint)
	}

	other, err := client.NewClient(endpoint)
	if err != nil {
		return nil, err
	}
	return other.NewUploadPackSession(endpoint, nil)
}

// openSSH signs in with the agent's keys. Keys in files are left to git, which runs ssh.
func openSSH(endpoint *transport.Endpoint) (transport.UploadPackSession, error) {
	keys, err := gitssh.NewSSHAgentAuth(endpoint.User)
	if err != nil {
		return nil, needsGit{what: "no ssh agent answers at SSH_AUTH_SOCK, and a key in a file"}
	}

	session, err := gitssh.DefaultClient.NewUploadPackSession(endpoint, agentAuth{PublicKeysCallback: keys})
	if keyErr, ok := errors.AsType[*knownhosts.KeyError](err); ok {
		return nil, hostKeyError(keyErr)
	}
	if err != nil && strings.Contains(err.Error(), "unable to authenticate") {
		return nil, needsGit{what: "the ssh agent's keys are unable to authenticate, and a key in a file"}
	}
	return session, err
}

var errUnknownHost = errors.New("the host is not in known_hosts; connect to it once with ssh")

func hostKeyError(err *knownhosts.KeyError) error {
	if len(err.Want) == 0 {
		return errUnknownHost
	}
	known := err.Want[0]
	return fmt.Errorf("the host's key differs from the one at %s:%d", known.Filename, known.Line)
}

// agentAuth leaves the check of the host's key to go-git's transport, which reads
// known_hosts and asks for a type of key that is listed there. go-git's own agent
// method takes any type, and so rejects most hosts that ssh has recorded.
type agentAuth struct {
	*gitssh.PublicKeysCallback
}

// ClientConfig implements [gitssh.AuthMethod].
func (a agentAuth) ClientConfig() (*ssh.ClientConfig, error) {
	return &ssh.ClientConfig{
		User: a.User,
		Auth: []ssh.AuthMethod{ssh.PublicKeysCallback(a.Callback)},
	}, nil
}
