package api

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
type Credentials struct {
	User   string
	Secret string
}

// String keeps the secret out of anything that prints the value.
func (c Credentials) String() string { return c.User + ":REDACTED" }

// halfGiven reports whether there is a user without a secret, or the reverse.
func (c Credentials) halfGiven() bool {
	hasUser := c.User != ""
	hasSecret := c.Secret != ""
	return hasUser != hasSecret
}

// FindCredentials looks in the environment, and then in jenkins.ini.
func FindCredentials(controller string) (Credentials, error) {
	fromEnv := Credentials{User: os.Getenv("JENKINS_USER"), Secret: os.Getenv("JENKINS_TOKEN")}
	if fromEnv.halfGiven() {
		return Credentials{}, errors.New("set both JENKINS_USER and JENKINS_TOKEN, or neither")
	}
	if fromEnv.User != "" {
		return fromEnv, nil
	}

	if home, err := os.UserHomeDir(); err == nil {
		return fromINI(filepath.Join(home, ".buildfarm", "jenkins.ini"), controller)
	}
	return Credentials{}, nil
}

// likeConfigParser reads as Python's configparser does: keys may have any case,
// and quotes, comment signs and backslashes are part of a value.
var likeConfigParser = ini.LoadOptions{
	InsensitiveKeys:         true,
	IgnoreInlineComment:     true,
	IgnoreContinuation:      true,
	PreserveSurroundedQuote: true,
}

// fromINI returns a controller's credentials from a file, which need not exist.
func fromINI(path, controller string) (Credentials, error) {
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return Credentials{}, nil
	}
	if err != nil {
		return Credentials{}, err
	}

	file, err := ini.LoadSources(likeConfigParser, data)
	if err != nil {
		// The parser's message quotes the line, which may be the password.
		return Credentials{}, fmt.Errorf("%s is not an INI file with [section] and key = value lines", path)
	}

	controller = strings.TrimRight(controller, "/")
	sections := []string{controller, controller + "/", ini.DefaultSection}
	found := Credentials{
		User:   firstValue(file, sections, "username"),
		Secret: firstValue(file, sections, "password"),
	}
	if found.halfGiven() {
		name := "the controller"
		if location, err := ParseAddress(controller); err == nil {
			name = withoutSecrets(location)
		}
		return Credentials{}, fmt.Errorf("%s needs both a username and a password for %s", path, name)
	}
	return found, nil
}

// firstValue returns a key's value in the first of the sections that has the key, or "".
func firstValue(file *ini.File, sections []string, key string) string {
	for _, name := range sections {
		section, err := file.GetSection(name)
		if err == nil && slices.Contains(section.KeyStrings(), key) {
			// configparser reads %% as a percent sign.
			return strings.ReplaceAll(section.Key(key).Value(), "%%", "%")
		}
	}
	return ""
}
