package release

import (
	"bytes"
	"cmp"
	"context"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"text/template"

	"github.com/ProtonMail/go-crypto/openpgp"
	"github.com/ProtonMail/go-crypto/openpgp/armor"
	"gopkg.in/yaml.v3"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/fetch"
)

// officialFiles is where ROS keeps its index, its rules and the key of its packages.
const officialFiles = "https://raw.githubusercontent.com/ros/rosdistro/master/"

var architectures = []string{
	"amd64", "arm64", "armel", "armhf", "i386", "loong64", "mips64el", "ppc64el", "riscv64", "s390x",
}

// Base says what an overlay lies on. A location that is empty stands for the official one.
type Base struct {
	Distro  string
	Targets []config.Target
	// From is a rosdistro index.
	From string
	// Apt is the repository of its packages, and AptKey a file or URL of their key, or "none".
	Apt, AptKey string
	// Rosdep names files or folders of rules. The first has precedence.
	Rosdep []string
}

//go:embed files/*.yaml
var farmFiles embed.FS

// farmValues fill the templates of a farm's files.
type farmValues struct {
	*overlay
	Type, PythonVersion string
	SourceArchitecture  string
	Apt                 string
	// Key holds the lines of the armored key, if there is one.
	Key []string
	// Targets lists the architectures by OS and code name.
	Targets map[string]map[string][]string
}

// Init writes a farm to dir that builds only one's own packages, on top of a base.
// It writes nothing if that would replace a file, or if anything fails.
func Init(ctx context.Context, dir string, base Base) error {
	o, err := base.overlayIn(dir)
	if err != nil {
		return err
	}
	templates := map[string]string{
		"index.yaml":   "index.yaml",
		settingsFile:   "overlay.yaml",
		rosdistroIndex: "rosdistro-index.yaml",
		o.ownFile():    "distribution.yaml",
		filepath.Join(o.Distro, "release-build.yaml"): "release-build.yaml",
		filepath.Join(o.Distro, "source-build.yaml"):  "source-build.yaml",
	}
	for _, name := range []string{"index.yaml", settingsFile, rosdistroFolder, rulesFolder, o.Distro} {
		if _, err := os.Lstat(o.path(name)); !errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("%s already exists; choose another folder", o.path(name))
		}
	}

	key, keyErr := readKey(ctx, cmp.Or(base.AptKey, officialFiles+"ros.asc"))
	from, err := o.readOriginal(ctx)
	if err == nil {
		err = from.checkTargets(base.Targets)
	}
	if err := joinErrors(err, keyErr); err != nil {
		return err
	}

	s, err := newStage(dir)
	if err != nil {
		return err
	}
	defer s.discard()

	if err := writeTemplates(s, templates, base.values(o, from.distribution, key)); err != nil {
		return err
	}
	if err := from.copyTo(s, o); err != nil {
		return err
	}
	if err := s.updateCache(ctx, o.Distro, from.manifests); err != nil {
		return err
	}
	return s.commit(ctx)
}

// overlayIn fills in the defaults, and names local files so that they are found from anywhere.
func (b Base) overlayIn(dir string) (*overlay, error) {
	problems := []error{refuseSecret("--apt", b.Apt)}
	if len(b.Targets) == 0 {
		problems = append(problems, errors.New("say what to build for, as in --target ubuntu:noble:amd64"))
	}
	for _, t := range b.Targets {
		if t.Format() == "deb" && !slices.Contains(architectures, t.Arch) {
			problems = append(problems,
				fmt.Errorf("%q is none of Debian's architectures: %s", t.Arch, strings.Join(architectures, ", ")))
		}
	}
	if b.Apt != "" && !strings.HasPrefix(b.Apt, "http://") && !strings.HasPrefix(b.Apt, "https://") {
		problems = append(problems, errors.New("--apt must be an http or https URL, since containers install from it"))
	}
	lasting := func(flag, location string) string {
		loc, err := fetch.Parse(location)
		problems = append(problems, err, refuseSecret(flag, location))
		if path, onDisk := loc.DiskPath(); onDisk && err == nil {
			location, err = filepath.Abs(path)
			problems = append(problems, err)
		}
		return location
	}

	o := &overlay{dir: dir, Distro: b.Distro, From: lasting("--from", cmp.Or(b.From, officialFiles+"index-v4.yaml"))}
	for _, location := range b.Rosdep {
		o.Rosdep = append(o.Rosdep, lasting("--rosdep", location))
	}
	if len(o.Rosdep) == 0 {
		for _, name := range []string{"base.yaml", "python.yaml", "ruby.yaml"} {
			o.Rosdep = append(o.Rosdep, officialFiles+"rosdep/"+name)
		}
	}
	return o, joinErrors(problems...)
}

func (b Base) values(o *overlay, d *config.Distribution, key []string) farmValues {
	official := "http://packages.ros.org/ros/ubuntu"
	if d.ROSVersion() == 2 {
		official = "http://packages.ros.org/ros2/ubuntu"
	}
	v := farmValues{
		overlay:            o,
		Type:               fmt.Sprintf("ros%d", d.ROSVersion()),
		PythonVersion:      "3",
		SourceArchitecture: b.Targets[0].Arch,
		Apt:                cmp.Or(b.Apt, official),
		Key:                key,
		Targets:            map[string]map[string][]string{},
	}
	if d.PythonVersion == "2" {
		v.PythonVersion = "2"
	}

	for _, t := range b.Targets {
		if v.Targets[t.OS] == nil {
			v.Targets[t.OS] = map[string][]string{}
		}
		if !slices.Contains(v.Targets[t.OS][t.Code], t.Arch) {
			v.Targets[t.OS][t.Code] = append(v.Targets[t.OS][t.Code], t.Arch)
		}
	}
	return v
}

// writeTemplates takes the name of a template for each file.
func writeTemplates(s *stage, files map[string]string, values farmValues) error {
	text := func(value string) (string, error) {
		encoded, err := encodeYAML(value)
		return strings.TrimSuffix(encoded, "\n"), err
	}
	templates, err := template.New("").Funcs(template.FuncMap{"text": text}).ParseFS(farmFiles, "files/*.yaml")
	if err != nil {
		return err
	}

	for file, name := range files {
		var filled bytes.Buffer
		if err := templates.ExecuteTemplate(&filled, name, values); err != nil {
			return err
		}
		if err := s.write(file, filled.Bytes()); err != nil {
			return err
		}
	}
	return nil
}

func encodeYAML(value any) (string, error) {
	var text strings.Builder
	encoder := yaml.NewEncoder(&text)
	encoder.SetIndent(2)
	err := encoder.Encode(value)
	return text.String(), err
}

// readKey returns the lines of a public key in armor, which is how build files hold it. For "none" there are none.
func readKey(ctx context.Context, location string) ([]string, error) {
	if location == "none" {
		return nil, nil
	}
	loc, err := fetch.Parse(location)
	if err != nil {
		return nil, err
	}
	data, err := fetch.New().Read(ctx, loc)
	if err != nil {
		return nil, fmt.Errorf("cannot read the key %s: %w", loc, err)
	}

	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	if !bytes.Contains(data, []byte("-----BEGIN PGP")) {
		data, err = armored(data)
		if err != nil {
			return nil, err
		}
	}
	keys, err := openpgp.ReadArmoredKeyRing(bytes.NewReader(data))
	if err != nil || len(keys) == 0 {
		return nil, fmt.Errorf("%s is no OpenPGP key; for an unsigned repository, pass --apt-key none", loc)
	}
	if bytes.Contains(data, []byte("PRIVATE KEY")) || slices.ContainsFunc(keys, isSecretKey) {
		return nil, fmt.Errorf("%s holds a secret key, which the farm's files would show; pass the public one", loc)
	}

	var lines []string
	for line := range strings.Lines(strings.TrimSpace(string(data))) {
		lines = append(lines, strings.TrimSpace(line))
	}
	return lines, nil
}

func isSecretKey(key *openpgp.Entity) bool { return key.PrivateKey != nil }

func armored(key []byte) ([]byte, error) {
	var text bytes.Buffer
	writer, err := armor.Encode(&text, openpgp.PublicKeyType, nil)
	if err != nil {
		return nil, err
	}
	if _, err := writer.Write(key); err != nil {
		return nil, err
	}
	err = writer.Close()
	return text.Bytes(), err
}
