package jenkins

import (
	"encoding/pem"
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/rosfarm/rosfarm/jenkins/jenkinstest"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestCustomCA(t *testing.T) {
	c := newDouble(t, jenkinstest.Options{TLS: true})
	_, err := c.wire.List(t.Context(), "jobs[name]")
	ft.Contains(t, err, "--ca-file")

	file := filepath.Join(t.TempDir(), "ca.pem")
	certificate := &pem.Block{Type: "CERTIFICATE", Bytes: c.double.HTTP.Certificate().Raw}
	ft.OK(t, os.WriteFile(file, pem.EncodeToMemory(certificate), 0o600))

	trusting, err := NewClient(c.URL(), ClientOptions{CAFile: file})
	ft.OK(t, err)
	_, err = trusting.wire.List(t.Context(), "jobs[name]")
	ft.OK(t, err)
}

// setCredentials gives the test the content of a jenkins.ini, and no other credentials.
func setCredentials(t *testing.T, ini string) {
	home := t.TempDir()
	t.Setenv("HOME", home)
	t.Setenv("JENKINS_USER", "")
	t.Setenv("JENKINS_TOKEN", "")
	ft.OK(t, ft.Files{".buildfarm/jenkins.ini": ini}.WriteTo(home))
}

func TestCredentials(t *testing.T) {
	setCredentials(t, `[DEFAULT]
Username = all
password: "a#b;c%%"

[http://one.example.org:8080/]
password = own
`)
	check := func(controller string, want Credentials) {
		t.Helper()
		got, err := FindCredentials(controller)
		ft.OK(t, err)
		if got != want {
			t.Errorf("%s: got %s and %s, want %s and %s", controller, got.User, got.Secret, want.User, want.Secret)
		}
	}

	// A controller's own section wins over DEFAULT, key by key.
	check("http://one.example.org:8080", Credentials{User: "all", Secret: "own"})
	check("http://two.example.org", Credentials{User: "all", Secret: `"a#b;c%"`})

	// The environment wins over the file.
	t.Setenv("JENKINS_USER", "env")
	t.Setenv("JENKINS_TOKEN", "token")
	check("http://one.example.org:8080", Credentials{User: "env", Secret: "token"})
}

// mustLock takes a controller's lock, and returns the function that releases it.
func (c controller) mustLock(wait time.Duration) (unlock func()) {
	c.t.Helper()
	unlock, err := c.Lock(c.t.Context(), wait)
	ft.OK(c.t, err)
	return unlock
}

func (c controller) expectUnlocked() {
	c.t.Helper()
	unlock := c.mustLock(0)
	unlock()
}

func (c controller) expectLocked() {
	c.t.Helper()
	if _, err := c.Lock(c.t.Context(), 0); !errors.Is(err, ErrLocked) {
		c.t.Errorf("locking %s gives %v, want ErrLocked", c.URL(), err)
	}
}

func TestLock(t *testing.T) {
	c := newDouble(t, jenkinstest.Options{})
	unlock := c.mustLock(0)

	// The lock covers another spelling of the address, but no other controller.
	connectTo(t, c.URL()+"/", Credentials{}).expectLocked()
	newDouble(t, jenkinstest.Options{}).expectUnlocked()

	// A run that waits gets it once it is free.
	go unlock()
	unlockAgain := c.mustLock(time.Minute)
	unlockAgain()
}
