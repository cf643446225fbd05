package index

import (
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/ProtonMail/go-crypto/openpgp"
	"github.com/ProtonMail/go-crypto/openpgp/clearsign"

	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// randomRepository is an apt repository with a random choice of the quirks and faults that real ones have.
type randomRepository struct {
	t      *testing.T
	random *rand.Rand
	name   string
	// traits says what was chosen.
	traits []string
	server *fileServer

	// components is empty for a flat repository.
	components                                         []string
	isSigned, hasSums, hasDamagedForm, hasSkippedIndex bool
	// dir is the folder of Release, and listed has the content that Release promises of each file.
	dir    string
	listed ft.Files
}

func newRandomRepository(t *testing.T, name string, random *rand.Rand, key *openpgp.Entity) *randomRepository {
	r := &randomRepository{t: t, random: random, name: name, listed: ft.Files{}}
	r.server = &fileServer{files: ft.Files{}, hidesAbsence: r.has("403", 6), labelsGzip: r.has("Content-Encoding", 4)}

	if r.has("flat", 5) {
		r.addIndex("Packages")
	} else {
		r.addComponents()
	}
	if len(r.components) > 1 || !r.has("no Release", 8) { // only Release tells of other components
		r.addRelease(key)
	}
	return r
}

// has chooses a trait, one time in n.
func (r *randomRepository) has(trait string, n int) bool {
	chosen := r.random.IntN(n) == 0
	if chosen {
		r.traits = append(r.traits, trait)
	}
	return chosen
}

func (r *randomRepository) pick(choices ...string) string {
	return choices[r.random.IntN(len(choices))]
}

func (r *randomRepository) packageNames() []string {
	return []string{r.name + "-a", r.name + "-b", r.name + "-c"}
}

func (r *randomRepository) sourcesLine(server, keyring string) string {
	option := "trusted=yes"
	if r.isSigned {
		option = "signed-by=" + keyring
	}
	suite := "./"
	if len(r.components) > 0 {
		suite = "noble " + strings.Join(r.components, " ")
	}
	return fmt.Sprintf("deb [%s] %s/%s %s\n", option, server, r.name, suite)
}

func (r *randomRepository) addComponents() {
	r.dir = "dists/noble"
	r.components = []string{"main"}
	if r.has("two components", 5) {
		r.components = append(r.components, "extra")
	}
	for _, component := range r.components {
		if !r.has("no amd64 in "+component, 12) {
			r.addIndex(component + "/binary-amd64/Packages")
		}
		if r.has("binary-all in "+component, 3) {
			r.addIndex(component + "/binary-all/Packages")
		}
	}
}

func (r *randomRepository) packages() string {
	var text string
	for range 1 + r.random.IntN(6) {
		name := r.pick(r.packageNames()...)
		text += r.pick("Package: "+name, "package:"+name+" ", "Package: "+strings.ToUpper(name)) + "\n"
		if !r.has("no version", 20) {
			text += "Version: " + r.pick("", "", "", "1:") +
				r.pick("1.0.0", "1.9.0", "1.10.0", "1.10.0~rc1", "1.10.0+dfsg", "1.10.0-2", "2_1", "v1") +
				r.pick("-1noble", "-1noble.20260101.101010", "-10noble", "-0acme1", "-3.1", "") + "\n"
		}
		text += "Architecture: " + r.pick("amd64", "amd64", "amd64", "all", "arm64") + "\n"
		text += "Filename: pool/a.deb\nSize: 1\nDescription: d\n Version: 9:9\n .\n" + r.pick("\n", "\n", "\n\n")
		if r.has("a line of spaces between entries", 25) {
			text = strings.TrimRight(text, "\n") + "\n \n"
		}
	}
	if r.has("CRLF", 15) {
		text = strings.ReplaceAll(text, "\n", "\r\n")
	}
	if r.has("no last newline", 10) {
		text = strings.TrimRight(text, "\r\n")
	}
	return text
}

// addIndex publishes an index in some forms.
func (r *randomRepository) addIndex(name string) {
	text := r.packages()
	if r.has(name+" is empty and absent", 15) {
		r.listed[name] = ""
		return
	}
	if r.has(name+" is listed only compressed", 20) {
		r.hasSkippedIndex = true
	} else {
		r.listed[name] = text
	}

	for _, i := range r.random.Perm(len(extensions))[:1+r.random.IntN(3)] {
		form := name + extensions[i]
		r.traits = append(r.traits, form)
		content := ft.Compress(r.t, extensions[i], text)
		if form != name && r.has("padded", 12) {
			content += strings.Repeat("\x00", 1+r.random.IntN(600))
		}
		r.listed[form] = content

		switch {
		case r.has("absent", 10):
			continue
		case r.has("stale", 12):
			r.hasDamagedForm = true
			content = ft.Compress(r.t, extensions[i], r.packages())
		case form != name && r.has("of no bytes", 25):
			r.hasDamagedForm = true
			content = ""
		}
		r.server.files[path.Join(r.dir, form)] = content
	}
}

func (r *randomRepository) addRelease(key *openpgp.Entity) {
	text := "Codename: noble\nDate: Thu, 01 Jan 2015 00:00:00 UTC\n"
	if len(r.components) > 0 {
		text += "Components: " + strings.Join(r.components, " ") + "\n"
	}
	for _, field := range []string{
		"Architectures: " + r.pick("amd64", "amd64 arm64", "all amd64", "all amd64", "all", "arm64"),
		r.pick("No-Support-for-Architecture-all: Packages", "NotAutomatic: yes"),
		"Valid-Until: " + r.pick("Fri, 01 Jan 2016 00:00:00 UTC", "Thu, 1 Jan 2099 00:00:00 +0000",
			"Thu, 01 Jan 2099 00:00:00 GMT", "Thu Jan  1 00:00:00 2099", "Thu, 01 Jan 2099 00:00:00 +0100"),
	} {
		if r.has(field, 3) {
			text += field + "\n"
		}
	}

	lists := strings.Fields(r.pick("SHA256", "SHA256", "SHA512", "MD5Sum SHA1 SHA256", "SHA256 SHA512", "MD5Sum", ""))
	r.traits = append(r.traits, lists...)
	r.hasSums = len(lists) > 0
	byHash := r.has("by-hash", 4)
	if byHash {
		text += "Acquire-By-Hash: yes\n"
	}
	for _, list := range checksumLists {
		if slices.Contains(lists, list.name) {
			text += r.listFiles(list, byHash)
		}
	}

	name := "Release"
	r.isSigned = r.has("InRelease", 4)
	if r.isSigned {
		name = "InRelease"
		text = r.sign(text, key)
		r.server.files[path.Join(r.dir, "Release")] = releaseFor("stale")
	}
	r.server.files[path.Join(r.dir, name)] = text
}

func (r *randomRepository) listFiles(list checksumList, byHash bool) string {
	text := list.name + ":\n"
	for _, name := range slices.Sorted(maps.Keys(r.listed)) {
		sum := algorithms[list.algorithm]()
		sum.Write([]byte(r.listed[name]))
		digest := fmt.Sprintf("%x", sum.Sum(nil))
		text += fmt.Sprintf(" %s %8d %s\n", digest, len(r.listed[name]), name)
		if byHash && !r.has(name+" is not in by-hash/"+list.name, 4) {
			r.server.files[path.Join(r.dir, path.Dir(name), "by-hash", list.name, digest)] = r.listed[name]
		}
	}
	return text
}

func (r *randomRepository) sign(text string, key *openpgp.Entity) string {
	var signed strings.Builder
	message := ft.Must(clearsign.Encode(&signed, key.PrivateKey, nil))(r.t)
	ft.Must(io.WriteString(message, text))(r.t)
	ft.OK(r.t, message.Close())
	return signed.String() + "\n"
}
