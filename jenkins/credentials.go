package jenkins

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gopkg.in/ini.v1"
)

// Credentials are a user's name, and an API token or a password.
type Credentials struct{ User, Secret string }

// String keeps the secret out of anything that prints the value.
func (c Credentials) String() string { return c.User + ":REDACTED" }

// FindCredentials returns JENKINS_USER and JENKINS_TOKEN, or else the entry for
// the controller in ~/.buildfarm/jenkins.ini, or else none.
func FindCredentials(controller string) (Credentials, error) {
	c := Credentials{os.Getenv("JENKINS_USER"), os.Getenv("JENKINS_TOKEN")}
	if (c.User == "") != (c.Secret == "") {
		return Credentials{}, errors.New("set both JENKINS_USER and JENKINS_TOKEN, or neither")
	}
	if home, err := os.UserHomeDir(); c.User == "" && err == nil {
		return fromINI(filepath.Join(home, ".buildfarm", "jenkins.ini"), controller)
	}
	return c, nil
}

// fromINI reads as Python's configparser does: the section named after the URL
// over DEFAULT, keys in any case, no quotes or trailing comments, and %% for %.
func fromINI(path, controller string) (Credentials, error) {
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return Credentials{}, nil
	} else if err != nil {
		return Credentials{}, err
	}
	file, err := ini.LoadSources(ini.LoadOptions{InsensitiveKeys: true, IgnoreInlineComment: true, IgnoreContinuation: true, PreserveSurroundedQuote: true}, data)
	if err != nil { // the parser's message quotes the line, which may be the password
		return Credentials{}, fmt.Errorf("%s is not an INI file with [section] and key = value lines", path)
	}
	var c Credentials
	controller = strings.TrimRight(controller, "/")
	for _, name := range []string{ini.DefaultSection, controller + "/", controller} {
		for key, field := range map[string]*string{"username": &c.User, "password": &c.Secret} {
			if section, err := file.GetSection(name); err == nil && slices.Contains(section.KeyStrings(), key) {
				*field = strings.ReplaceAll(section.Key(key).Value(), "%%", "%")
			}
		}
	}
	if (c.User == "") != (c.Secret == "") {
		return Credentials{}, fmt.Errorf("%s needs both a username and a password for %s", path, controller)
	}
	return c, nil
}
