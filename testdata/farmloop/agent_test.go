package farmloop

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/rpc"
	"os"
	"path/filepath"
	"testing"

	"github.com/rosfarm/rosfarm/jenkins/freestyle"
)

// agentName is the name under which the test binary is an agent. An agent is a
// process of its own because the agent scripts refuse root, and a test may be root.
const agentName = "jenkins-agent"

func TestMain(m *testing.M) {
	if filepath.Base(os.Args[0]) != agentName {
		os.Exit(m.Run())
	}

	if err := runAgent(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// order is what an agent is told about one build.
type order struct {
	XML   string
	Build freestyle.Build
	// Controller is the address at which it can start other jobs.
	Controller string
	// Servers gives the root folder of each server that takes uploads.
	Servers map[string]string
	// Unfinished describes the jobs upstream that are busy or have no usable build.
	Unfinished []string
}

// runAgent reads an order from the standard input, and prints the outcome.
func runAgent() error {
	var o order
	if err := json.NewDecoder(os.Stdin).Decode(&o); err != nil {
		return err
	}
	job, err := freestyle.Parse([]byte(o.XML))
	if err != nil {
		return err
	}

	o.Build.Farm = &o
	return json.NewEncoder(os.Stdout).Encode(job.Run(context.Background(), o.Build))
}

func (o *order) Upload(_ context.Context, server, local, remote string) error {
	root, ok := o.Servers[server]
	if !ok {
		return fmt.Errorf("there is no server %s", server)
	}
	content, err := os.ReadFile(local)
	if err != nil {
		return err
	}

	path := filepath.Join(root, remote)
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	return os.WriteFile(path, content, 0o644)
}

func (o *order) Call(_ context.Context, job string, parameters map[string]string, wait bool) (freestyle.Result, error) {
	client, err := rpc.DialHTTPPath("tcp", o.Controller, callPath)
	if err != nil {
		return "", err
	}
	defer client.Close()

	var result freestyle.Result
	err = client.Call("controller.Call", Call{Job: job, Parameters: parameters, Wait: wait}, &result)
	return result, err
}

func (o *order) Obstacles(string) []string { return o.Unfinished }

func (*order) Artifacts(string) (string, error) { return "", errors.New("no job here keeps artifacts") }

func (*order) SSHAgent([]string) (string, error) { return "", nil }

func (*order) Password(string) (user, password string, err error) {
	return jenkinsUser, jenkinsToken, nil
}
