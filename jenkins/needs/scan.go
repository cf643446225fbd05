package needs

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"fmt"
	"strconv"
	"strings"
	"sync"

	"github.com/rosfarm/rosfarm/jenkins/internal/xmltree"
	"github.com/rosfarm/rosfarm/templates"
)

// The kinds of credential.
const (
	sshKey       = "an SSH user name with a private key"
	userAndToken = "a user name with a password or an API token"
	anyLogin     = "a login for the repositories that are checked out"
	anyKind      = "a credential that your templates use"
)

// narrower returns the kind that says more about a credential with two uses.
func narrower(first, second string) string {
	if first == "" || first == anyLogin || first == anyKind {
		return second
	}
	return first
}

// demand is what one job's XML asks for.
type demand struct {
	plugins []string
	// label is "" for a job that may run anywhere.
	label    string
	weight   int
	priority int
	// waitsForCall says that a step starts another job and waits for it.
	waitsForCall bool
	scripts      map[string]bool
	servers      map[string]bool
	// credentials maps ids to kinds.
	credentials map[string]string
}

// scanner reads the demands of jobs. Parsing is slow and most jobs demand the
// same, so it parses only one job of each outline. It is safe for concurrent use.
type scanner struct {
	byOutline sync.Map
}

func (s *scanner) scan(doc templates.Document) (*demand, error) {
	key := outline(doc.XML)
	if known, ok := s.byOutline.Load(key); ok {
		return known.(*demand), nil
	}

	project, _, err := xmltree.Parse(doc.XML)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", doc.Marker.Name, err)
	}
	d := &demand{
		plugins:     doc.Plugins(),
		label:       labelOf(project),
		weight:      1,
		scripts:     map[string]bool{},
		servers:     map[string]bool{},
		credentials: map[string]string{},
	}
	d.read(project)

	s.byOutline.Store(key, d)
	return d, nil
}

// textMatters holds the elements whose text a demand depends on.
var textMatters = map[string]bool{
	"assignedNode":  true,
	"canRoam":       true,
	"configName":    true,
	"credentialsId": true,
	"priority":      true,
	"sandbox":       true,
	"script":        true,
	"string":        true,
	"weight":        true,
}

// outline hashes a document's tags, and only those texts that matter.
func outline(xml []byte) [sha256.Size]byte {
	// In a comment or a CDATA section, "<" does not start a tag.
	if bytes.Contains(xml, []byte("<!")) {
		return sha256.Sum256(xml)
	}

	kept := make([]byte, 0, len(xml)/2)
	for piece := range bytes.SplitSeq(xml, []byte("<")) {
		tag, _, _ := bytes.Cut(piece, []byte(">"))
		hasAttributes := bytes.ContainsAny(tag, " \t\r\n")
		if hasAttributes || textMatters[string(tag)] {
			kept = append(kept, piece...)
		} else {
			kept = append(kept, tag...)
		}
		kept = append(kept, '<')
	}
	return sha256.Sum256(kept)
}

func labelOf(project *xmltree.Node) string {
	if textOf(project, "canRoam") == "true" {
		return ""
	}
	// A job that may not roam and names no label is tied to the built-in node.
	return cmp.Or(textOf(project, "assignedNode"), "built-in || master")
}

// read adds what an element and those below it ask for.
func (d *demand) read(n *xmltree.Node) {
	switch {
	case n.Name == "credentialIds":
		for _, id := range n.Children {
			d.addCredential(id.Text, sshKey)
		}
	case n.Find("credentialsId") != nil:
		d.addCredential(textOf(n, "credentialsId"), credentialKind(n))
	case strings.HasSuffix(n.Name, ".BapSshPublisher"):
		d.servers[textOf(n, "configName")] = true
	case strings.HasSuffix(n.Name, ".HeavyJobProperty"):
		weight, _ := strconv.Atoi(textOf(n, "weight")) // Jenkins ignores what is no number, too
		d.weight = max(d.weight, weight)
	case strings.HasSuffix(n.Name, ".PriorityJobProperty"):
		d.priority, _ = strconv.Atoi(textOf(n, "priority"))
	case strings.HasSuffix(n.Name, ".BlockableBuildTriggerConfig") && n.Find("block") != nil:
		d.waitsForCall = true
	case needsApproval(n):
		d.scripts[n.Find("script").Text] = true
	}

	for _, child := range n.Children {
		d.read(child)
	}
}

func (d *demand) addCredential(id, kind string) {
	if id != "" {
		d.credentials[id] = narrower(d.credentials[id], kind)
	}
}

// credentialKind says what an element that has a credentialsId expects.
func credentialKind(user *xmltree.Node) string {
	switch {
	case strings.Contains(user.Name, ".UsernamePassword"):
		return userAndToken
	case strings.HasSuffix(user.Name, ".UserRemoteConfig"):
		return anyLogin
	}
	return anyKind
}

// needsApproval reports whether an element is a SecureGroovyScript outside the
// sandbox. Jenkins takes an absent sandbox element for false, and lets an empty script pass.
func needsApproval(n *xmltree.Node) bool {
	script := n.Find("script")
	if script == nil || len(script.Children) > 0 || script.Text == "" {
		return false
	}
	isSecureScript := n.Name == "script" || n.Find("sandbox") != nil
	return isSecureScript && textOf(n, "sandbox") != "true"
}

// textOf returns the text of a child without the space around it, or "".
func textOf(n *xmltree.Node, child string) string {
	found := n.Find(child)
	if found == nil {
		return ""
	}
	return strings.TrimSpace(found.Text)
}
