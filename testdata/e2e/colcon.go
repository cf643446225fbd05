package e2e

import (
	"testing"

	"github.com/rosfarm/rosfarm/testdata/e2e/machine"
	"github.com/rosfarm/rosfarm/testdata/farmtest"
)

const colconImage = "rosfarm-test-colcon:" + machine.Suite

// colconDockerfile adds what commit and ci jobs install from Debian, and then forgets the mirror.
const colconDockerfile = `FROM debian:` + machine.Suite + `
RUN apt-get update \
 && DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends \
      colcon python3-colcon-metadata python3-colcon-output python3-colcon-package-information \
      python3-colcon-package-selection python3-colcon-parallel-executor python3-colcon-recursive-crawl \
      python3-colcon-ros python3-colcon-test-result python3-pytest-rerunfailures sudo \
 && apt-get clean \
 && : >/etc/apt/mirror.list \
 && find /var/lib/apt/lists -type f -delete
`

// colconWrapper is a docker that starts from colconImage where it is asked for the job image.
// It does the same for ubuntu:focal, which the agent scripts take for jobs without a target.
// It also joins neighbouring RUN lines, as each layer takes seconds to export on fuse-overlayfs.
const colconWrapper = `#!/bin/sh
base=debian:` + machine.Suite + `
if [ "$1" = build ] && [ -f Dockerfile ]; then
  awk -v base="$base" '
    /^(#|$)/ { next }
    /^RUN / { joined = joined " && ( " substr($0, 5) " )"; next }
    joined != "" { print "RUN true" joined; joined = "" }
    $0 == "FROM " base || $0 == "FROM ubuntu:focal" { $2 = "` + colconImage + `" }
    { print }
  ' Dockerfile >Dockerfile.joined
  mv Dockerfile.joined Dockerfile
fi
for argument; do
  shift
  if [ "$argument" = "$base" ] || [ "$argument" = ubuntu:focal ]; then argument=` + colconImage + `; fi
  set -- "$@" "$argument"
done
exec "$0.next" "$@"
`

// UseColconImage makes the user's jobs start from an image that has colcon and
// knows no mirror. A commit or ci job reads Debian's lists a dozen times and
// installs colcon in several images, which would take most of a test's time.
// The farm's own packages are still installed by the jobs.
func (f *Farm) UseColconImage(t testing.TB) {
	t.Helper()
	unlock := machine.Lock(t, "colcon-image")
	defer unlock()

	dir := f.Path("colcon-image")
	f.Write(t, dir, farmtest.Files{"Dockerfile": colconDockerfile})
	f.Run(t, dir, "docker", "build", "--network=host", "--tag", colconImage, ".")

	f.Run(t, f.Bin, "mv", "docker", "docker.next")
	f.Write(t, f.Bin, farmtest.Files{"docker": colconWrapper})
}
