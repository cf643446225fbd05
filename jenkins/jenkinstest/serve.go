package jenkinstest

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strconv"
	"strings"
	"time"
)

// call is a request on its way through the controller.
type call struct {
	*http.Request
	w    http.ResponseWriter
	body []byte
	// path holds the decoded segments below the context path. It is nil for a
	// request outside that path.
	path []string
}

// segment returns a part of the path, or "" beyond its end.
func (c call) segment(i int) string {
	if i < len(c.path) {
		return c.path[i]
	}
	return ""
}

// page answers with an HTML page.
func (c call) page(status int, text string) {
	c.w.Header().Set("Content-Type", "text/html")
	c.w.WriteHeader(status)
	fmt.Fprintf(c.w, "<html><body>%s</body></html>", text)
}

func (c call) fail(status int) {
	c.page(status, http.StatusText(status))
}

// userError answers as Jenkins does to a mistake of the user's.
func (c call) userError(message string) {
	c.w.Header().Set("X-Error", message)
	c.page(http.StatusBadRequest, message)
}

// challenge answers that the credentials are wrong.
func (c call) challenge() {
	c.w.Header().Set("WWW-Authenticate", `Basic realm="Jenkins"`)
	c.fail(http.StatusUnauthorized)
}

// forbid answers that the user lacks a permission.
func (c call) forbid(permission string) {
	c.w.Header().Set("X-Required-Permission", permission)
	c.fail(http.StatusForbidden)
}

func (s *Server) redirect(c call, status int, path string) {
	c.w.Header().Set("Location", s.URL+path)
	c.w.WriteHeader(status)
}

// serve makes the whole reply in memory first, so that a fault can drop it.
func (s *Server) serve(w http.ResponseWriter, r *http.Request) {
	body, err := io.ReadAll(r.Body)
	if err != nil {
		return
	}
	time.Sleep(s.opts.Latency)

	reply := httptest.NewRecorder()
	fault := s.handle(call{Request: r, w: reply, body: body, path: s.segments(r.URL)})
	if fault == DropReply || fault == DropRequest {
		panic(http.ErrAbortHandler) // net/http closes the connection
	}

	maps.Copy(w.Header(), reply.Header())
	w.Header().Set("Content-Length", strconv.Itoa(reply.Body.Len()))
	if s.opts.RetryAtOnce {
		w.Header().Set("Retry-After", "0")
	}
	w.WriteHeader(reply.Code)
	_, _ = reply.Body.WriteTo(w) // the client may be gone
}

// segments returns a call's path.
func (s *Server) segments(location *url.URL) []string {
	path, inside := strings.CutPrefix(location.EscapedPath(), s.opts.ContextPath+"/")
	if !inside {
		return nil
	}

	var segments []string
	for segment := range strings.SplitSeq(path, "/") {
		decoded, _ := url.PathUnescape(segment) // the server has checked it
		segments = append(segments, decoded)
	}
	return segments
}

// handle records and answers a call. It returns the fault that was chosen for it.
func (s *Server) handle(c call) Fault {
	s.mu.Lock()
	defer s.mu.Unlock()

	target := strings.TrimPrefix(c.URL.RequestURI(), s.opts.ContextPath)
	s.requests = append(s.requests, c.Method+" "+target)

	fault := NoFault
	if s.chooseFault != nil {
		fault = s.chooseFault(c.Request)
	}

	switch fault {
	case DropRequest:
		// It never arrived.
	case Unavailable:
		c.fail(http.StatusServiceUnavailable)
	case ServerError:
		c.fail(http.StatusInternalServerError)
	case TooManyRequests:
		c.fail(http.StatusTooManyRequests)
	case Starting:
		answerWhileStarting(c)
	case Restart:
		clear(s.sessions)
		s.restarts++
		c.fail(http.StatusServiceUnavailable)
	case ExpireCrumbs:
		clear(s.sessions)
		s.answer(c)
	default:
		s.answer(c)
	}
	return fault
}

func answerWhileStarting(c call) {
	if _, _, hasCredentials := c.BasicAuth(); hasCredentials {
		c.challenge()
		return
	}
	c.page(http.StatusServiceUnavailable, "Starting Jenkins")
}

// answer routes a call whose path, credentials and crumb are in order, and refuses any other.
func (s *Server) answer(c call) {
	user, secret, hasCredentials := c.BasicAuth()
	secured := s.opts.User != ""
	rightUser := secured && user == s.opts.User && secret != ""
	byToken := rightUser && secret == s.opts.Token
	byPassword := rightUser && secret == s.opts.Password
	needsCrumb := c.Method == http.MethodPost && !s.opts.NoCrumbs && !byToken

	switch {
	case c.path == nil:
		c.fail(http.StatusNotFound)
	case secured && hasCredentials && !byToken && !byPassword:
		c.challenge()
	case needsCrumb && !s.hasValidCrumb(c):
		c.page(http.StatusForbidden, "No valid crumb was included in the request")
	case secured && !hasCredentials && c.segment(0) != "whoAmI" && c.segment(0) != "login":
		c.forbid("hudson.model.Hudson.Read")
	default:
		s.route(c)
	}
}

func (s *Server) route(c call) {
	if s.routeFacilities(c) {
		return
	}

	first := c.segment(0)
	second := c.segment(1)
	isAPI := second == "api" && c.segment(2) == "json"

	switch {
	case first == "" || first == "login":
		s.advertise(c)
		c.page(http.StatusOK, "Jenkins")
	case first == "api" && second == "json":
		s.reply(c, s.rootModel())
	case first == "whoAmI" && isAPI:
		s.whoAmI(c)
	case first == "crumbIssuer" && isAPI && !s.opts.NoCrumbs:
		s.issueCrumb(c)
	case first == "pluginManager" && s.opts.HidePlugins:
		c.forbid("hudson.model.Hudson.SystemRead")
	case first == "pluginManager" && isAPI:
		s.reply(c, s.pluginsModel())
	case first == "queue" && isAPI:
		s.reply(c, s.queueModel())
	case first == "createItem" || first == "createView":
		s.create(c)
	case first == "job" && s.jobs[jobKey(second)] != nil && !s.flaws.NoRead:
		s.routeJob(c, s.jobs[jobKey(second)])
	case first == "view" && s.views[second] != nil:
		s.routeView(c, second)
	default:
		c.fail(http.StatusNotFound)
	}
}

func (s *Server) whoAmI(c call) {
	user, _, hasCredentials := c.BasicAuth()
	s.reply(c, model{
		{name: "name", value: cmp.Or(user, "anonymous")},
		{name: "anonymous", value: !hasCredentials},
	})
}

const crumbHeader = "Jenkins-Crumb"

func crumbOf(session string) string { return "crumb-" + session }

func (s *Server) hasValidCrumb(c call) bool {
	session := s.session(c)
	return session != "" && c.Header.Get(crumbHeader) == crumbOf(session)
}

// issueCrumb answers with the crumb of the caller's session, which it begins if need be.
func (s *Server) issueCrumb(c call) {
	session := s.session(c)
	if session == "" {
		session = strconv.Itoa(s.nextID())
		s.sessions[session] = true
		http.SetCookie(c.w, &http.Cookie{
			Name:  s.cookieName(),
			Value: session,
			Path:  cmp.Or(s.opts.ContextPath, "/"),
		})
	}

	s.reply(c, model{
		{name: "crumb", value: crumbOf(session)},
		{name: "crumbRequestField", value: crumbHeader},
	})
}

// session returns the id of the caller's session, or "" if it has none that is valid.
func (s *Server) session(c call) string {
	cookie, err := c.Cookie(s.cookieName())
	if err != nil || !s.sessions[cookie.Value] {
		return ""
	}
	return cookie.Value
}

// cookieName changes with each restart.
func (s *Server) cookieName() string {
	return fmt.Sprintf("JSESSIONID.%08x", s.restarts)
}
