package jenkinstest

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"time"
)

// call is a request on its way through the controller.
type call struct {
	*http.Request
	w    http.ResponseWriter
	body []byte
	// path holds the decoded segments below the context path.
	path []string
}

func (c call) segment(i int) string {
	if i < len(c.path) {
		return c.path[i]
	}
	return ""
}

func (c call) fail(status int, message string) {
	c.w.Header().Set("Content-Type", "text/html")
	c.w.WriteHeader(status)
	fmt.Fprintf(c.w, "<html><body>%s</body></html>", cmp.Or(message, http.StatusText(status)))
}

// userError is Jenkins' Failure.
func (c call) userError(message string) {
	c.w.Header().Set("X-Error", message)
	c.fail(http.StatusBadRequest, message)
}

func (s *Server) redirect(c call, status int, path string) {
	c.w.Header().Set("Location", s.URL+path)
	c.w.WriteHeader(status)
}

func (s *Server) serve(w http.ResponseWriter, r *http.Request) {
	body, err := io.ReadAll(r.Body)
	if err != nil {
		return
	}
	time.Sleep(s.opts.Latency)
	reply := httptest.NewRecorder()
	if fault := s.handle(call{Request: r, w: reply, body: body}); fault == DropReply || fault == DropRequest {
		panic(http.ErrAbortHandler)
	}
	maps.Copy(w.Header(), reply.Header())
	w.Header().Set("Content-Length", fmt.Sprint(reply.Body.Len()))
	w.WriteHeader(reply.Code)
	_, _ = reply.Body.WriteTo(w) // the client may be gone
}

func (s *Server) handle(c call) (fault Fault) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.requests = append(s.requests, c.Method+" "+strings.TrimPrefix(c.URL.RequestURI(), s.opts.ContextPath))
	if s.fault != nil {
		fault = s.fault(c.Request)
	}
	if fault == ExpireCrumbs || fault == Restart {
		clear(s.sessions)
	}
	path, inside := strings.CutPrefix(c.URL.EscapedPath(), s.opts.ContextPath+"/")
	for segment := range strings.SplitSeq(path, "/") {
		decoded, _ := url.PathUnescape(segment) // the server has checked it
		c.path = append(c.path, decoded)
	}
	switch {
	case fault == DropRequest:
	case fault == Restart:
		s.starts++
		fallthrough
	case fault == Unavailable:
		c.fail(http.StatusServiceUnavailable, "")
	case fault == ServerError:
		c.fail(http.StatusInternalServerError, "")
	case !inside:
		c.fail(http.StatusNotFound, "")
	case s.admit(c):
		s.route(c)
	}
	return fault
}

// admit checks the credentials and the crumb.
func (s *Server) admit(c call) bool {
	user, secret, given := c.BasicAuth()
	secured := s.opts.User != ""
	byToken := secured && user == s.opts.User && secret != "" && secret == s.opts.Token
	byPassword := secured && user == s.opts.User && secret != "" && secret == s.opts.Password
	switch session := s.session(c); {
	case secured && given && !byToken && !byPassword:
		c.fail(http.StatusUnauthorized, "")
	case c.Method == http.MethodPost && !s.opts.NoCrumbs && !byToken && (session == "" || c.Header.Get("Jenkins-Crumb") != "crumb-"+session):
		c.fail(http.StatusForbidden, "No valid crumb was included in the request")
	case secured && !given && c.segment(0) != "whoAmI":
		c.w.Header().Set("X-Required-Permission", "hudson.model.Hudson.Read")
		c.fail(http.StatusForbidden, "")
	default:
		return true
	}
	return false
}

func (s *Server) session(c call) string {
	if cookie, err := c.Cookie(s.cookieName()); err == nil && s.sessions[cookie.Value] {
		return cookie.Value
	}
	return ""
}

func (s *Server) route(c call) {
	isAPI := c.segment(1) == "api" && c.segment(2) == "json"
	switch first := c.segment(0); {
	case first == "":
		c.w.Header().Set("X-Jenkins", version)
		c.fail(http.StatusOK, "Dashboard")
	case first == "api" && c.segment(1) == "json":
		s.reply(c, s.rootModel())
	case first == "whoAmI" && isAPI:
		user, _, given := c.BasicAuth()
		s.reply(c, model{{"name", cmp.Or(user, "anonymous")}, {"anonymous", !given}})
	case first == "crumbIssuer" && isAPI && !s.opts.NoCrumbs:
		s.issueCrumb(c)
	case first == "pluginManager" && s.opts.HidePlugins:
		c.w.Header().Set("X-Required-Permission", "hudson.model.Hudson.SystemRead")
		c.fail(http.StatusForbidden, "")
	case first == "pluginManager" && isAPI:
		s.reply(c, s.pluginsModel())
	case first == "queue" && isAPI:
		s.reply(c, s.queueModel())
	case first == "createItem" || first == "createView":
		s.create(c)
	case first == "job" && s.jobs[strings.ToLower(c.segment(1))] != nil:
		s.routeJob(c, s.jobs[strings.ToLower(c.segment(1))])
	case first == "view" && s.views[c.segment(1)] != nil:
		s.routeView(c, c.segment(1))
	default:
		c.fail(http.StatusNotFound, "")
	}
}

func (s *Server) issueCrumb(c call) {
	session := s.session(c)
	if session == "" {
		s.serial++
		session = fmt.Sprint(s.serial)
		s.sessions[session] = true
		http.SetCookie(c.w, &http.Cookie{Name: s.cookieName(), Value: session, Path: cmp.Or(s.opts.ContextPath, "/")})
	}
	s.reply(c, model{{"crumb", "crumb-" + session}, {"crumbRequestField", "Jenkins-Crumb"}})
}
