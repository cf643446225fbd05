package release

import (
	"cmp"
	"context"
	_ "embed" // for the script
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/go-git/go-git/v5/plumbing/filemode"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/planner/phrase"
)

//go:embed files/debianize.py
var bloomScript string

// bloomRequest asks the script for one debian folder.
type bloomRequest struct {
	Source    string              `json:"source"`
	Folder    string              `json:"folder"`
	Distro    string              `json:"distro"`
	OS        string              `json:"os"`
	Code      string              `json:"code"`
	Increment string              `json:"increment"`
	Note      string              `json:"note"`
	Resolved  map[string][]string `json:"resolved"`

	pkg      *pending
	platform config.Target
}

func isPackaging(name string) bool { return name == "debian" || strings.HasPrefix(name, "debian/") }

// writePackaging has bloom write the debian folders of the packages, in the scratch folder.
func (r *run) writePackaging(ctx context.Context, packages []*pending) error {
	var requests []bloomRequest
	for _, p := range packages {
		p.packaging = map[config.Target]content{}
		for _, platform := range r.platforms {
			request := bloomRequest{
				Source:    p.realDir,
				Folder:    filepath.Join(r.workspace.scratch, "packaging", strconv.Itoa(len(requests))),
				Distro:    r.Distro,
				OS:        platform.OS,
				Code:      platform.Code,
				Increment: strconv.Itoa(p.increment),
				Note:      p.origin(),
				Resolved:  p.resolved[platform.String()],
				pkg:       p,
				platform:  platform,
			}
			if err := copyOwnPackaging(p.content, request.Folder); err != nil {
				return err
			}
			requests = append(requests, request)
		}
	}
	if len(requests) == 0 {
		return nil
	}

	failures, err := r.callBloom(ctx, requests)
	if err != nil {
		return err
	}
	for i, request := range requests {
		p := request.pkg
		if failures[i] != "" {
			r.problems.Errorf(diag.Pos{File: filepath.Join(p.dir, manifestName)},
				"bloom cannot package %s: %s", p.Name, phrase.Line(failures[i]))
			continue
		}
		p.packaging[request.platform], err = readPackaging(request.Folder)
		if err != nil {
			return err
		}
		r.warnOfReplaced(p, p.packaging[request.platform])
	}
	return nil
}

// copyOwnPackaging gives bloom the package's own debian folder to start from.
func copyOwnPackaging(files content, dir string) error {
	for name, f := range files {
		if !strings.HasPrefix(name, "debian/") {
			continue
		}
		data, err := f.read()
		if err != nil {
			return err
		}
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
		if err := os.WriteFile(path, data, fs.FileMode(f.mode).Perm()); err != nil {
			return err
		}
	}
	return nil
}

// sourceOptions matter to a source job that finds an earlier tarball of the same version, and
// records the difference as a patch. Without them, deleted files stay and changed binary files fail.
const sourceOptions = "\ninclude-removal\ninclude-binaries\n"

func readPackaging(dir string) (content, error) {
	files := content{}
	err := fs.WalkDir(os.DirFS(dir), "debian", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		info, err := entry.Info()
		if err != nil {
			return err
		}
		data, err := os.ReadFile(filepath.Join(dir, name))
		mode := modeOf(info)
		switch name {
		case "debian/source/options":
			data = append(data, sourceOptions...)
		case "debian/rules":
			mode = filemode.Executable
		}
		files[name] = fileOf(mode, data)
		return err
	})
	return files, err
}

func (r *run) warnOfReplaced(p *pending, packaging content) {
	var replaced []string
	for name, generated := range packaging {
		if own, ok := p.content[name]; ok && own.hash != generated.hash {
			replaced = append(replaced, name)
		}
	}
	if len(replaced) > 0 {
		slices.Sort(replaced)
		r.problems.Warnf("packaging", diag.Pos{File: p.dir}, "bloom's packaging replaces %s; to keep a file of your own, "+
			"make it a template of bloom's, as debian/rules.em", strings.Join(replaced, ", "))
	}
}

// callBloom returns a message for each request, which is empty if it succeeded.
func (r *run) callBloom(ctx context.Context, requests []bloomRequest) ([]string, error) {
	python, err := findPython(ctx)
	if err != nil {
		return nil, err
	}
	scratch := r.workspace.scratch

	// bloom looks up the distribution's type. JSON is valid YAML.
	index := filepath.Join(scratch, "index.yaml")
	indexText := fmt.Sprintf(`{"type": "index", "version": 4, "distributions": {%q: `+
		`{"distribution": [], "distribution_type": "ros%d", "python_version": %s}}}`,
		r.Distro, r.distribution.ROSVersion(), cmp.Or(r.distribution.PythonVersion, "3"))
	exchange := filepath.Join(scratch, "requests.json")
	data, err := json.Marshal(requests)
	if err != nil {
		return nil, err
	}
	if err := errors.Join(os.WriteFile(index, []byte(indexText), 0o666), os.WriteFile(exchange, data, 0o666)); err != nil {
		return nil, err
	}

	cmd := exec.CommandContext(ctx, python, "-B", "-c", bloomScript, exchange)
	cmd.Dir = scratch
	// bloom keeps logs in the home folder, where pip may also have installed it.
	userBase := cmp.Or(os.Getenv("PYTHONUSERBASE"), filepath.Join(os.Getenv("HOME"), ".local"))
	cmd.Env = append(cmd.Environ(),
		"HOME="+scratch, "PYTHONUSERBASE="+userBase, "PYTHONUTF8=1", "ROSDISTRO_INDEX_URL=file://"+index)
	if output, err := cmd.CombinedOutput(); err != nil {
		return nil, cmp.Or(ctx.Err(), fmt.Errorf("bloom failed (%w):\n%s", err, output))
	}

	var failures []string
	data, err = os.ReadFile(exchange)
	if err == nil {
		err = json.Unmarshal(data, &failures)
	}
	return failures, err
}

// findPython returns an interpreter that has bloom. It is that of bloom's own commands, if they name one.
func findPython(ctx context.Context) (string, error) {
	candidates := []string{"python3", "/usr/bin/python3"}
	if command, err := exec.LookPath("bloom-generate"); err == nil {
		script, _ := os.ReadFile(command) // the other candidates remain
		line, _, _ := strings.Cut(string(script), "\n")
		if words := strings.Fields(strings.TrimPrefix(line, "#!")); len(words) > 0 && strings.Contains(words[0], "python") {
			candidates = slices.Insert(candidates, 0, words[0])
		}
	}

	const probe = "import importlib.util, sys; importlib.util.find_spec('bloom').origin.lower(); print(sys.executable)"
	for _, python := range candidates {
		cmd := exec.CommandContext(ctx, python, "-B", "-c", probe)
		cmd.Dir = "/"
		if output, err := cmd.Output(); err == nil {
			return strings.TrimSpace(string(output)), nil
		}
	}
	return "", cmp.Or(ctx.Err(), errors.New("bloom is needed to write the packaging; install the package python3-bloom"))
}
