package jenkins

import (
	"crypto/tls"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
)

// unreachableError is a request without a whole reply. It may have taken effect.
type unreachableError struct{ err error }

func (e *unreachableError) Unwrap() error { return e.err }

func (e *unreachableError) Error() string {
	if e.untrusted() {
		return e.err.Error() + "; pass the authority's certificate with --ca-file"
	}
	return e.err.Error()
}

func (e *unreachableError) untrusted() bool {
	_, ok := errors.AsType[*tls.CertificateVerificationError](e.err)
	return ok
}

// statusError is an unwanted reply. It never holds the body, which may echo anything.
type statusError struct {
	status int
	detail string
}

func (e *statusError) Error() string {
	return strings.TrimSuffix(fmt.Sprintf("HTTP %d %s: %s", e.status, http.StatusText(e.status), e.detail), ": ")
}

const credentialsHint = "set JENKINS_USER and JENKINS_TOKEN, or fill in ~/.buildfarm/jenkins.ini"

func (c *Client) refusal(r reply) error {
	detail := r.header.Get("X-Error")
	switch permission := r.header.Get("X-Required-Permission"); {
	case r.status == http.StatusUnauthorized:
		detail = "the controller does not accept the credentials; " + credentialsHint
	case r.status == http.StatusForbidden && c.opts.Credentials.User == "":
		detail = "no credentials were given; " + credentialsHint
	case permission != "":
		detail = "the user lacks the permission " + permission
	case r.status/100 == 3:
		to, err := url.Parse(r.header.Get("Location"))
		if err == nil {
			to.User, to.RawQuery = nil, ""
			detail = fmt.Sprintf("redirects are not followed; if the controller is at %s, correct its URL", to)
		}
	}
	if secret := c.opts.Credentials.Secret; secret != "" {
		detail = strings.ReplaceAll(detail, secret, "REDACTED")
	}
	return &statusError{r.status, detail}
}

// statusOf returns the HTTP status behind err, or 0.
func statusOf(err error) int {
	if e, ok := errors.AsType[*statusError](err); ok {
		return e.status
	}
	return 0
}

// passing reports whether trying again may help.
func passing(err error) bool {
	if e, ok := errors.AsType[*unreachableError](err); ok {
		return !e.untrusted()
	}
	switch statusOf(err) {
	case http.StatusRequestTimeout, http.StatusTooManyRequests, http.StatusBadGateway, http.StatusServiceUnavailable, http.StatusGatewayTimeout:
		return true
	}
	return false
}

// general reports whether err says more of the controller than of one job.
func general(err error) bool {
	return passing(err) || statusOf(err) == http.StatusUnauthorized || statusOf(err) == http.StatusForbidden
}
