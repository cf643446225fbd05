package jenkinstest

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/rosfarm/rosfarm/jenkins/internal/xmltree"
	"github.com/rosfarm/rosfarm/jenkins/internal/xstream"
)

// The first line of a config.xml depends on how Jenkins came to write it.
const (
	echoedProlog = `<?xml version="1.0" encoding="UTF-8"?>`
	loadedProlog = `<?xml version="1.1" encoding="UTF-8"?>` + "\n"
	savedProlog  = `<?xml version='1.1' encoding='UTF-8'?>` + "\n"
)

// parse is [xmltree.Parse], but as strict about the prolog as Jenkins, and the
// tree holds only what Jenkins would keep.
func parse(body []byte) (*xmltree.Node, []byte, error) {
	trimmed := bytes.TrimLeftFunc(body, unicode.IsSpace)
	if len(trimmed) < len(body) && bytes.HasPrefix(trimmed, []byte("<?xml")) {
		return nil, nil, errors.New("white space before the prolog")
	}

	root, text, err := xmltree.Parse(body)
	if err != nil {
		return nil, nil, err
	}
	_, err = xstream.Load(root, xstream.Recorded)
	return root, text, err
}

// textOf returns the text of an element's child, or "" if there is no such child.
func textOf(parent *xmltree.Node, name string) string {
	child := parent.Find(name)
	if child == nil {
		return ""
	}
	return child.Text
}

var emptyPair = regexp.MustCompile(`<(\w+)></\w+>`)

// load replaces everything but the job's builds.
func (s *Server) load(job *Job, body []byte) error {
	root, text, err := parse(body)
	if err != nil {
		return err
	}
	if root.Name != "project" {
		return fmt.Errorf("<%s> is not a freestyle job", root.Name)
	}

	job.Description = textOf(root, "description")
	job.Disabled = textOf(root, "disabled") == "true"
	job.parameterized = root.Find("properties", "hudson.model.ParametersDefinitionProperty") != nil
	hasTrigger := root.Find("triggers", "org.jenkinsci.plugins.ghprb.GhprbTrigger") != nil
	job.HearsPullRequests = hasTrigger && !job.Disabled

	if s.opts.Reserialize {
		job.Config = loadedProlog + s.serialize(root)
	} else {
		echo := strings.TrimSpace(string(text))
		job.Config = echoedProlog + emptyPair.ReplaceAllString(echo, "<$1/>")
	}
	return nil
}

// save writes a job out from memory, as every version does on enable and disable.
func (s *Server) save(job *Job) {
	s.change(job, func(root *xmltree.Node) bool {
		setField(root, "disabled", strconv.FormatBool(job.Disabled))
		setField(root, "description", job.Description)
		return true
	})
}

func setField(parent *xmltree.Node, name, text string) {
	parent.Remove(name)
	parent.Children = append(parent.Children, &xmltree.Node{Name: name, Text: text})
}

// loadView replaces a view's configuration. A view keeps the class that it was created with.
func (s *Server) loadView(v *view, body []byte) error {
	root, _, err := parse(body)
	if err != nil {
		return err
	}
	changesClass := v.class != "" && v.class != root.Name
	if changesClass || s.lacks(pluginOf(root)) {
		return fmt.Errorf("the view cannot be a %s", root.Name)
	}

	v.class = root.Name
	v.description = textOf(root, "description")
	v.config = loadedProlog + s.serialize(root)
	return nil
}

// serialize writes a document with its fields in another order, defaults added,
// plugins stamped and the elements of missing plugins gone.
func (s *Server) serialize(root *xmltree.Node) string {
	var out strings.Builder
	s.writeElement(&out, root, "")
	return out.String()
}

// writeElement stamps an element with its plugin unless that is the enclosing one.
func (s *Server) writeElement(out *strings.Builder, n *xmltree.Node, enclosingPlugin string) {
	plugin := pluginOf(n)
	if s.lacks(plugin) || s.cannotLoad(n) {
		if n.Name == "scm" {
			out.WriteString(`<scm class="hudson.scm.NullSCM"/>`)
		}
		return
	}

	out.WriteString("<" + n.Name)
	for _, attr := range n.Attrs {
		if attr.Name.Local != "plugin" {
			fmt.Fprintf(out, " %s=%q", attr.Name.Local, attr.Value)
		}
	}
	if plugin != "" && plugin != enclosingPlugin {
		fmt.Fprintf(out, ` plugin="%s@1.0"`, plugin)
		enclosingPlugin = plugin
	}
	out.WriteString(">")

	if len(n.Children) == 0 {
		_ = xml.EscapeText(out, []byte(n.Text)) // to memory
	}
	for _, child := range savedChildren(n) {
		out.WriteString("\n")
		s.writeElement(out, child, enclosingPlugin)
	}
	out.WriteString("</" + n.Name + ">")
}

func (s *Server) cannotLoad(n *xmltree.Node) bool {
	return slices.Contains(s.flaws.Unloadable, n.Name) || slices.Contains(s.flaws.Unloadable, n.Attr("class"))
}

// defaults are fields that Jenkins adds to an element that lacks them.
var defaults = map[string]xmltree.Node{
	"hudson.tasks.Shell": {Name: "configuredLocalRules"},
	"strategy":           {Name: "removeLastBuild", Text: "false"},
	"scm":                {Name: "gitTool", Text: "Default"},
	"properties": {
		Name:     "com.sonyericsson.rebuild.RebuildSettings",
		Children: []*xmltree.Node{{Name: "autoRebuild", Text: "false"}},
	},
}

// savedChildren returns an element's children as they come back from Jenkins.
func savedChildren(n *xmltree.Node) []*xmltree.Node {
	if len(n.Children) == 0 {
		return nil
	}

	children := slices.Clone(n.Children)
	if field, ok := defaults[n.Name]; ok && n.Find(field.Name) == nil {
		children = append(children, &field)
	}

	// The items of a list are named after their classes, and keep their order. Fields do not.
	isList := strings.Contains(children[0].Name, ".")
	if !isList {
		backwards := func(a, b *xmltree.Node) int { return strings.Compare(b.Name, a.Name) }
		slices.SortStableFunc(children, backwards)
	}
	return children
}
