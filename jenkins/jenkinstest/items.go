package jenkinstest

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"unicode"
)

func goodName(name string) bool {
	return name != "" && !strings.HasSuffix(name, ".") && !strings.ContainsAny(name, `?*/\%!@#$^&|<>[]:;`) && !strings.ContainsFunc(name, unicode.IsControl)
}

func (s *Server) create(c call) {
	name, contentType := strings.TrimSpace(c.URL.Query().Get("name")), c.Header.Get("Content-Type")
	isView := c.segment(0) == "createView"
	var err error
	switch {
	case c.Method != http.MethodPost:
		c.fail(http.StatusMethodNotAllowed, "")
	case !strings.HasPrefix(contentType, "application/xml") && !strings.HasPrefix(contentType, "text/xml"):
		c.userError("No mode given")
	case !goodName(name):
		c.userError("That is an unsafe name")
	case isView && s.views[name] != nil, !isView && s.jobs[strings.ToLower(name)] != nil:
		c.userError("An item of that name already exists")
	case isView:
		v := &view{}
		if err = s.loadView(v, c.body); err == nil {
			s.views[name] = v
		}
	default:
		job := &Job{Name: name}
		if err = s.load(job, c.body); err == nil {
			s.jobs[strings.ToLower(name)] = job
		}
	}
	if err != nil {
		c.fail(http.StatusInternalServerError, "")
	}
}

// configure serves config.xml. An update is decoded by its header alone.
func configure(c call, present string, load func([]byte) error) {
	switch c.Method {
	case http.MethodGet:
		c.w.Header().Set("Content-Type", "application/xml")
		fmt.Fprint(c.w, present)
	case http.MethodPost:
		body := c.body
		if !strings.Contains(strings.ToLower(c.Header.Get("Content-Type")), "charset=utf-8") {
			body = nil
			for _, b := range c.body {
				body = append(body, string(rune(b))...)
			}
		}
		if load(body) != nil {
			c.fail(http.StatusInternalServerError, "")
		}
	default:
		c.fail(http.StatusBadRequest, "")
	}
}

func (s *Server) routeJob(c call, job *Job) {
	page := "/job/" + url.PathEscape(job.Name) + "/"
	switch action := c.segment(2); {
	case len(c.path) == 2:
		s.redirect(c, http.StatusFound, page)
	case action == "" && c.Method == http.MethodDelete:
		delete(s.jobs, strings.ToLower(job.Name))
		c.w.WriteHeader(http.StatusNoContent)
	case action == "":
		c.fail(http.StatusOK, "Job")
	case action == "api":
		s.reply(c, s.jobModel(job))
	case action == "config.xml":
		configure(c, job.Config, func(body []byte) error { return s.load(job, body) })
	case c.Method != http.MethodPost:
		c.fail(http.StatusMethodNotAllowed, "")
	case action == "doDelete":
		delete(s.jobs, strings.ToLower(job.Name))
		s.redirect(c, http.StatusFound, "/")
	case action == "enable" || action == "disable":
		job.Disabled = action == "disable"
		job.Queued = job.Queued && !job.Disabled
		s.save(job)
		s.redirect(c, http.StatusFound, page)
	case action == "build" || action == "buildWithParameters":
		s.build(c, job, action == "buildWithParameters")
	default:
		c.fail(http.StatusNotFound, "")
	}
}

func (s *Server) build(c call, job *Job, withParameters bool) {
	status := http.StatusCreated
	switch {
	case job.Disabled:
		c.fail(http.StatusConflict, "")
		return
	case withParameters != job.parameterized:
		c.fail(http.StatusBadRequest, "")
		return
	case withParameters && job.Queued:
		status = http.StatusSeeOther
	}
	s.serial++
	job.Queued, job.Parameters = true, c.URL.RawQuery
	s.redirect(c, status, fmt.Sprintf("/queue/item/%d/", s.serial))
}

func (s *Server) routeView(c call, name string) {
	switch v, action := s.views[name], c.segment(2); {
	case action == "api":
		s.reply(c, s.viewModel(name))
	case action == "config.xml":
		configure(c, v.config, func(body []byte) error { return s.loadView(v, body) })
	case action != "doDelete":
		c.fail(http.StatusNotFound, "")
	case c.Method != http.MethodPost:
		c.fail(http.StatusMethodNotAllowed, "")
	case len(s.views) == 1:
		c.fail(http.StatusInternalServerError, "")
	default:
		delete(s.views, name)
		s.redirect(c, http.StatusFound, "/")
	}
}
