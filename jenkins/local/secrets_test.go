package local_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/jenkins/local"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestJobThatLostItsTokenDoesNotStart(t *testing.T) {
	farm := ft.Small("a", "")
	farm.Edit("index.yaml", "rosfarm: {", "rosfarm: {agent_scripts_url: 'http://127.0.0.1:1/scripts.git?token=hunter2', ")
	r := newRig(t, farm)
	r.write(ft.Files{"templates/prepare.sh": ": {{.Settings.AgentScriptsURL}}"})

	_, err := r.try(t.Context(), local.Request{}, "a")

	ft.Contains(t, err, "would get http://127.0.0.1:1/scripts.git without the secret")
	if strings.Contains(fmt.Sprint(err), "hunter2") {
		t.Errorf("the secret is in %v", err)
	}
}
