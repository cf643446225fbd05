// Package setup writes down what a farm needs of its controllers and their hosts, as
// files that their own tools read, and as a checklist for what only a person can do.
//
// The files' text lives under files/. Each starts with a line that names rosfarm,
// and a file without that line is never overwritten.
package setup

import (
	"bytes"
	"context"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"text/template"

	"github.com/google/renameio/v2"

	"github.com/rosfarm/rosfarm/jenkins/needs"
)

// stamp is in the first line of each file.
const stamp = `Written by "rosfarm setup"`

//go:embed files/*.tmpl
var embedded embed.FS

// Folder is what was written for one controller.
type Folder struct {
	Path  string
	Needs *needs.Needs
}

// Write writes the files for a farm's controller to dir. If the farm has several,
// each gets a folder in dir, unless asOne says that one controller takes all jobs.
// Nothing is written if any of the files is there and is someone else's.
func Write(ctx context.Context, dir string, farm *needs.Farm, asOne bool) ([]Folder, error) {
	controllers := farm.Plan.Controllers()
	if asOne || len(controllers) == 1 {
		controllers = []string{""}
	}

	var folders []Folder
	var pages []page
	for _, controller := range controllers {
		wanted, err := farm.Of(ctx, controller)
		if err != nil {
			return nil, err
		}
		path := dir
		if len(controllers) > 1 {
			path = freePath(filepath.Join(dir, folderName(controller)), folders)
		}
		folders = append(folders, Folder{Path: path, Needs: wanted})
		pages = append(pages, newPage(farm.Plan, controller, wanted))
	}

	var problems []error
	for i, folder := range folders {
		for _, name := range pages[i].files() {
			problems = append(problems, checkReplaceable(filepath.Join(folder.Path, name)))
		}
	}
	if err := errors.Join(problems...); err != nil {
		return nil, err
	}

	texts, err := template.New("").Funcs(functions).ParseFS(embedded, "files/*.tmpl")
	if err != nil {
		return nil, err
	}
	for i, folder := range folders {
		if err := folder.write(texts, pages[i]); err != nil {
			return nil, err
		}
	}
	return folders, nil
}

var notInFolderName = regexp.MustCompile(`[^\w.-]+`)

// folderName returns a name such as "ci.example.org_8080_jenkins".
func folderName(controller string) string {
	address, err := url.Parse(controller)
	if err != nil || address.Host == "" {
		return "controller"
	}
	return strings.Trim(notInFolderName.ReplaceAllString(address.Host+address.Path, "_"), "_.")
}

// freePath numbers a path that another controller's folder has already.
func freePath(wanted string, taken []Folder) string {
	path := wanted
	isTaken := func(folder Folder) bool { return folder.Path == path }
	for n := 2; slices.ContainsFunc(taken, isTaken); n++ {
		path = fmt.Sprintf("%s-%d", wanted, n)
	}
	return path
}

// checkReplaceable returns an error for a file that would be lost.
func checkReplaceable(path string) error {
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err != nil {
		return err
	}

	firstLine, _, _ := bytes.Cut(text, []byte("\n"))
	if !bytes.Contains(firstLine, []byte(stamp)) {
		return fmt.Errorf("%s was not written by rosfarm setup; move it away, or choose another folder", path)
	}
	return nil
}

func (f Folder) write(texts *template.Template, data page) error {
	if err := os.MkdirAll(f.Path, 0o777); err != nil {
		return err
	}

	for _, name := range data.files() {
		var text bytes.Buffer
		if err := texts.ExecuteTemplate(&text, name+".tmpl", data); err != nil {
			return err
		}
		if err := renameio.WriteFile(filepath.Join(f.Path, name), text.Bytes(), 0o666); err != nil {
			return err
		}
	}
	return nil
}
