package index

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/ProtonMail/go-crypto/openpgp"
	"github.com/ProtonMail/go-crypto/openpgp/packet"

	"github.com/rosfarm/rosfarm/config/fetch"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

var (
	aptSeed   = flag.Uint64("apt.seed", 1, "the first seed of TestAgreesWithApt")
	aptRounds = flag.Uint64("apt.rounds", 1, "how many seeds TestAgreesWithApt tries")
)

// repositoriesInARound share one run of apt. Each has package names of its own.
const repositoriesInARound = 40

// TestAgreesWithApt gives random repositories to the real apt. Where apt installs from one, we must find
// the same versions. Where it refuses one, or skips an index, we must find nothing, fail or warn.
func TestAgreesWithApt(t *testing.T) {
	ft.Need(t, "apt-get", "apt-cache", "gpgv")
	key := ft.Must(openpgp.NewEntity("test", "", "test@example.org", &packet.Config{Algorithm: packet.PubKeyAlgoEdDSA}))(t)

	for seed := *aptSeed; seed < *aptSeed+*aptRounds; seed++ {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			mux := http.NewServeMux()
			server := httptest.NewServer(mux)
			defer server.Close()

			var repositories []*randomRepository
			for n := range uint64(repositoriesInARound) {
				r := newRandomRepository(t, fmt.Sprint("r", n), rand.New(rand.NewPCG(seed, n)), key)
				mux.Handle("/"+r.name+"/", http.StripPrefix("/"+r.name, r.server))
				repositories = append(repositories, r)
			}
			candidates, log := askApt(t, server.URL, repositories, key)

			taken := 0
			for _, r := range repositories {
				if r.compare(t, server.URL, candidates, log) {
					taken++
				}
			}
			t.Logf("apt installs from %d of %d repositories", taken, len(repositories))
			if taken < len(repositories)/3 {
				t.Errorf("that is too few to prove anything:\n%s", log)
			}
		})
	}
}

// compare checks our reading against apt's candidates, and reports whether apt has any.
func (r *randomRepository) compare(t *testing.T, server string, candidates map[string]string, log string) bool {
	read := Read
	if len(r.components) > 1 {
		read = ReadAny
	}
	index, err := read(t.Context(), fetch.New(), server+"/"+r.name, noble)

	var ours, apts string
	for _, name := range r.packageNames() {
		offer, _ := index.Find(name)
		ours += offer.Version + ","
		apts += candidates[name] + ","
	}
	aptHasAny := strings.Trim(apts, ",") != ""

	var refusals []Warning
	for _, w := range index.Warnings() {
		if w.Code != "repository-entry-incomplete" {
			refusals = append(refusals, w)
		}
	}
	excused := (!aptHasAny || r.hasSkippedIndex) && (err != nil || len(refusals) > 0)
	// Without checksums, apt does without a damaged binary-all. For us that would be a loss of packages.
	excused = excused || (!r.hasSums && r.hasDamagedForm && errors.Is(err, errUnusable))
	// apt takes a signed repository only if nothing is wrong with it, whereas it is told to trust the others.
	falseAlarm := aptHasAny && r.isSigned && !r.hasDamagedForm && !r.hasSkippedIndex && len(refusals) > 0
	if (ours != apts && !excused) || falseAlarm {
		aboutIt := regexp.MustCompile(`(?m)^.*[/_]`+r.name+`[/_ ].*$`).FindAllString(log, -1)
		t.Errorf("%s: we have %q, with %v and the error %v; apt has %q\n%s\n%s",
			r.name, ours, refusals, err, apts, strings.Join(r.traits, "; "), strings.Join(aboutIt, "\n"))
	}
	return aptHasAny
}

// aptConfig keeps apt away from all of this machine's settings, lists and proxies.
const aptConfig = `Dir %q;
Dir::State::status "status";
APT::Architecture "amd64";
APT::Architectures { "amd64"; };
APT::Sandbox::User "";
Acquire::http::Proxy "DIRECT";
Acquire::Languages "none";
Acquire::Retries "0";
`

var candidateLines = regexp.MustCompile(`(?m)^(\S+):\n  Installed: .*\n  Candidate: (\w\S*)`)

// askApt returns the version that apt would install of each package, and what its update printed.
func askApt(t *testing.T, server string, all []*randomRepository, key *openpgp.Entity) (map[string]string, string) {
	root := t.TempDir()
	keyring := filepath.Join(root, "key.gpg")
	var publicKey bytes.Buffer
	ft.OK(t, key.Serialize(&publicKey))

	var sources string
	policy := []string{"apt-cache", "policy"}
	for _, r := range all {
		sources += r.sourcesLine(server, keyring)
		for _, name := range r.packageNames() {
			policy = append(policy, name+":amd64")
		}
	}
	ft.OK(t, ft.Files{
		"apt.conf":                             fmt.Sprintf(aptConfig, root),
		"key.gpg":                              publicKey.String(),
		"etc/apt/sources.list":                 sources,
		"etc/apt/apt.conf.d/empty":             "",
		"etc/apt/preferences.d/empty":          "",
		"var/lib/apt/status":                   "",
		"var/lib/apt/lists/partial/.keep":      "",
		"var/cache/apt/archives/partial/.keep": "",
	}.WriteTo(root))

	run := func(command ...string) (string, error) {
		cmd := exec.CommandContext(t.Context(), command[0], command[1:]...)
		cmd.Env = []string{"APT_CONFIG=" + filepath.Join(root, "apt.conf"), "TMPDIR=" + root, "PATH=" + os.Getenv("PATH")}
		out, err := cmd.CombinedOutput()
		return string(out), err
	}
	log, _ := run("apt-get", "update") // some repositories are meant to fail
	out, err := run(policy...)
	if err != nil {
		t.Fatalf("apt-cache: %v:\n%s", err, out)
	}

	candidates := map[string]string{}
	for _, match := range candidateLines.FindAllStringSubmatch(out, -1) {
		candidates[match[1]] = match[2]
	}
	return candidates, log
}
