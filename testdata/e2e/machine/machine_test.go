package machine_test

import (
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/testdata/e2e/machine"
	"github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestUserRunsAContainer(t *testing.T) {
	image := machine.MinimalImage(t)
	user := machine.NewUser(t)

	if uid := strings.TrimSpace(user.Run(t, user.Home, "id", "-u")); uid == "0" {
		t.Error("the user is root")
	}

	release := user.Run(t, user.Home, "docker", "run", "--rm", "--network=none", image, "cat", "/etc/os-release")
	farmtest.Contains(t, release, "VERSION_CODENAME="+machine.Suite)
	farmtest.Contains(t, user.DockerCalls(t), "run --rm --network=none "+image)
}
