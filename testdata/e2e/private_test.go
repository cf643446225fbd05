package e2e_test

import (
	"bytes"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/testdata/e2e"
	"github.com/rosfarm/rosfarm/testdata/farmtest"
)

// nosy makes a package print, and install, all that its build can see of the job's settings.
const nosy = `execute_process(COMMAND sh -c
  "(env; cat /proc/*/environ /proc/*/cmdline /etc/apt/sources.list.d/* /etc/apt/auth.conf.d/* ~/.netrc) | tee seen"
  WORKING_DIRECTORY ${CMAKE_BINARY_DIR})
install(FILES ${CMAKE_BINARY_DIR}/seen DESTINATION share/${PROJECT_NAME})
`

// private is a farm that serves nothing without a password: git has one, and all else another.
type private struct {
	workspaces
	// printed is all that rosfarm has printed.
	printed strings.Builder
}

func newPrivate(t *testing.T) *private {
	p := &private{workspaces: workspaces{e2e.New(t)}}
	p.UseColconImage(t)
	p.Add(t, "ros_workspace", "bottom")
	for _, name := range []string{"tested", "broken"} {
		p.AddSource(t, name)
		p.Edit(t, "git/"+name+".git/CMakeLists.txt", "install(FILES package.xml", nosy+"install(FILES package.xml")
		p.Release(t, name, "1.0.0")
	}
	p.Run(t, p.GitDir("tested"), "git", "update-ref", "refs/pull/1/head", "main")

	p.WriteFiles(t, p.Path("www/farm"), farmtest.Files{
		"ci.yaml":     ciBuild + "repos_files: ['$URL/farm/more.repos']\npackage_names: [broken]\n" + onlyTested,
		"more.repos":  "repositories: {tested: {type: git, url: '$URL/git/tested.git', version: main}}\n",
		"listed.yaml": manifestsBuild,
	})
	p.Edit(t, "www/farm/source-build.yaml", "test_commits:", "test_pull_requests: {default: true}\ntest_commits:")
	p.Edit(t, "www/farm/index.yaml", "    source_builds:",
		"    ci_builds: {nightly: ci.yaml}\n    doc_builds: {listed: listed.yaml}\n    source_builds:")
	p.Edit(t, "www/farm/index.yaml", "rosfarm:\n", "rosfarm:\n  credentials: {'$URL': web, '$URL/git': git}\n")
	p.Edit(t, "www/rosdistro/index.yaml", "distribution_cache: ", "distribution_cache: $URL/rosdistro/")

	p.Protect()
	p.Env = append(p.Env,
		"ROSFARM_AUTH_127_0_0_1=web:"+farmtest.Password("web"),
		"ROSFARM_URL_2="+p.URL+"/git",
		"ROSFARM_USER_2=git",
		"ROSFARM_PASSWORD_2="+farmtest.Password("git"),
	)
	p.UpdateCache(t)
	return p
}

const onlyTested = "package_selection_args: --packages-select tested\nsingle_stage: true\n"

const manifestsBuild = `type: doc-build
version: 2
documentation_type: released_manifest
upload_credential_id: upload
targets: {debian: {bookworm: {amd64: }}}
`

// build runs jobs in a work folder, and returns their logs.
func (p *private) build(t *testing.T, work string, code int, args ...string) string {
	t.Helper()
	result := p.Rosfarm(t, append([]string{"run", p.Index, "--pull", "never", "--work", work}, args...)...)
	p.printed.WriteString(result.String())
	t.Log(result)
	if result.Code != code {
		t.Fatalf("exit code %d, want %d", result.Code, code)
	}

	var logs strings.Builder
	for _, log := range farmtest.ReadFiles(t, p.Path(work, "logs")) {
		logs.WriteString(log)
	}
	if work != "doc" { // whose image has all that apt would fetch
		e2e.CheckHosts(t, logs.String())
	}
	if strings.Contains(logs.String(), "****") {
		t.Error("a step printed a password, which was then masked")
	}
	return logs.String()
}

// publish puts the packages of a work folder into the farm's own repository.
func (p *private) publish(t *testing.T, work string) {
	p.Run(t, p.Path("www/repos/building"), "sh", "-ec", `
		for file in $(find "$1" -name '*.dsc'); do reprepro -S misc -P optional includedsc bookworm "$file"; done
		for file in $(find "$1" -name '*.deb'); do reprepro includedeb bookworm "$file"; done`,
		"sh", p.Path(work, "apt"))
}

// TestPrivateFarm builds from repositories and indexes that want a password, and then looks for it.
func TestPrivateFarm(t *testing.T) {
	p := newPrivate(t)
	p.build(t, "first", 0, "bottom", "--with-upstream", "--parallel", "2")
	p.publish(t, "first")

	// From here on, each work folder is new, so "bottom" can only come from the private repository.
	installed := "/repos/building bookworm/main amd64 " + e2e.DebianName("bottom")

	t.Run("release", func(t *testing.T) {
		logs := p.build(t, "release", 1, "tested", "broken", "--keep-going", "--parallel", "2", "--param", "skip_cleanup=true")
		farmtest.Contains(t, logs, installed, "this package is broken on purpose", "Setting up "+e2e.DebianName("tested"))
	})
	t.Run("source job in a script finds the published tarball", func(t *testing.T) {
		script := p.Rosfarm(t, "run", p.Index, "Tsrc_dbookworm__bottom__debian_bookworm__source", "--pull", "never", "--script")
		p.Write(t, p.Path("alone"), farmtest.Files{"build.sh": script.Stdout})
		p.Env = append(p.Env, "ROSFARM_USER_1=web", "ROSFARM_PASSWORD_1="+farmtest.Password("web"))

		log := p.Run(t, p.Path("alone"), "sh", "build.sh")
		farmtest.Contains(t, log, "Downloaded original tarball")
		farmtest.NoSecret(t, "the script's output", log)
	})
	t.Run("commit and pull request", func(t *testing.T) {
		logs := p.build(t, "source", 0, "Tdev__tested__debian_bookworm_amd64", "Tpr__tested__debian_bookworm_amd64",
			"--param", "sha1=origin/pr/1/head", "--parallel", "2")
		farmtest.Contains(t, logs, installed, "100% tests passed")
	})
	t.Run("ci", func(t *testing.T) {
		farmtest.Contains(t, p.build(t, "ci", 0, "nightly", "--kind", "ci"), installed, "100% tests passed")
	})
	t.Run("doc", func(t *testing.T) {
		p.build(t, "doc", 0, "Tdoc_listed")
		manifest := readFile(t, p.Path("doc/uploads/docs", e2e.Distro, "api/bottom/manifest.yaml"))
		farmtest.Contains(t, manifest, "repo_name: bottom", "- "+p.URL+"/jenkins/view/Tdev/")
	})

	t.Run("the password is nowhere", func(t *testing.T) {
		p.Run(t, p.Home, "rosfarm", "generate", p.Index, "--out", "xml")
		farmtest.NoSecret(t, "rosfarm's output", p.printed.String())
		p.searchImages(t)
		p.searchFiles(t)
	})
}

// searchFiles looks into all files of the user, and into those that archives and packages hold.
func (p *private) searchFiles(t *testing.T) {
	unpackers := map[string][]string{
		".deb": {"sh", "-ec", `dpkg-deb --ctrl-tarfile "$0"; dpkg-deb --fsys-tarfile "$0"`},
		".gz":  {"gzip", "-cd"},
		".xz":  {"xz", "-cd"},
		".bz2": {"bzip2", "-cd"},
	}
	searched := map[string]int{}
	farmtest.OK(t, filepath.WalkDir(p.Home, func(path string, entry fs.DirEntry, err error) error {
		isTool := path == filepath.Join(p.Bin, "rosfarm")
		if err != nil || !entry.Type().IsRegular() || isTool {
			return err
		}
		content := readFile(t, path)
		if unpack := unpackers[filepath.Ext(path)]; unpack != nil && !strings.Contains(path, "/ros_buildfarm/") {
			content += farmtest.Run(t, "", append(slices.Clone(unpack), path)...)
		}
		farmtest.NoSecret(t, path, content)
		searched[filepath.Ext(path)]++
		return nil
	}))

	for _, ending := range []string{".xml", ".log", ".dsc", ".changes", ".buildinfo", ".deb", ".gz", ".xz", ".bz2"} {
		if searched[ending] == 0 {
			t.Errorf("there was no %s file to search", ending)
		}
	}
}

// searchImages looks into Docker's command lines, and the layers and histories of all images that jobs built.
func (p *private) searchImages(t *testing.T) {
	var images []string
	for _, call := range p.DockerCalls(t) {
		farmtest.NoSecret(t, "a call of Docker", call)
		words := strings.Fields(call)
		if tag := slices.Index(words, "-t"); tag > 0 && words[0] == "build" {
			images = append(images, words[tag+1])
		}
	}
	slices.Sort(images)
	images = slices.Compact(images)

	// This line is in a layer and nowhere else, so it shows that layers can be searched.
	const aptSource = "\ndeb [trusted=yes] http://127.0.0.1:286"
	found := searcher{wanted: append(farmtest.SecretForms(), aptSource), found: map[string]bool{}}
	save := p.Command(append([]string{"docker", "save"}, images...)...)
	save.Stdout = &found
	farmtest.OK(t, save.Run())

	t.Logf("searched %d MB of %d images", found.size>>20, len(images))
	if len(found.found) != 1 || !found.found[aptSource] {
		t.Errorf("the images hold %v, want only apt's source", found.found)
	}
}

// searcher is a writer that notes which of some short texts pass through it.
type searcher struct {
	wanted []string
	found  map[string]bool
	size   int
	tail   []byte
}

func (s *searcher) Write(data []byte) (int, error) {
	const overlap = 64
	window := append(s.tail, data...)
	for _, text := range s.wanted {
		if bytes.Contains(window, []byte(text)) {
			s.found[text] = true
		}
	}
	s.tail = slices.Clone(window[max(0, len(window)-overlap):])
	s.size += len(data)
	return len(data), nil
}
