package jenkinstest

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/rosfarm/rosfarm/jenkins/internal/xmltree"
)

const version = "2.568.2"

// plugins maps each plugin's id to a part of its class names.
var plugins = map[string]string{
	"PrioritySorter": "advancedqueue", "benchmark": ".benchmark.", "build-timeout": "build__timeout", "copyartifact": "copyartifact",
	"credentials-binding": "credentialsbinding", "dashboard-view": "view.dashboard", "description-setter": "descriptionsetter",
	"disable-failed-job": "disableFailedJob", "email-ext": "emailext", "extra-columns": "extracolumns", "ghprb": "ghprb",
	"git": "plugins.git.", "github": "plugins.github.", "groovy": "plugins.groovy.", "groovy-postbuild": "groovypostbuild",
	"heavy-job": "heavy__job", "htmlpublisher": "htmlpublisher", "image-gallery": "imagegallery", "jobrequeue": "requeuejob",
	"log-parser": "logparser", "mailer": "tasks.Mailer", "matrix-auth": "AuthorizationMatrix", "mercurial": "mercurial",
	"parameterized-trigger": "parameterizedtrigger", "plot": "plugins.plot.", "publish-over": "publish_over.",
	"publish-over-ssh": "publish__over__ssh", "script-security": "scriptsecurity", "ssh-agent": "sshagent",
	"subversion": "SubversionSCM", "timestamper": "timestamper", "warnings-ng": "plugins.analysis.", "xunit": "xunit",
}

func pluginOf(n *xmltree.Node) string {
	if class := n.Name + " " + n.Attr("class"); strings.Contains(class, ".") || n.Name == "xunit" {
		found := ""
		for id, part := range plugins {
			if strings.Contains(class, part) {
				found = max(found, id)
			}
		}
		return found
	}
	return ""
}

func parse(body []byte) (*xmltree.Node, []byte, error) {
	if trimmed := bytes.TrimLeftFunc(body, unicode.IsSpace); len(trimmed) < len(body) && bytes.HasPrefix(trimmed, []byte("<?xml")) {
		return nil, nil, errors.New("white space before the prolog")
	}
	return xmltree.Parse(body)
}

func textOf(n *xmltree.Node) string {
	if n == nil {
		return ""
	}
	return n.Text
}

var emptyPair = regexp.MustCompile(`<(\w+)></\w+>`)

// load replaces everything but the job's builds.
func (s *Server) load(job *Job, body []byte) error {
	root, text, err := parse(body)
	if err != nil {
		return err
	} else if root.Name != "project" {
		return fmt.Errorf("<%s> is not a freestyle job", root.Name)
	}
	job.Description, job.Disabled = textOf(root.Find("description")), textOf(root.Find("disabled")) == "true"
	job.parameterized = root.Find("properties", "hudson.model.ParametersDefinitionProperty") != nil
	if s.opts.Reserialize {
		job.Config = s.serialize(root, `"`)
	} else {
		job.Config = `<?xml version="1.0" encoding="UTF-8"?>` + emptyPair.ReplaceAllString(strings.TrimSpace(string(text)), "<$1/>")
	}
	return nil
}

// save writes a job out from memory, as every version does on enable and disable.
func (s *Server) save(job *Job) {
	root, _, _ := xmltree.Parse([]byte(job.Config)) // it was loaded before
	root.Children = slices.DeleteFunc(root.Children, func(n *xmltree.Node) bool { return n.Name == "disabled" })
	root.Children = append(root.Children, &xmltree.Node{Name: "disabled", Text: fmt.Sprint(job.Disabled)})
	job.Config = s.serialize(root, "'")
}

func (s *Server) loadView(v *view, body []byte) error {
	root, _, err := parse(body)
	switch {
	case err != nil:
		return err
	case v.class != "" && v.class != root.Name, slices.Contains(s.opts.MissingPlugins, pluginOf(root)):
		return fmt.Errorf("the view cannot be a %s", root.Name)
	}
	*v = view{class: root.Name, description: textOf(root.Find("description")), config: s.serialize(root, `"`)}
	return nil
}

// defaults are fields that Jenkins adds to an element that lacks them.
var defaults = map[string]xmltree.Node{
	"hudson.tasks.Shell":        {Name: "configuredLocalRules"},
	"strategy":                  {Name: "removeLastBuild", Text: "false"},
	"scm":                       {Name: "gitTool", Text: "Default"},
	"hudson.tasks.BuildTrigger": {Name: "failureThreshold", Text: "none"},
	"properties":                {Name: "com.sonyericsson.rebuild.RebuildSettings", Children: []*xmltree.Node{{Name: "autoRebuild", Text: "false"}}},
}

// serialize writes XML 1.1 with fields in another order, defaults added, plugins
// stamped and the elements of missing plugins gone.
func (s *Server) serialize(root *xmltree.Node, quote string) string {
	var out strings.Builder
	out.WriteString(strings.ReplaceAll(`<?xml version="1.1" encoding="UTF-8"?>`+"\n", `"`, quote))
	s.write(&out, root, "")
	return out.String()
}

func (s *Server) write(out *strings.Builder, n *xmltree.Node, enclosingPlugin string) {
	plugin := pluginOf(n)
	if slices.Contains(s.opts.MissingPlugins, plugin) {
		return
	}
	out.WriteString("<" + n.Name)
	for _, a := range n.Attrs {
		if a.Name.Local != "plugin" {
			fmt.Fprintf(out, " %s=%q", a.Name.Local, a.Value)
		}
	}
	if plugin != "" && plugin != enclosingPlugin {
		fmt.Fprintf(out, ` plugin="%s@1.0"`, plugin)
		enclosingPlugin = plugin
	}
	out.WriteString(">")
	children := slices.Clone(n.Children)
	if added, ok := defaults[n.Name]; ok && n.Find(added.Name) == nil && len(children) > 0 {
		children = append(children, &added)
	}
	if len(children) == 0 {
		_ = xml.EscapeText(out, []byte(n.Text)) // to memory
	} else if !strings.Contains(children[0].Name, ".") { // fields, not the items of a list
		slices.SortStableFunc(children, func(a, b *xmltree.Node) int { return strings.Compare(b.Name, a.Name) })
	}
	for _, child := range children {
		out.WriteString("\n")
		s.write(out, child, enclosingPlugin)
	}
	out.WriteString("</" + n.Name + ">")
}
