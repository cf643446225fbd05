package local_test

import (
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/jenkins/local"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

var all = local.Request{All: true}

// overlay is a rig whose farm builds some packages of a distribution. The others are official.
type overlay struct {
	*rig
	official *httptest.Server
}

func newOverlay(t *testing.T, packages string, own ...string) overlay {
	farm := ft.Small(packages, "tag_whitelist: [own]")
	header, entries, _ := strings.Cut(farm["distribution.yaml"], "repositories:\n")
	base := "repositories:\n"
	ours := "tags: [own]\nrepositories:\n"
	for _, entry := range strings.SplitAfter(entries, "version: main}\n") {
		name, _, _ := strings.Cut(strings.TrimSpace(entry), ":")
		if slices.Contains(own, name) {
			ours += entry
		} else {
			base += entry
		}
	}
	farm["base.yaml"] = header + base
	farm["distribution.yaml"] = header + ours
	farm.Edit("rosdistro.yaml", "[distribution.yaml]", "[base.yaml, distribution.yaml]")

	o := overlay{}
	o.official = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		http.FileServer(http.Dir(o.path("official"))).ServeHTTP(w, request)
	}))
	t.Cleanup(o.official.Close)
	farm.Edit("release.yaml", "urls: ['http://127.0.0.1:1/building']", "urls: ['"+o.official.URL+"']")
	o.rig = newRig(t, farm)
	return o
}

// offer fills the official repository, from pairs such as "lib=1.0".
func (o overlay) offer(packages ...string) {
	var index strings.Builder
	for _, pair := range packages {
		name, version, _ := strings.Cut(pair, "=")
		index.WriteString("Package: ros-test-" + name + "\nVersion: " + version +
			"\nArchitecture: amd64\nFilename: none.deb\nSize: 1\n\n")
	}
	o.write(ft.Files{"official/dists/noble/main/binary-amd64/Packages": index.String()})
	ft.Run(o.t, o.path("official/dists/noble"), "sh", "-ec", `index=main/binary-amd64/Packages
		printf 'Codename: noble\nDate: %s\nComponents: main\nArchitectures: amd64\nSHA256:\n %s %s %s\n' \
			"$(date -Ru)" $(sha256sum <$index | cut -d ' ' -f 1) $(wc -c <$index) $index >Release`)
}

// release raises a package's increment.
func (r *rig) release(name, from, to string) {
	entry := name + "-release.git', version: 1.0.0-"
	r.editFarm(entry+from, entry+to, "distribution.yaml", "cache.yaml")
}

func TestAllBuildsWhatIsNewAndWhatThatAffects(t *testing.T) {
	// app needs the fork only through an official package, and comes first by name.
	o := newOverlay(t, "app: middle; middle: zfork build_depend=lint; zfork; lint; alone", "app", "zfork", "alone")
	o.offer("middle=1", "zfork=9", "lint=1")

	const everything = "alone source, alone binary, alone install, zfork source, zfork binary, zfork install, " +
		"app source, app binary, app install"
	wantJobs(t, o.run(all), local.Succeeded, everything)
	wantJobs(t, o.run(all), local.Unchanged, everything)

	o.release("zfork", "1", "2")
	wantJobs(t, o.run(all), local.Succeeded, "zfork source, zfork binary, zfork install, app binary, app install")

	o.offer("middle=1", "zfork=10", "lint=2")
	wantJobs(t, o.preview(all), local.Pending, "")
}

func TestAChangedOfficialPackageRebuildsItsDependants(t *testing.T) {
	o := newOverlay(t, "app: lib; lib: middle; middle: deep; deep; alone", "app", "lib", "alone")
	o.write(ft.Files{"hooks/lib-binary": `echo "$ROSFARM_UPSTREAM" >>"$RIG/layers"`})
	o.offer("middle=1", "deep=1")
	o.run(withUpstream, "app", "alone")
	wantJobs(t, o.preview(all), local.Pending, "")

	o.offer("middle=1", "deep=1", "deep=2")
	wantJobs(t, o.preview(withUpstream, "app"), local.Pending, "")
	ft.Contains(t, text(t, o.preview(all)), ft.Binary("lib")+": ros-test-deep changed from 1 to 2")
	wantJobs(t, o.run(all), local.Succeeded, "lib binary, lib install, app binary, app install")
	if layers := strings.Fields(o.read("layers")); len(layers) != 2 || layers[0] == layers[1] {
		t.Errorf("Docker would reuse the layer with the earlier package: %q", layers)
	}

	o.remove("official")
	blind := o.run(all)
	wantJobs(t, blind, local.Succeeded, "")
	ft.Contains(t, text(t, blind), "Warning: changes of the official packages for ubuntu:noble:amd64 cannot be seen")

	o.run(local.Request{Force: true}, "app")
	o.offer("middle=1", "deep=2")
	ft.Contains(t, text(t, o.preview(all)), ft.Binary("app")+": it is not known with which ros-test-deep")
}

func TestPackagesThatNeedEachOtherThroughAnOfficialOneSettle(t *testing.T) {
	o := newOverlay(t, "a: middle; middle: b; b: a", "a", "b")
	o.offer("middle=1")
	wantJobs(t, o.run(all), local.Succeeded, "a source, a binary, a install, b source, b binary, b install")
	wantJobs(t, o.preview(all), local.Pending, "")
}

func TestAllLeavesOutWhatIsDisabled(t *testing.T) {
	farm := ft.Small("lib; banned; frozen", "package_blacklist: [banned]")
	farm.Edit("index.yaml", "rosfarm: {", "rosfarm: {paused: {'*frozen*': on ice}, ")
	run := ft.Must(newRig(t, farm).prepare(all))(t)
	wantJobs(t, ft.Must(run.Preview())(t), local.Pending, "lib source, lib binary, lib install")
	ft.Contains(t, run.Notes, "banned", "frozen is paused: on ice")
}

func TestASignedRepositoryServesARobot(t *testing.T) {
	ft.Long(t)
	ft.SigningKeys(t, "team@example.org", "next@example.org")
	o := newOverlay(t, "fork; app: fork; other", "fork", "app")
	o.offer("fork=9")
	o.write(ft.Files{"hooks/app-source": `gpg --verify "$RIG"/work/apt/dists/noble/InRelease`,
		"hooks/app-binary": `cd "$RIG"/work/apt/dists/noble; gpg --verify Release.gpg Release
			gpg --decrypt InRelease | cmp - Release; cd -`})

	first := o.run(local.Request{All: true, Sign: "team@example.org", Keep: 2})
	wantJobs(t, first, local.Failed, "")
	ft.Contains(t, text(t, first), "is signed by "+first.Repository.SignedBy, "rosfarm-noble.sources", "hold your code")
	robot := newRobot(t, o.path("work/apt"), "deb [trusted=yes] "+o.official.URL+" noble main\n")
	ft.Contains(t, robot.apt("apt-cache", "policy", "ros-test-fork"), "Candidate: 1.", " 9 500")
	oldest := o.versions("fork")[0]

	// The key and --keep are remembered.
	o.run(local.Request{Force: true}, "fork")
	robot.apt("apt-get", "download", "ros-test-fork="+oldest, "ros-test-fork")
	o.run(local.Request{Force: true}, "fork")
	if kept := o.versions("fork"); len(kept) != 2 || kept[1] == oldest {
		t.Errorf("the repository has %q, and began with %s", kept, oldest)
	}

	o.editFarm("rosfarm: {", "rosfarm: {signing_key: next@example.org, ", "index.yaml")
	if next := o.run(local.Request{}, "fork"); next.Repository.SignedBy == first.Repository.SignedBy {
		t.Error("the index's key was not taken")
	}
	newRobot(t, o.path("work/apt"), "").apt("apt-get", "download", "ros-test-app")

	o.run(local.Request{Sign: "none"}, "fork")
	signed := []string{"dists/noble/InRelease", "dists/noble/Release.gpg", "rosfarm.asc", "rosfarm-noble.sources"}
	for _, name := range signed {
		if o.exists("work/apt/" + name) {
			t.Errorf("%s is left", name)
		}
	}
}

// versions returns those that the work folder has of a package.
func (r *rig) versions(name string) []string {
	var versions []string
	for _, rest := range strings.Split(r.read(packagesIndex), "Package: ros-test-"+name+"\nVersion: ")[1:] {
		versions = append(versions, strings.Fields(rest)[0])
	}
	return versions
}

func TestAKeyThatCannotSignStopsTheRunBeforeItStarts(t *testing.T) {
	ft.SigningKeys(t, "a@example.org", "b@example.org")
	ft.Run(t, "", "gpg", "--batch", "--passphrase", "", "--faked-system-time", "20200101T000000",
		"--quick-generate-key", "old@example.net", "ed25519", "sign", "1d")
	r := newRig(t, ft.Small("lib", ""))
	for key, want := range map[string]string{
		"nobody": "no such secret key", "--help": "no such secret key", "example.org": "several keys", "old@": "expired",
	} {
		_, err := r.try(t.Context(), local.Request{All: true, Sign: key})
		ft.Contains(t, err, want)
	}
	if r.exists("work/logs") || r.exists("work/repository.json") {
		t.Error("a job ran, or the key is remembered")
	}
}

func TestASignatureByHandGoesOnceItIsStale(t *testing.T) {
	ft.SigningKeys(t, "team@example.org")
	r := newRig(t, ft.Small("lib", ""))
	r.run(all)
	ft.Run(t, r.path("work/apt/dists/noble"), "gpg", "--batch", "--clearsign", "--output", "InRelease", "Release")

	const inline = "work/apt/dists/noble/InRelease"
	if r.run(all); !r.exists(inline) {
		t.Error("a signature that holds was removed")
	}
	ft.Contains(t, text(t, r.run(local.Request{All: true, Force: true})), "signatures no longer held")
	if r.exists(inline) {
		t.Error("a stale signature is left")
	}
}

func TestPublishingLeavesOutTheSources(t *testing.T) {
	ft.Long(t)
	ft.SigningKeys(t, "team@example.org")
	r := newRig(t, ft.Small("lib", ""))
	public := r.path("public www")
	publishing := local.Request{All: true, Sign: "team@example.org", Publish: public}

	if report := text(t, r.run(publishing)); strings.Contains(report, "your code") {
		t.Errorf("the report warns of sources:\n%s", report)
	}
	robot := newRobot(t, public, "")
	robot.apt("apt-get", "download", "ros-test-lib")
	listFiles := func() string { return ft.Run(t, public, "find", ".", "-type", "f", "-exec", "cksum", "{}", "+") }
	before := listFiles()
	for _, source := range []string{".dsc", ".tar", "Sources"} {
		if strings.Contains(before, source) {
			t.Errorf("the copy has %s:\n%s", source, before)
		}
	}

	r.release("lib", "1", "2")
	r.write(ft.Files{"hooks/lib-binary": "exit 1"})
	ft.Contains(t, text(t, r.run(publishing)), "nothing was published")
	if after := listFiles(); after != before {
		t.Errorf("a failed run changed the copy from\n%s\nto\n%s", before, after)
	}

	r.remove("hooks")
	publishing.URL = "https://example.org/apt"
	r.run(publishing)
	ft.Contains(t, r.read("public www/rosfarm-noble.sources"), "URIs: https://example.org/apt\n")
	for _, version := range r.versions("lib") {
		robot.apt("apt-get", "download", "ros-test-lib="+version)
	}

	r.remove("work")
	_, err := r.try(t.Context(), local.Request{All: true, Publish: public})
	ft.Contains(t, err, "is signed; give --sign")
}

func TestOnlyTheTargetsOfTheRunArePublished(t *testing.T) {
	r := newRig(t, ft.Small("lib", "targets: {ubuntu: {noble: {amd64: , i386: }}}"))
	r.run(all)
	r.editFarm(", i386: ", "", "release.yaml")

	r.run(local.Request{All: true, Publish: r.path("public")})
	if !r.exists("public/dists/noble/main/binary-amd64") || r.exists("public/dists/noble/main/binary-i386") {
		t.Errorf("the copy has\n%s", ft.Run(t, r.path("public"), "find"))
	}
}

func TestAPackageThatLeftTheFarmIsNamedAndPruned(t *testing.T) {
	r := newRig(t, ft.Small("lib; old", ""))
	r.run(all)
	ft.OK(t, ft.Small("lib", "").WriteTo(filepath.Dir(r.index)))

	ft.Contains(t, text(t, r.run(all)), "still in the repository: ros-test-old. --prune")
	pruning := local.Request{All: true, Prune: true}
	ft.Contains(t, text(t, r.preview(pruning)), "To drop from the repository: ros-test-old.")
	ft.Contains(t, r.read(packagesIndex), "ros-test-old")

	r.run(pruning)
	left := ft.Run(t, r.path("work/apt"), "sh", "-c", "cat dists/*/main/*/Packages dists/*/main/*/Sources; find -type f")
	if strings.Contains(left, "ros-test-old") || !strings.Contains(left, "ros-test-lib") {
		t.Errorf("the repository has\n%s", left)
	}
}

func TestTwoPackagesWithOneFileAreReported(t *testing.T) {
	r := newRig(t, ft.Small("a; b", ""))
	const sameFile = "mkdir -p root/opt; touch root/opt/tool"
	r.write(ft.Files{"hooks/a-binary": sameFile, "hooks/b-binary": sameFile})

	for range 2 {
		ft.Contains(t, text(t, r.run(local.Request{All: true, Publish: r.path("public")})), "nothing was published",
			"ros-test-a and ros-test-b cannot both be installed on ubuntu:noble:amd64, as both have /opt/tool\n")
	}

	r.remove("hooks")
	r.release("b", "1", "2")
	if clashes := r.run(all).Clashes; len(clashes) > 0 {
		t.Errorf("an earlier build counts: %v", clashes)
	}
}

const failingTests = `cat <<END
-- Running tests. Even if one of them fails the build is not canceled.
The following tests FAILED:
	  2 - steering (Failed)
dh_auto_test: error: cd .obj && make -j1 test ARGS\+=--verbose returned exit code 2
END`

func TestFailedTestsAreReportedAndCanStopARelease(t *testing.T) {
	r := newRig(t, ft.Small("lib; app: lib", ""))
	r.write(ft.Files{"hooks/lib-binary": failingTests})
	strict := local.Request{All: true, StopOnFailedTests: true}

	stopped := r.run(strict)
	wantJobs(t, stopped, local.Blocked, "lib install, app binary, app install")
	ft.Contains(t, text(t, stopped), "not imported, as its tests failed", "Failed tests: steering")
	if len(r.versions("lib")) > 0 {
		t.Error("the package was imported")
	}

	lenient := r.run(all)
	wantJobs(t, lenient, local.Unstable, "lib binary")
	ft.Contains(t, text(t, lenient), "Failed tests: steering", "--stop-on-failed-tests")
	ft.Contains(t, text(t, r.run(all)), "unchanged since its tests failed", "Failed tests: steering")

	ft.Contains(t, text(t, r.preview(strict)), ft.Binary("lib")+": its tests failed")
	r.remove("hooks")
	wantJobs(t, r.run(strict), local.Succeeded, "lib binary, lib install, app binary, app install")
}

func TestRequestsForAllThatMakeNoSense(t *testing.T) {
	r := newRig(t, ft.Small("lib", ""))
	requests := map[string]local.Request{
		"--all takes no names":    {All: true, Names: []string{"lib"}},
		"--prune needs --all":     {Prune: true, Names: []string{"lib"}},
		"--publish needs --all":   {Publish: "www", Names: []string{"lib"}},
		"--branch does not apply": {All: true, Branch: "fix"},
		"must be apart":           {All: true, Publish: r.dir},
		"holds other files":       {All: true, Publish: r.path("templates")},
		"such as https":           {All: true, URL: "example.org/apt"},
		"without a password":      {All: true, URL: "https://me:secret@example.org/apt"},
	}
	for want, request := range requests {
		_, err := r.prepare(request, request.Names...)
		ft.Contains(t, err, want)
	}

	r.kinds = []config.Kind{config.Source}
	_, err := r.prepare(all)
	ft.Contains(t, err, "--all builds releases")
}
