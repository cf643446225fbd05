package e2e_test

import (
	"path/filepath"
	"testing"

	"github.com/rosfarm/rosfarm/testdata/e2e"
	"github.com/rosfarm/rosfarm/testdata/farmtest"
)

// If this fails, the environment is at fault: none of our jobs takes part.
func TestPeerBuildsInThisEnvironment(t *testing.T) {
	farm := e2e.New(t)
	farm.Add(t, "ros_workspace")

	dir, log := farm.RunPeerScript(t, farm.PeerScript(t, "ros_workspace"))
	e2e.CheckHosts(t, log)

	debs := farmtest.Must(filepath.Glob(dir + "/binary/binarydeb/*.deb"))(t)
	if len(debs) != 1 {
		t.Fatalf("built %q, want one .deb\n%s", debs, log)
	}
	farmtest.Contains(t, farmtest.Run(t, "", "dpkg-deb", "--contents", debs[0]), "./opt/ros/tiny/setup.sh")
}
