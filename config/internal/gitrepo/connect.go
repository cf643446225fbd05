package gitrepo

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/go-git/go-git/v5/plumbing/transport"
	"github.com/go-git/go-git/v5/plumbing/transport/client"
	githttp "github.com/go-git/go-git/v5/plumbing/transport/http"
	gitssh "github.com/go-git/go-git/v5/plumbing/transport/ssh"
	"golang.org/x/crypto/ssh"
	"golang.org/x/crypto/ssh/knownhosts"

	"github.com/rosfarm/rosfarm/config/internal/auth"
)

const connectTimeout = time.Minute

// connect opens a session. go-git's ssh handshake takes no context and would wait
// for a silent server forever, so it is left behind when the time is up.
func connect(ctx context.Context, ep *transport.Endpoint) (transport.UploadPackSession, error) {
	ctx, cancel := context.WithTimeout(ctx, connectTimeout)
	defer cancel()
	type result struct {
		session transport.UploadPackSession
		err     error
	}
	done := make(chan result)
	go func() {
		session, err := open(ep)
		select {
		case done <- result{session, err}:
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

func open(ep *transport.Endpoint) (transport.UploadPackSession, error) {
	c, err := client.NewClient(ep)
	if err != nil {
		return nil, err
	}
	method, err := credentials(ep)
	if err != nil {
		return nil, err
	}
	session, err := c.NewUploadPackSession(ep, method)
	if keyErr, ok := errors.AsType[*knownhosts.KeyError](err); ok {
		if len(keyErr.Want) == 0 {
			return nil, errors.New("the host is not in known_hosts; connect to it once with ssh")
		}
		return nil, fmt.Errorf("the host's key differs from the one at %s:%d", keyErr.Want[0].Filename, keyErr.Want[0].Line)
	}
	return session, err
}

// credentials returns the host's password over HTTP, and the agent over ssh.
func credentials(ep *transport.Endpoint) (method transport.AuthMethod, err error) {
	switch ep.Protocol {
	case "http", "https":
		if user, secret, ok := auth.For(ep.Host); ok && ep.Password == "" {
			method = &githttp.BasicAuth{Username: user, Password: secret}
		}
	case "ssh":
		keys, err := gitssh.NewSSHAgentAuth(ep.User)
		if err != nil {
			return nil, errors.New("no ssh agent answers at SSH_AUTH_SOCK; start one, and add the key with ssh-add")
		}
		method = agentAuth{keys}
	}
	return method, nil
}

// agentAuth leaves the check of the host's key to go-git's transport, which reads
// known_hosts and asks for a type of key that is listed there. go-git's own agent
// method takes any type, and so rejects most hosts that ssh has recorded.
type agentAuth struct{ *gitssh.PublicKeysCallback }

// ClientConfig implements [gitssh.AuthMethod].
func (a agentAuth) ClientConfig() (*ssh.ClientConfig, error) {
	return &ssh.ClientConfig{User: a.User, Auth: []ssh.AuthMethod{ssh.PublicKeysCallback(a.Callback)}}, nil
}
