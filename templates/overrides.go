package templates

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/planner"
)

// Embedded returns the built-in templates, as a starting point for overrides.
func Embedded() fs.FS {
	files, _ := fs.Sub(embedded, "files") // the name is valid
	return files
}

// override replaces templates with the files of the same names below dir.
func (r *Renderer) override(dir string) error {
	own, err := readSources(os.DirFS(dir))
	return errors.Join(err, r.replace(own))
}

// replace puts the given texts in place of the templates of the same names.
func (r *Renderer) replace(own map[string]string) error {
	var err error
	known := slices.Collect(maps.Keys(r.sources))
	for _, name := range slices.Sorted(maps.Keys(own)) {
		if !slices.Contains(known, name) {
			err = errors.Join(err, fmt.Errorf("%s replaces no template%s", name, diag.Suggest(name, known)))
		}
	}

	maps.Copy(r.sources, own)
	r.overridden = len(own) > 0
	return err
}

// checkGuards refuses an automatic sync to main whose templates know nothing of such
// syncs. It would skip the last check, or copy targets that were not checked.
func (r *Renderer) checkGuards(job *planner.Job) error {
	if !job.Automatic || job.Type != planner.SyncToMainJob {
		return nil
	}
	for _, name := range []string{"sync-to-main.xml", "sync-to-main.sh"} {
		if !strings.Contains(r.sources[name], ".Automatic") {
			return fmt.Errorf(`%s: auto_trigger_main needs the safeguards under {{if .Automatic}}, which your %s lacks; `+
				`copy them from the file that "rosfarm templates" writes`, job.Name, name)
		}
	}
	return nil
}

// readSources returns the text of every file that is not hidden, by its name without the folder.
func readSources(files fs.FS) (map[string]string, error) {
	sources := map[string]string{}
	err := fs.WalkDir(files, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}

		hidden := path != "." && strings.HasPrefix(entry.Name(), ".")
		if hidden && entry.IsDir() {
			return fs.SkipDir
		}
		if hidden || entry.IsDir() {
			return nil
		}

		data, err := fs.ReadFile(files, path)
		sources[entry.Name()] = normalize(string(data))
		return err
	})
	return sources, err
}

// normalize drops what editors add: a byte-order mark, carriage returns and the last line break.
func normalize(text string) string {
	text = strings.TrimPrefix(text, "\uFEFF")
	text = strings.ReplaceAll(text, "\r\n", "\n")
	return strings.TrimSuffix(text, "\n")
}

// checkWellFormed keeps a mistake in a user's template from reaching the controller.
func checkWellFormed(text []byte) error {
	decoder := xml.NewDecoder(bytes.NewReader(text))
	for {
		_, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return fmt.Errorf("the templates give malformed XML: %w", err)
		}
	}
}
