package machine

import (
	"crypto/sha256"
	"embed"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/testdata/farmtest"
)

const (
	minimalImage = "rosfarm-test-minimal:" + Suite
	// jobImage has the name that the agent scripts write into their Dockerfiles.
	jobImage = "debian:" + Suite
	// recipeLabel marks an image as ours, and holds a hash of what it was made from.
	recipeLabel = "rosfarm.test.recipe"
)

//go:embed image
var recipes embed.FS

// MinimalImage returns the name of an image that holds apt and little else.
// It is made once by debootstrap, which needs root.
func MinimalImage(t testing.TB) string {
	t.Helper()
	NeedDocker(t)
	farmtest.Need(t, "apt-get", "apt-config")
	defer Lock(t, "minimal-image")()

	sources := aptSources(t)
	files := aptFiles(t, sources)
	files["etc/apt/apt.conf.d/80-offline"] = recipeFile(t, "apt.conf")
	files["etc/dpkg/dpkg.cfg.d/80-quick"] = recipeFile(t, "dpkg.cfg")

	recipe := hash(files, offline)
	if isCurrent(t, minimalImage, recipe) {
		return minimalImage
	}

	root := bootstrap(t, sources[0])
	farmtest.OK(t, files.WriteTo(root))
	importImage(t, root, recipe)
	return minimalImage
}

// JobImage returns the name of the image that the agent scripts build on. It is
// MinimalImage with the tools that every job installs, and with stand-ins for
// what those jobs would download.
func JobImage(t testing.TB) string {
	t.Helper()
	minimal := MinimalImage(t)
	defer Lock(t, "job-image")()

	files := farmtest.Files{}
	for _, name := range []string{"Dockerfile", "alias-package", "rosdep", "rosdep.yaml"} {
		files[name] = recipeFile(t, name)
	}

	recipe := hash(files, farmtest.Run(t, "", "docker", "images", "--quiet", minimal))
	if isCurrent(t, jobImage, recipe) {
		return jobImage
	}

	dir := t.TempDir()
	farmtest.OK(t, files.WriteTo(dir))
	farmtest.Run(t, dir, "docker", "build", "--force-rm", "--network=host",
		"--build-arg", "minimal="+minimal, "--label", recipeLabel+"="+recipe, "--tag", jobImage, ".")
	return jobImage
}

// RosdepRules returns the rosdep rules that JobImage has in place of the public ones.
func RosdepRules(t testing.TB) string {
	t.Helper()
	return recipeFile(t, "rosdep.yaml")
}

func recipeFile(t testing.TB, name string) string {
	t.Helper()
	return string(farmtest.Must(fs.ReadFile(recipes, "image/"+name))(t))
}

func hash(parts ...any) string {
	return fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, parts...)))
}

// isCurrent reports whether an image exists and was made from a recipe.
// It ends the test rather than let an image be replaced that is not ours.
func isCurrent(t testing.TB, image, recipe string) bool {
	t.Helper()
	format := fmt.Sprintf("{{index .Config.Labels %q}}", recipeLabel)
	out, err := exec.Command("docker", "image", "inspect", "--format", format, image).Output()
	if err != nil {
		return false
	}

	label := strings.TrimSpace(string(out))
	if label == "" {
		t.Fatalf("these tests need the name %s for an offline image; give yours another tag", image)
	}
	return label == recipe
}

// bootstrap installs a minimal Debian into a new folder.
func bootstrap(t testing.TB, source aptSource) string {
	t.Helper()
	farmtest.Need(t, "debootstrap")
	if os.Getuid() != 0 {
		farmtest.Missing(t, "the image "+minimalImage+", which only root can make,")
	}

	root := filepath.Join(t.TempDir(), "root")
	farmtest.Run(t, "", "env", source.url.Scheme+"_proxy="+source.proxy(t),
		"debootstrap", "--variant=minbase", Suite, root, source.url.String())

	// Without a kernel overlay, Docker compares every file after each step of a build.
	farmtest.Run(t, root, "sh", "-c",
		"rm -rf usr/share/doc/* usr/share/info/* usr/share/locale/* usr/share/man/*/* var/cache/apt/archives/*.deb")
	return root
}

func importImage(t testing.TB, root, recipe string) {
	t.Helper()
	archive := filepath.Join(t.TempDir(), "root.tar")
	farmtest.Run(t, root, "tar", "--create", "--one-file-system", "--file", archive, ".")

	farmtest.Run(t, "", "docker", "import",
		"--change", "ENV "+strings.Join(offline, " "),
		"--change", "LABEL "+recipeLabel+"="+recipe,
		"--change", `CMD ["bash"]`,
		archive, minimalImage)
}
