package freestyle

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/jenkins/internal/shell"
	"github.com/rosfarm/rosfarm/jenkins/internal/xmltree"
)

// checkout is a script that makes a fresh checkout, with the user's own credentials.
type checkout struct {
	command string
	retries int
}

func (c checkout) run(ctx context.Context, b *running) error {
	var err error
	for range c.retries + 1 {
		err = shellStep{command: c.command}.execute(ctx, b, b.env)
		if err == nil {
			return nil
		}
	}
	return fmt.Errorf("the checkout failed: %w", err)
}

func (c checkout) script() string { return shell.HereDocument("checkout_step", c.command) }

// AddCheckout makes the job also check out a git branch, tag or commit, into a
// folder of the workspace.
func (j *Job) AddCheckout(url, ref, dir string) {
	g := gitCheckout{url: url, ref: ref, dir: dir, shallow: !config.IsCommitHash(ref), submodules: true}
	j.checkouts = append(j.checkouts, checkout{command: g.command()})
}

// BeforeCheckouts puts lines of shell at the start of each checkout that the job has.
func (j *Job) BeforeCheckouts(lines string) {
	for i, s := range j.checkouts {
		if c, isCheckout := s.(checkout); isCheckout {
			c.command = lines + c.command
			j.checkouts[i] = c
		}
	}
}

func (p *parser) scm(root *xmltree.Node) {
	n := root.Find("scm")
	if n == nil {
		return
	}
	var commands []string
	switch class := n.Attr("class"); class {
	case "hudson.scm.NullSCM":
	case "hudson.plugins.git.GitSCM":
		commands = append(commands, p.git(n).command())
	case "hudson.plugins.mercurial.MercurialSCM":
		revision := cmp.Or(text(n, "revision"), "default")
		clone := shell.Quote("hg", "clone", "--updaterev", revision, "--", text(n, "source"), ".")
		commands = append(commands, enterFresh(p.inWorkspace(text(n, "subdir")))+clone+"\n")
	case "hudson.scm.SubversionSCM":
		for _, location := range children(n, "locations") {
			get := shell.Quote("svn", "checkout", "--non-interactive", "--", text(location, "remote"), ".")
			commands = append(commands, enterFresh(p.inWorkspace(text(location, "local")))+get+"\n")
		}
	default:
		p.unknown("version control system", class)
	}

	retries := p.number(root, "scmCheckoutRetryCount")
	for _, command := range commands {
		p.job.checkouts = append(p.job.checkouts, checkout{command: command, retries: retries})
	}
}

// inWorkspace returns a folder that a step writes to, which must not lie outside the workspace.
func (p *parser) inWorkspace(dir string) string {
	dir = filepath.Clean(dir)
	if !filepath.IsLocal(dir) {
		p.problems = append(p.problems, fmt.Errorf("the folder %s is outside the workspace", dir))
	}
	return dir
}

// enterFresh returns the lines that empty a folder of the workspace and change into it.
func enterFresh(dir string) string {
	path := `"$WORKSPACE"/` + shell.Quote(dir)
	return "mkdir -p " + path + "\ncd " + path + "\nchmod -R u+w .\nfind . -mindepth 1 -delete\n"
}

type gitCheckout struct {
	url, ref, dir string
	// refspec is fetched as well as the branches.
	refspec string
	// mergeInto is the branch that ref is merged into before the build.
	mergeInto  string
	shallow    bool
	submodules bool
}

func (p *parser) git(n *xmltree.Node) gitCheckout {
	remotes := children(n, "userRemoteConfigs")
	branches := children(n, "branches")
	if len(remotes) != 1 || len(branches) != 1 {
		p.unknown("checkout", "of other than one git remote and one branch")
		return gitCheckout{}
	}
	g := gitCheckout{
		url:     text(remotes[0], "url"),
		refspec: text(remotes[0], "refspec"),
		ref:     strings.TrimPrefix(text(branches[0], "name"), "*/"),
		dir:     ".",
	}

	for _, extension := range children(n, "extensions") {
		switch strings.TrimPrefix(extension.Name, "hudson.plugins.git.extensions.impl.") {
		case "RelativeTargetDirectory":
			g.dir = p.inWorkspace(text(extension, "relativeTargetDir"))
		case "CloneOption":
			g.shallow = isTrue(extension, "shallow")
		case "SubmoduleOption":
			g.submodules = !isTrue(extension, "disableSubmodules")
		case "PreBuildMerge":
			g.mergeInto = text(extension, "options", "mergeTarget")
		case "CleanBeforeCheckout", "CleanCheckout", "WipeWorkspace":
			// Every checkout is fresh.
		default:
			p.unknown("git extension", extension.Name)
		}
	}
	return g
}

func (g gitCheckout) command() string {
	lines := []string{
		"ref=" + expanding(g.ref),
		`: "${ref:?the job has no branch or commit to check out}"`,
		"git init --quiet",
		shell.Quote("git", "remote", "add", "--", "origin", g.url),
	}

	fetchAll := shell.Quote("git", "fetch", "--quiet", "--tags", "origin", "+refs/heads/*:refs/remotes/origin/*")
	if g.refspec != "" {
		fetchAll += " " + shell.Quote(strings.Fields(g.refspec)...)
	}
	fromAll := []string{
		fetchAll,
		`commit=$(git rev-parse --quiet --verify "origin/$ref^{commit}" || git rev-parse --verify "$ref^{commit}")`,
	}
	switch {
	case g.shallow && config.IsCommitHash(g.ref):
		// Jenkins' shallow clone has only the tips of the branches and tags.
		lines = append(lines, fetchAll+" --depth 1", fromAll[1])
	case g.shallow:
		// A server cannot give just the tip of an abbreviated hash, nor of anything over dumb HTTP.
		lines = append(lines, `if git fetch --quiet --depth 1 -- origin "$ref"; then commit=FETCH_HEAD; else`)
		lines = append(lines, "  "+fromAll[0], "  "+fromAll[1], "fi")
	default:
		lines = append(lines, fromAll...)
	}

	if g.mergeInto == "" {
		lines = append(lines, `git checkout --quiet --detach "$commit"`)
	} else {
		lines = append(lines,
			shell.Quote("git", "checkout", "--quiet", "--detach", "origin/"+g.mergeInto),
			`git -c user.name=rosfarm -c user.email=rosfarm@localhost merge --no-edit "$commit"`)
	}
	if g.submodules {
		lines = append(lines, "git submodule update --init --recursive")
	}
	lines = append(lines, "git --no-pager log -1 --oneline")
	return enterFresh(g.dir) + strings.Join(lines, "\n") + "\n"
}
