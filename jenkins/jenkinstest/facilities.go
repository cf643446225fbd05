package jenkinstest

import (
	"bytes"
	"cmp"
	"crypto/sha512"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/jenkins/internal/xmltree"
)

// Facilities are what a controller offers its jobs. The zero value has the
// built-in node without executors, new plugins, and a user who may do anything.
type Facilities struct {
	Agents        []Agent
	CredentialIDs []string
	// ApprovedScripts holds hashes, as Configuration as Code takes them.
	ApprovedScripts []string
	// PluginVersions replaces the versions of some plugins, by id.
	PluginVersions map[string]string
	// InactivePlugins are listed as installed but not loaded.
	InactivePlugins []string
	// NoAdmin takes Overall/Administer and Credentials/View from the user, and
	// NoCreate the permissions to create. Only the requests that read honour them.
	NoAdmin, NoCreate bool
}

// Agent is a machine that builds. Its name is one of its labels.
type Agent struct {
	Name      string
	Labels    []string
	Executors int
	Offline   bool
}

// SetFacilities replaces the controller's facilities.
func (s *Server) SetFacilities(facilities Facilities) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.facilities = facilities
}

// routeFacilities answers a call that is about the facilities, and reports whether it was.
func (s *Server) routeFacilities(c call) bool {
	first := c.segment(0)
	isAPI := c.segment(1) == "api" && c.segment(2) == "json"

	switch {
	case first == "computer" && isAPI:
		s.reply(c, s.computersModel())
	case first == "credentials" && isAPI:
		s.reply(c, s.credentialsModel())
	case first == "pluginManager" && s.facilities.NoAdmin:
		c.forbid("hudson.model.Hudson.SystemRead")
	case first == "scriptApproval" && !s.lacks("script-security"):
		s.approvalPage(c)
	case first == "checkJobName":
		s.checkNewName(c, "hudson.model.Item.Create")
	case first == "checkViewName":
		s.checkNewName(c, "hudson.model.View.Create")
	default:
		return false
	}
	return true
}

func (s *Server) checkNewName(c call, permission string) {
	if s.facilities.NoCreate {
		c.forbid(permission)
		return
	}
	c.page(http.StatusOK, "<div/>")
}

// pluginVersion is later than every real one, unless the facilities give another.
func (s *Server) pluginVersion(id string) string {
	return cmp.Or(s.facilities.PluginVersions[id], "99999.v0123a_b_cdef45")
}

func (s *Server) computersModel() model {
	agents := s.facilities.Agents
	isBuiltIn := func(agent Agent) bool { return agent.Name == "built-in" }
	if !slices.ContainsFunc(agents, isBuiltIn) {
		agents = append([]Agent{{Name: "built-in"}}, agents...)
	}

	var computers []model
	for _, agent := range agents {
		labels := []model{{{name: "name", value: agent.Name}}}
		for _, label := range agent.Labels {
			labels = append(labels, model{{name: "name", value: label}})
		}
		computers = append(computers, model{
			{name: "displayName", value: agent.Name},
			{name: "assignedLabels", value: labels},
			{name: "numExecutors", value: agent.Executors},
			{name: "offline", value: agent.Offline},
		})
	}
	return model{
		{name: "_class", value: "hudson.model.ComputerSet"},
		{name: "computer", value: computers},
	}
}

// dictionary is a Java map in the JSON API. A tree parameter passes over its keys.
type dictionary map[string]model

func encodeDictionary(out *bytes.Buffer, entries dictionary, selection *tree) {
	out.WriteByte('{')
	for i, key := range slices.Sorted(maps.Keys(entries)) {
		if i > 0 {
			out.WriteByte(',')
		}
		fmt.Fprintf(out, "%q:", key)
		encodeModel(out, entries[key], selection)
	}
	out.WriteByte('}')
}

func (s *Server) credentialsModel() model {
	if s.facilities.NoAdmin {
		return model{{name: "stores", value: dictionary{}}}
	}

	var credentials []model
	for _, id := range s.facilities.CredentialIDs {
		credentials = append(credentials, model{
			{name: "id", value: id},
			{name: "fullName", value: "system/_/" + id},
		})
	}
	global := model{
		{name: "_class", value: "com.cloudbees.plugins.credentials.CredentialsStoreAction$DomainWrapper"},
		{name: "credentials", value: credentials},
	}
	system := model{
		{name: "_class", value: "com.cloudbees.plugins.credentials.SystemCredentialsProvider$UserFacingAction"},
		{name: "domains", value: dictionary{"_": global}},
	}
	return model{{name: "stores", value: dictionary{"system": system}}}
}

// approvalPage lists the jobs' scripts that are not approved. Without security, Jenkins approves them all.
func (s *Server) approvalPage(c call) {
	if s.facilities.NoAdmin {
		c.forbid("hudson.model.Hudson.Administer")
		return
	}

	hashes := map[string]bool{}
	for _, job := range s.jobs {
		if root, _, err := xmltree.Parse([]byte(job.Config)); err == nil {
			addScriptHashes(hashes, root)
		}
	}

	var page strings.Builder
	for _, hash := range slices.Sorted(maps.Keys(hashes)) {
		if s.opts.User != "" && !slices.Contains(s.facilities.ApprovedScripts, hash) {
			fmt.Fprintf(&page, `<div id="ps-%s" class="pending-script"></div>`, hash)
		}
	}
	c.page(http.StatusOK, page.String()+`<p id="approvedScripts-clear"></p>`)
}

func addScriptHashes(hashes map[string]bool, n *xmltree.Node) {
	script := n.Find("script")
	sandbox := n.Find("sandbox")
	if script != nil && sandbox != nil && sandbox.Text == "false" {
		hashes[fmt.Sprintf("SHA512:%x", sha512.Sum512([]byte("groovy:"+script.Text)))] = true
	}
	for _, child := range n.Children {
		addScriptHashes(hashes, child)
	}
}
