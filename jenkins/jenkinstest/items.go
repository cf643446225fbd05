package jenkinstest

import (
	"fmt"
	"net/http"
	"strings"
	"unicode"
)

// refuseTakenName gives no reason to a user who may not see what has the name.
func (s *Server) refuseTakenName(c call) {
	if s.flaws.NoRead {
		c.userError("")
		return
	}
	c.userError("An item of that name already exists")
}

// create serves createItem and createView.
func (s *Server) create(c call) {
	name := strings.TrimSpace(c.URL.Query().Get("name"))
	switch {
	case c.Method != http.MethodPost:
		c.fail(http.StatusMethodNotAllowed)
	case !isXML(c.Header.Get("Content-Type")):
		c.userError("No mode given")
	case !isSafeName(name):
		c.userError("That is an unsafe name")
	case c.segment(0) == "createView":
		s.createView(c, name)
	default:
		s.createJob(c, name)
	}
}

func isXML(contentType string) bool {
	return strings.HasPrefix(contentType, "application/xml") || strings.HasPrefix(contentType, "text/xml")
}

func isSafeName(name string) bool {
	if name == "" || strings.HasSuffix(name, ".") {
		return false
	}
	return !strings.ContainsAny(name, `?*/\%!@#$^&|<>[]:;`) && !strings.ContainsFunc(name, unicode.IsControl)
}

func (s *Server) createJob(c call, name string) {
	if s.jobs[jobKey(name)] != nil {
		s.refuseTakenName(c)
		return
	}

	job := &Job{Name: name}
	if err := s.load(job, c.body); err != nil {
		c.fail(http.StatusInternalServerError)
		return
	}
	s.jobs[jobKey(name)] = job
}

func (s *Server) createView(c call, name string) {
	if s.views[name] != nil {
		s.refuseTakenName(c)
		return
	}

	v := &view{}
	if err := s.loadView(v, c.body); err != nil {
		c.fail(http.StatusInternalServerError)
		return
	}
	s.views[name] = v
}

// serveConfig answers a GET of config.xml with present, and gives a POST to load.
func serveConfig(c call, present string, load func([]byte) error) {
	switch c.Method {
	case http.MethodGet:
		c.w.Header().Set("Content-Type", "application/xml")
		fmt.Fprint(c.w, present)
	case http.MethodPost:
		if err := load(decodeUpdate(c)); err != nil {
			c.fail(http.StatusInternalServerError)
		}
	default:
		c.fail(http.StatusBadRequest)
	}
}

// decodeUpdate returns a posted config.xml as UTF-8. Jenkins ignores the encoding
// that the document declares, and takes it for Latin-1 unless the header says otherwise.
func decodeUpdate(c call) []byte {
	contentType := strings.ToLower(c.Header.Get("Content-Type"))
	if strings.Contains(contentType, "charset=utf-8") {
		return c.body
	}

	characters := make([]rune, len(c.body))
	for i, latin1 := range c.body {
		characters[i] = rune(latin1)
	}
	return []byte(string(characters))
}

// routeJob serves what is below /job/NAME.
func (s *Server) routeJob(c call, job *Job) {
	action := c.segment(2)
	lacksFinalSlash := len(c.path) == 2

	switch {
	case lacksFinalSlash:
		s.redirect(c, http.StatusFound, jobPage(job))
	case action == "" && c.Method == http.MethodDelete:
		s.deleteJob(job)
		c.w.WriteHeader(http.StatusNoContent)
	case action == "":
		c.page(http.StatusOK, "Job")
	case action == "api":
		s.reply(c, s.jobModel(job))
	case action == "config.xml":
		serveConfig(c, job.Config, func(body []byte) error { return s.load(job, body) })
	case c.Method == http.MethodPost:
		s.actOnJob(c, job, action)
	default:
		c.fail(http.StatusMethodNotAllowed)
	}
}

func (s *Server) actOnJob(c call, job *Job, action string) {
	switch action {
	case "doDelete":
		s.deleteJob(job)
		s.redirect(c, http.StatusFound, "/")
	case "confirmRename":
		s.renameJob(c, job)
	case "description":
		job.Description = c.URL.Query().Get("description")
		s.save(job)
		c.w.WriteHeader(http.StatusNoContent)
	case "enable":
		job.Disabled = false
		s.save(job)
		s.redirect(c, http.StatusFound, jobPage(job))
	case "disable":
		job.Disabled = true
		job.Queued = false
		s.save(job)
		s.redirect(c, http.StatusFound, jobPage(job))
	case "build", "buildWithParameters":
		s.build(c, job, action == "buildWithParameters")
	default:
		c.fail(http.StatusNotFound)
	}
}

// build puts a job in the queue.
func (s *Server) build(c call, job *Job, withParameters bool) {
	if job.Disabled {
		c.fail(http.StatusConflict)
		return
	}
	if withParameters != job.parameterized {
		c.fail(http.StatusBadRequest)
		return
	}

	if job.Vetoed {
		s.redirect(c, http.StatusFound, jobPage(job))
		return
	}

	status := http.StatusCreated
	if withParameters && job.Queued {
		status = http.StatusSeeOther
	}
	job.Queued = true
	job.Parameters = c.URL.RawQuery
	s.redirect(c, status, fmt.Sprintf("/queue/item/%d/", s.nextID()))
}

// routeView serves what is below /view/NAME. Unlike a job, a view that is not listed is still found there.
func (s *Server) routeView(c call, name string) {
	v := s.views[name]
	switch c.segment(2) {
	case "api":
		s.reply(c, s.viewModel(name))
	case "config.xml":
		serveConfig(c, v.config, func(body []byte) error { return s.loadView(v, body) })
	case "doDelete":
		s.deleteView(c, name)
	default:
		c.fail(http.StatusNotFound)
	}
}

func (s *Server) deleteView(c call, name string) {
	isLastView := len(s.views) == 1
	switch {
	case c.Method != http.MethodPost:
		c.fail(http.StatusMethodNotAllowed)
	case isLastView:
		c.fail(http.StatusInternalServerError)
	default:
		delete(s.views, name)
		s.redirect(c, http.StatusFound, "/")
	}
}
