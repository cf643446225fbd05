package jenkinstest

import (
	"net/http"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/jenkins/internal/xmltree"
)

// Jenkins and its plugins change jobs by themselves, and leave their markers as they are.

// change edits a job in memory, and saves it if edit reports that it did anything.
func (s *Server) change(job *Job, edit func(root *xmltree.Node) bool) {
	root, _, _ := parse([]byte(job.Config)) // it was loaded before
	if edit(root) {
		job.Config = savedProlog + s.serialize(root)
	}
}

// deleteJob also removes the job from the steps that call it, as parameterized-trigger does.
func (s *Server) deleteJob(deleted *Job) {
	delete(s.jobs, jobKey(deleted.Name))
	for _, job := range s.jobsThatMention(deleted.Name) {
		s.change(job, func(root *xmltree.Node) bool {
			inSteps := stripCalls(root.Find("builders"), deleted.Name)
			inPublishers := stripCalls(root.Find("publishers"), deleted.Name)
			return inSteps || inPublishers
		})
	}
}

// jobsThatMention saves parsing the jobs that cannot refer to the named one.
func (s *Server) jobsThatMention(name string) []*Job {
	return slices.DeleteFunc(s.sortedJobs(), func(job *Job) bool { return !strings.Contains(job.Config, name) })
}

// stripCalls removes a job from the calls in a list of steps, which may be nil,
// and then the calls and steps that are left empty. It reports whether there were any.
func stripCalls(steps *xmltree.Node, name string) bool {
	if steps == nil {
		return false
	}

	stripped := false
	steps.Children = slices.DeleteFunc(steps.Children, func(step *xmltree.Node) bool {
		calls := step.Find("configs")
		if pluginOf(step) != "parameterized-trigger" || calls == nil {
			return false
		}
		calls.Children = slices.DeleteFunc(calls.Children, func(call *xmltree.Node) bool {
			projects := call.Find("projects")
			if projects == nil || !replaceName(projects, name, "") {
				return false
			}
			stripped = true
			return projects.Text == ""
		})
		return len(calls.Children) == 0
	})
	return stripped
}

// replaceName replaces a job in a list of names, or removes it if the new name is
// empty. It reports whether the list had it.
func replaceName(list *xmltree.Node, old, replacement string) bool {
	var names []string
	found := false
	for name := range strings.SplitSeq(list.Text, ",") {
		name = strings.TrimSpace(name)
		if name == old {
			name = replacement
			found = true
		}
		if name != "" {
			names = append(names, name)
		}
	}
	if found {
		list.Text = strings.Join(names, ",")
	}
	return found
}

// renameJob serves confirmRename. The jobs that named the old name then name the new one.
func (s *Server) renameJob(c call, renamed *Job) {
	old := renamed.Name
	name := strings.TrimSpace(c.URL.Query().Get("newName"))
	existing := s.jobs[jobKey(name)]
	if !isSafeName(name) || (existing != nil && existing != renamed) {
		c.userError("That name cannot be used")
		return
	}

	delete(s.jobs, jobKey(old))
	renamed.Name = name
	s.jobs[jobKey(name)] = renamed
	for _, job := range s.jobsThatMention(old) {
		s.change(job, func(root *xmltree.Node) bool { return rewire(root, old, name) })
	}
	s.redirect(c, http.StatusFound, jobPage(renamed))
}

// references are the fields that follow a renamed job: those of core's two triggers,
// of parameterized-trigger and of copyartifact.
var references = []string{"upstreamProjects", "childProjects", "projects", "project"}

// rewire replaces a job's name in the references below an element, and reports whether there were any.
func rewire(n *xmltree.Node, old, name string) bool {
	found := false
	for _, child := range n.Children {
		if slices.Contains(references, child.Name) && replaceName(child, old, name) {
			found = true
		}
		if rewire(child, old, name) {
			found = true
		}
	}
	return found
}

// failureNote is what disable-failed-job adds to a description.
const failureNote = "This job has been disabled by 'Disable Failed Job Plugin' due to consecutive failures. "

// DisableFailed does what disable-failed-job does to a job that has failed too often.
// The job must exist.
func (s *Server) DisableFailed(name string) {
	s.mu.Lock()
	defer s.mu.Unlock()

	job := s.jobs[jobKey(name)]
	job.Result = "FAILURE"
	job.Disabled = true
	if !strings.Contains(job.Description, failureNote) {
		job.Description += "\n" + failureNote
	}
	s.save(job)
}
