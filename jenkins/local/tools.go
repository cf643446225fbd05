package local

import (
	"embed"
	"os"
	"path/filepath"
	"strings"

	"github.com/rosfarm/rosfarm/jenkins/local/internal/aptrepo"
)

//go:embed files
var embedded embed.FS

func embeddedFile(name string) string {
	data, err := embedded.ReadFile("files/" + name)
	if err != nil {
		panic(err) // the names are constants
	}
	return string(data)
}

// tools maps the programs that shell steps find first to the files that stand in for them.
var tools = map[string]string{
	"docker": "docker.sh",
	"git":    "git.sh",
	"rsync":  "remote.sh",
	"scp":    "remote.sh",
	"sftp":   "remote.sh",
	"ssh":    "remote.sh",
}

// pinCommand makes apt in a container prefer the run's packages, even to newer ones of the farm.
var pinCommand = "printf '" + strings.ReplaceAll(aptrepo.Pin, "\n", `\n`) +
	"' >/etc/apt/preferences.d/" + aptrepo.Origin

func writeTools(dir string) error {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	for name, file := range tools {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(embeddedFile(file)), 0o755); err != nil {
			return err
		}
	}
	return nil
}
