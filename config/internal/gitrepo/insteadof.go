package gitrepo

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/go-git/gcfg"
)

// maxIncludeDepth is git's own limit.
const maxIncludeDepth = 10

// rewrite applies the url.BASE.insteadOf rules that git would apply outside any repository.
func rewrite(ctx context.Context, url string) (remote, error) {
	var config gitConfig
	err := config.read()
	if err != nil && haveGit() {
		err = config.askGit(ctx)
	}
	return config.rewrite(url), err
}

// gitConfig is the part of the user's git configuration that rewrites URLs.
type gitConfig struct {
	rules []rule
}

// rule replaces the prefix of a URL by base.
type rule struct {
	prefix string
	base   string
}

// rewrite applies the rule with the longest prefix, and of several the first.
func (c *gitConfig) rewrite(url string) remote {
	rewritten := remote{url: url, target: url}
	longest := -1
	for _, r := range c.rules {
		rest, matches := strings.CutPrefix(url, r.prefix)
		if matches && len(r.prefix) > longest {
			rewritten.target = r.base + rest
			rewritten.base = r.base
			longest = len(r.prefix)
		}
	}
	return rewritten
}

// askGit takes the rules from git, for a configuration that only git can read.
func (c *gitConfig) askGit(ctx context.Context) error {
	// In the root folder, no repository's own settings apply.
	out, err := output(gitCommand(ctx, "/", "config", "--list", "-z"))
	c.rules = nil
	for setting := range strings.SplitSeq(string(out), "\x00") {
		key, value, _ := strings.Cut(setting, "\n")
		c.addRule(key, value)
	}
	return err
}

// read goes through git's sources in git's order.
func (c *gitConfig) read() error {
	for _, path := range configFiles() {
		if err := c.readFile(path, 0); err != nil {
			return err
		}
	}

	count, _ := strconv.Atoi(os.Getenv("GIT_CONFIG_COUNT"))
	for i := range count {
		key := os.Getenv(fmt.Sprint("GIT_CONFIG_KEY_", i))
		value := os.Getenv(fmt.Sprint("GIT_CONFIG_VALUE_", i))
		if err := c.set(key, value, "", 0); err != nil {
			return err
		}
	}

	// "git -c" passes its settings to hooks and aliases in this variable.
	if mayRewrite.MatchString(os.Getenv("GIT_CONFIG_PARAMETERS")) {
		return needsGit{what: "the configuration in GIT_CONFIG_PARAMETERS"}
	}
	return nil
}

// configFiles lists the system's and the user's files, whether or not they exist.
func configFiles() []string {
	var files []string
	noSystem := strings.ToLower(os.Getenv("GIT_CONFIG_NOSYSTEM"))
	if slices.Contains([]string{"", "0", "false", "no", "off"}, noSystem) {
		files = append(files, cmp.Or(os.Getenv("GIT_CONFIG_SYSTEM"), "/etc/gitconfig"))
	}

	if global, ok := os.LookupEnv("GIT_CONFIG_GLOBAL"); ok {
		return append(files, global)
	}
	xdg := cmp.Or(os.Getenv("XDG_CONFIG_HOME"), expandHome("~/.config"))
	return append(files, filepath.Join(xdg, "git", "config"), expandHome("~/.gitconfig"))
}

func expandHome(path string) string {
	if rest, ok := strings.CutPrefix(path, "~/"); ok {
		return os.Getenv("HOME") + "/" + rest
	}
	return path
}

// mayRewrite matches a configuration that is worth parsing.
var mayRewrite = regexp.MustCompile(`(?i)insteadof|include`)

// readFile passes over a file that cannot be opened.
func (c *gitConfig) readFile(path string, depth int) error {
	if depth > maxIncludeDepth {
		return fmt.Errorf("the git configuration %s includes itself", path)
	}
	data, _ := os.ReadFile(path)
	if !mayRewrite.Match(data) {
		return nil
	}

	var includeErr error
	content := bytes.NewReader(bytes.TrimPrefix(data, []byte("\ufeff")))
	err := gcfg.ReadWithCallback(content, func(section, subsection, name, value string, _ bool) error {
		key := section + "." + name
		if subsection != "" {
			key = section + "." + subsection + "." + name
		}
		includeErr = c.set(key, value, filepath.Dir(path), depth)
		return includeErr
	})
	if err != nil && includeErr == nil {
		// The parser's message may quote a token.
		return needsGit{what: "the git configuration " + path}
	}
	return includeErr
}

var insteadOfKey = regexp.MustCompile(`(?i)^url\.(.*)\.insteadof$`)

// addRule takes a setting, if it is an insteadOf rule.
func (c *gitConfig) addRule(key, value string) {
	if match := insteadOfKey.FindStringSubmatch(key); match != nil {
		c.rules = append(c.rules, rule{prefix: value, base: match[1]})
	}
}

// set takes one setting from a file in dir. The conditions of includeIf are about
// a repository, and there is none here.
func (c *gitConfig) set(key, value, dir string, depth int) error {
	c.addRule(key, value)
	if !strings.EqualFold(key, "include.path") {
		return nil
	}

	path := expandHome(value)
	if !filepath.IsAbs(path) {
		path = filepath.Join(dir, path)
	}
	return c.readFile(path, depth+1)
}
