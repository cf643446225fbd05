package gitrepo_test

import (
	"bytes"
	"context"
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/elliptic"
	"crypto/rand"
	"encoding/pem"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"golang.org/x/crypto/ssh"
	"golang.org/x/crypto/ssh/agent"
	"golang.org/x/crypto/ssh/knownhosts"

	"github.com/rosfarm/rosfarm/config/internal/gitrepo"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// listen serves each connection until the test ends, and returns the address.
func listen(t *testing.T, network, address string, serve func(net.Conn)) string {
	listener := ft.Must(net.Listen(network, address))(t)
	t.Cleanup(func() { _ = listener.Close() })

	go func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			go func() {
				defer conn.Close()
				serve(conn)
			}()
		}
	}()
	return listener.Addr().String()
}

type keyPair struct {
	private ed25519.PrivateKey
	ssh.Signer
}

func newKey(t *testing.T) keyPair {
	_, private, err := ed25519.GenerateKey(rand.Reader)
	ft.OK(t, err)
	return keyPair{private: private, Signer: ft.Must(ssh.NewSignerFromKey(private))(t)}
}

func startAgent(t *testing.T, key keyPair) {
	ring := agent.NewKeyring()
	ft.OK(t, ring.Add(agent.AddedKey{PrivateKey: key.private}))

	socket := filepath.Join(t.TempDir(), "s")
	listen(t, "unix", socket, func(conn net.Conn) { _ = agent.ServeAgent(ring, conn) })
	t.Setenv("SSH_AUTH_SOCK", socket)
}

func knowHost(t *testing.T, address string, key keyPair) {
	path := filepath.Join(t.TempDir(), "known_hosts")
	line := knownhosts.Line([]string{address}, key.PublicKey())
	ft.OK(t, os.WriteFile(path, []byte(line+"\n"), 0o600))
	t.Setenv("SSH_KNOWN_HOSTS", path)
}

// sshServer lets one user read a repository that makeRepository made.
type sshServer struct {
	address string
	url     string
	host    keyPair
	user    keyPair
}

// startSSHServer also makes the host known.
func startSSHServer(t *testing.T) sshServer {
	isolate(t)
	dir := t.TempDir()
	makeRepository(t, dir)
	git := ft.Must(exec.LookPath("git"))(t)

	host := newKey(t)
	user := newKey(t)
	config := &ssh.ServerConfig{
		PublicKeyCallback: func(_ ssh.ConnMetadata, key ssh.PublicKey) (*ssh.Permissions, error) {
			if !bytes.Equal(key.Marshal(), user.PublicKey().Marshal()) {
				return nil, errors.New("unknown key")
			}
			return &ssh.Permissions{}, nil
		},
	}

	// As is usual, the host has several keys, and known_hosts has the ed25519 one.
	otherKey := ft.Must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader))(t)
	config.AddHostKey(host.Signer)
	config.AddHostKey(ft.Must(ssh.NewSignerFromKey(otherKey))(t))

	address := listen(t, "tcp", "127.0.0.1:0", func(conn net.Conn) {
		answerWith(conn, config, git, "upload-pack", dir)
	})
	knowHost(t, address, host)
	return sshServer{
		address: address,
		url:     "ssh://git@" + address + "/farm.git",
		host:    host,
		user:    user,
	}
}

// answerWith runs one program whatever the client asks for. The client reports what goes wrong.
func answerWith(conn net.Conn, config *ssh.ServerConfig, program string, args ...string) {
	_, channels, global, err := ssh.NewServerConn(conn, config)
	if err != nil {
		return
	}
	go ssh.DiscardRequests(global)

	for offer := range channels {
		channel, requests, err := offer.Accept()
		if err != nil {
			return
		}
		for request := range requests {
			_ = request.Reply(true, nil)
			if request.Type == "exec" {
				break
			}
		}

		cmd := exec.Command(program, args...)
		cmd.Stdin = channel
		cmd.Stdout = channel
		_ = cmd.Run()
		success := []byte{0, 0, 0, 0}
		_, _ = channel.SendRequest("exit-status", false, success)
		_ = channel.Close()
	}
}

func TestSSHWithAgent(t *testing.T) {
	server := startSSHServer(t)
	startAgent(t, server.user)
	removeGit(t)
	ft.Contains(t, read(t, server.url, "main", indexPath), "new text")

	for want, spoil := range map[string]func(*testing.T){
		"not in known_hosts":     func(t *testing.T) { knowHost(t, "127.0.0.1:1", server.host) },
		"key differs":            func(t *testing.T) { knowHost(t, server.address, newKey(t)) },
		"unable to authenticate": func(t *testing.T) { startAgent(t, newKey(t)) },
		"no ssh agent":           func(t *testing.T) { t.Setenv("SSH_AUTH_SOCK", "") },
	} {
		t.Run(want, func(t *testing.T) {
			spoil(t)
			ft.Contains(t, read(t, server.url, "main", indexPath), want)
		})
	}
}

func TestSSHWithKeyFile(t *testing.T) {
	ft.Need(t, "ssh")
	server := startSSHServer(t)
	t.Setenv("SSH_AUTH_SOCK", "")
	useKeyFile := func(key keyPair) {
		path := filepath.Join(t.TempDir(), "key")
		block := ft.Must(ssh.MarshalPrivateKey(key.private, ""))(t)
		ft.OK(t, os.WriteFile(path, pem.EncodeToMemory(block), 0o600))
		knownHosts := os.Getenv("SSH_KNOWN_HOSTS")
		t.Setenv("GIT_SSH_COMMAND", fmt.Sprintf("ssh -F /dev/null -i %s -o UserKnownHostsFile=%s", path, knownHosts))
	}

	useKeyFile(server.user)
	ft.Contains(t, read(t, server.url, "main", indexPath), "new text")

	useKeyFile(newKey(t))
	ft.Contains(t, read(t, server.url, "main", indexPath), "Permission denied")
}

func TestSilentServer(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	address := listen(t, "tcp", "127.0.0.1:0", func(conn net.Conn) {
		cancel()
		_, _ = io.Copy(io.Discard, conn)
	})
	knowHost(t, address, newKey(t))
	startAgent(t, newKey(t))

	_, err := gitrepo.Open(ctx, "ssh://git@"+address+"/farm.git", []string{"main"})
	ft.Contains(t, err, "has not answered")
}
