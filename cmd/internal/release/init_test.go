package release

import (
	"bytes"
	"os"
	"strings"
	"testing"

	"github.com/ProtonMail/go-crypto/openpgp"
	"github.com/ProtonMail/go-crypto/openpgp/packet"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestInitWritesAFarmWithoutWarningsOrBuilds(t *testing.T) {
	r, base := newBase(t)
	base.Targets = []config.Target{
		{OS: "ubuntu", Code: "noble", Arch: "arm64"},
		{OS: "ubuntu", Code: "resolute", Arch: "arm64"},
	}
	const newerThanTheCache = "repositories: {late: {release: {url: u, version: 1.0.0-1}}, "
	ft.OK(t, baseFiles().Edit("base/distribution.yaml", "repositories: {", newerThanTheCache).WriteTo(r.dir))
	ft.OK(t, Init(t.Context(), r.farm, base))

	plan := ft.Plan(t, r.farm)
	same(t, "", warningsOf(plan, plan))
	for _, job := range plan.Jobs {
		if strings.Contains(job.Name, "official") {
			t.Errorf("%s builds a package of the base", job.Name)
		}
	}

	d := plan.Farm.Distributions[0]
	same(t, "arm64", plan.Farm.Settings.SourceArchitecture)
	same(t, 2, len(d.Builds[0].Targets))
	same(t, 4, len(d.Cache.Manifests))
	same(t, "", d.Contents.Packages["uncached"].Release.Version)
	same(t, "", d.Contents.Packages["late"].Release.Version)
}

func TestInitTakesAKeyInEitherForm(t *testing.T) {
	key := ft.Must(openpgp.NewEntity("test", "", "test@example.org", &packet.Config{Algorithm: packet.PubKeyAlgoEdDSA}))(t)
	var public, secret bytes.Buffer
	ft.OK(t, key.Serialize(&public))
	ft.OK(t, key.SerializePrivate(&secret, nil))
	text := string(ft.Must(armored(public.Bytes()))(t))

	for name, content := range map[string]string{
		"binary":  public.String(),
		"armored": text,
		"windows": "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n"),
	} {
		r, base := newBase(t)
		base.AptKey = r.dir + "/key"
		ft.OK(t, ft.Files{"key": content}.WriteTo(r.dir))
		ft.OK(t, Init(t.Context(), r.farm, base))

		for _, build := range ft.Plan(t, r.farm).Farm.AllBuilds() {
			if got := build.Targets[0].Repositories[0].Key; strings.TrimSpace(got) != strings.TrimSpace(text) {
				t.Errorf("%s: the %s build has the key %q", name, build.Kind, got)
			}
		}
	}

	r, base := newBase(t)
	base.AptKey = r.dir + "/key"
	ft.OK(t, ft.Files{"key": secret.String()}.WriteTo(r.dir))
	ft.Contains(t, Init(t.Context(), r.farm, base), "holds a secret key")
}

func TestInitRefusesAndWritesNothing(t *testing.T) {
	for want, spoil := range map[string]func(*Base){
		`did you mean "test"`:                         func(b *Base) { b.Distro = "tset" },
		"it has them for: ubuntu:noble, ubuntu:resol": func(b *Base) { b.Targets[0].Code = "jammy" },
		"no .debs for rhel:9":                         func(b *Base) { b.Targets[0] = config.Target{OS: "rhel", Code: "9", Arch: "x86_64"} },
		"say what to build for":                       func(b *Base) { b.Targets = nil },
		"is no OpenPGP key":                           func(b *Base) { b.AptKey = b.From },
		"--apt holds a password":                      func(b *Base) { b.Apt = "http://me:secret@127.0.0.1:9/apt" },
		"must be an http or https URL":                func(b *Base) { b.Apt = "/srv/apt" },
		"absent.yaml":                                 func(b *Base) { b.Rosdep[0] += "absent.yaml" },
		"is needed, so that its repositories":         func(b *Base) { os.Remove(strings.Replace(b.From, "index.", "cache.", 1)) },
		`"aarch64" is none of`:                        func(b *Base) { b.Targets[0].Arch = "aarch64" },
	} {
		r, base := newBase(t)
		spoil(&base)
		ft.Contains(t, describe(diag.Errors(Init(t.Context(), r.farm, base))), want)
		if exists(r.farm) {
			t.Errorf("%s: the folder was made", want)
		}
	}

	r, base := newBase(t)
	ft.OK(t, ft.Files{"index.yaml": "mine"}.WriteTo(r.farm))
	ft.Contains(t, Init(t.Context(), r.farm, base), "index.yaml already exists")
	same(t, ft.Files{"index.yaml": "mine"}, ft.ReadFiles(t, r.farm))
}
