package gitrepo_test

import (
	"bytes"
	"context"
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/elliptic"
	"crypto/rand"
	"errors"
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

func listen(t *testing.T, network, address string, serve func(net.Conn)) string {
	l := ft.Must(net.Listen(network, address))(t)
	t.Cleanup(func() { _ = l.Close() })
	go func() {
		for {
			conn, err := l.Accept()
			if err != nil {
				return
			}
			go func() {
				defer conn.Close()
				serve(conn)
			}()
		}
	}()
	return l.Addr().String()
}

func newKey(t *testing.T) (ed25519.PrivateKey, ssh.Signer) {
	_, key, err := ed25519.GenerateKey(rand.Reader)
	ft.OK(t, err)
	return key, ft.Must(ssh.NewSignerFromKey(key))(t)
}

// startAgent returns the public half of the agent's one key.
func startAgent(t *testing.T) ssh.PublicKey {
	key, signer := newKey(t)
	ring := agent.NewKeyring()
	ft.OK(t, ring.Add(agent.AddedKey{PrivateKey: key}))
	t.Setenv("SSH_AUTH_SOCK", listen(t, "unix", filepath.Join(t.TempDir(), "s"), func(c net.Conn) { _ = agent.ServeAgent(ring, c) }))
	return signer.PublicKey()
}

func knowHost(t *testing.T, address string, key ssh.PublicKey) {
	path := filepath.Join(t.TempDir(), "known_hosts")
	ft.OK(t, os.WriteFile(path, []byte(knownhosts.Line([]string{address}, key)+"\n"), 0o600))
	t.Setenv("SSH_KNOWN_HOSTS", path)
}

// uploadPack answers any command with git's own server for dir. The client reports what goes wrong.
func uploadPack(conn net.Conn, config *ssh.ServerConfig, dir string) {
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
		if command := <-requests; command != nil && command.Reply(true, nil) == nil {
			cmd := exec.Command("git", "upload-pack", dir)
			cmd.Stdin, cmd.Stdout = channel, channel
			_ = cmd.Run()
		}
		_ = channel.Close()
	}
}

func TestSSH(t *testing.T) {
	dir := t.TempDir()
	ft.Files{"index.yaml": "text"}.Commit(t, dir)
	user := startAgent(t)
	config := &ssh.ServerConfig{PublicKeyCallback: func(_ ssh.ConnMetadata, key ssh.PublicKey) (*ssh.Permissions, error) {
		if !bytes.Equal(key.Marshal(), user.Marshal()) {
			return nil, errors.New("unknown key")
		}
		return &ssh.Permissions{}, nil
	}}
	// As is usual, the host has several keys, and known_hosts has the ed25519 one.
	_, host := newKey(t)
	config.AddHostKey(host)
	config.AddHostKey(ft.Must(ssh.NewSignerFromKey(ft.Must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader))(t)))(t))
	address := listen(t, "tcp", "127.0.0.1:0", func(c net.Conn) { uploadPack(c, config, dir) })
	url := "ssh://git@" + address + "/farm.git"
	knowHost(t, address, host.PublicKey())

	repo := ft.Must(gitrepo.Open(t.Context(), url, []string{"main"}))(t)
	ft.Contains(t, string(ft.Must(repo.ReadFile(ft.Must(repo.Commit("main"))(t), "index.yaml", 100))(t)), "text")

	for want, spoil := range map[string]func(*testing.T){
		"not in known_hosts":     func(t *testing.T) { knowHost(t, "127.0.0.1:1", host.PublicKey()) },
		"key differs":            func(t *testing.T) { knowHost(t, address, user) },
		"unable to authenticate": func(t *testing.T) { startAgent(t) },
		"no ssh agent":           func(t *testing.T) { t.Setenv("SSH_AUTH_SOCK", "") },
	} {
		t.Run(want, func(t *testing.T) {
			spoil(t)
			_, err := gitrepo.Open(t.Context(), url, []string{"main"})
			if err == nil {
				t.Fatal("the repository was opened")
			}
			ft.Contains(t, err.Error(), want)
		})
	}
}

func TestSilentServer(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	address := listen(t, "tcp", "127.0.0.1:0", func(c net.Conn) {
		cancel()
		_, _ = io.Copy(io.Discard, c)
	})
	knowHost(t, address, startAgent(t))
	_, err := gitrepo.Open(ctx, "ssh://git@"+address+"/farm.git", []string{"main"})
	if err == nil {
		t.Fatal("the repository was opened")
	}
	ft.Contains(t, err.Error(), "has not answered")
}
