package api

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"unicode"
)

// Errors end up in logs and mails, and what answers at a controller's address may
// be a proxy, a login page or no web server at all. So no error here quotes a
// reply's body, bytes that are not HTTP, or the query of a URL.

// unreachableError is a request without a whole reply. It may have taken effect.
type unreachableError struct{ err error }

// unreachable returns the error for a request that got no whole reply.
func unreachable(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	// A url.Error only adds the request's URL, with its query.
	if withURL, ok := errors.AsType[*url.Error](err); ok {
		err = withURL.Err
	}
	return &unreachableError{err: err}
}

func (e *unreachableError) Unwrap() error { return e.err }

func (e *unreachableError) Error() string {
	switch {
	case e.untrusted():
		return e.err.Error() + "; pass the authority's certificate with --ca-file"
	case isConnectionError(e.err):
		return e.err.Error()
	}
	// net/http's other messages quote what it could not parse.
	return "no valid HTTP reply came; check the controller's URL, and the proxy if there is one"
}

func (e *unreachableError) untrusted() bool {
	_, ok := errors.AsType[*tls.CertificateVerificationError](e.err)
	return ok
}

// isConnectionError reports whether err is about the connection, not about what came through it.
func isConnectionError(err error) bool {
	if _, ok := errors.AsType[net.Error](err); ok {
		return true
	}
	return errors.Is(err, io.EOF) ||
		errors.Is(err, io.ErrUnexpectedEOF) ||
		errors.Is(err, http.ErrSchemeMismatch) ||
		strings.HasPrefix(err.Error(), "tls: ")
}

// statusError is an unwanted reply. It never holds the body, which may echo anything.
type statusError struct {
	status int
	detail string
}

func (e *statusError) Error() string {
	message := fmt.Sprintf("HTTP %d %s", e.status, http.StatusText(e.status))
	if e.detail == "" {
		return message
	}
	return message + ": " + e.detail
}

// Hidden is the error for a job or view that exists, but that the user may not see.
type Hidden string

func (e Hidden) Error() string { return string(e) }

// permissionHeader names the permission that a refused user lacks.
const permissionHeader = "X-Required-Permission"

const credentialsHint = "set JENKINS_USER and JENKINS_TOKEN, or fill in ~/.buildfarm/jenkins.ini"

const directHint = "to go around the proxy, give the controller's own address " +
	"with --jenkins-url, and to the farm's jobs with direct_urls"

// refusal returns the error for an unwanted reply.
func (c *Client) refusal(r reply) error {
	return &statusError{status: r.status, detail: c.Printable(c.explain(r))}
}

// Printable makes text from the controller fit for a report.
func (c *Client) Printable(text string) string {
	if secret := c.opts.Credentials.Secret; secret != "" {
		text = strings.ReplaceAll(text, secret, "REDACTED")
	}
	return plainText(text)
}

// explain says what a reply's status and headers tell of its cause, if anything.
func (c *Client) explain(r reply) string {
	permission := r.header.Get(permissionHeader)
	target, err := url.Parse(r.header.Get("Location"))
	redirected := r.status/100 == 3 && err == nil

	switch {
	case r.status == http.StatusUnauthorized:
		return "the controller does not accept the credentials; " + credentialsHint
	case r.status == http.StatusForbidden && c.opts.Credentials.User == "":
		return "no credentials were given; " + credentialsHint
	case r.status == http.StatusTooManyRequests:
		return "waiting and slowing down did not help; " + directHint
	case permission != "":
		return "the user lacks the permission " + permission
	case redirected:
		const advice = "redirects are not followed; if the controller is at %s, correct its URL"
		address, _, _ := strings.Cut(withoutSecrets(target), ";") // ";jsessionid=" may follow the path
		return fmt.Sprintf(advice, address)
	}
	return r.header.Get("X-Error")
}

// longestDetail is more than any sentence of Jenkins' needs, in bytes.
const longestDetail = 500

var (
	markup   = regexp.MustCompile(`<[a-zA-Z!/?]`)
	urlQuery = regexp.MustCompile(`\?\S*=\S*`)
)

// plainText returns text from a server without the queries of any URLs in it.
// It returns "" for anything but a short line of plain text.
func plainText(text string) string {
	// Jenkins' typographic quotes may arrive in another encoding.
	text = strings.ToValidUTF8(text, "?")

	unprintable := func(r rune) bool { return !unicode.IsGraphic(r) }
	if len(text) > longestDetail || markup.MatchString(text) || strings.ContainsFunc(text, unprintable) {
		return ""
	}
	return urlQuery.ReplaceAllString(text, "")
}

// StatusOf returns the HTTP status behind err, or 0.
func StatusOf(err error) int {
	if refused, ok := errors.AsType[*statusError](err); ok {
		return refused.status
	}
	return 0
}

// IsTemporary reports whether trying again may help.
func IsTemporary(err error) bool {
	if noReply, ok := errors.AsType[*unreachableError](err); ok {
		return !noReply.untrusted()
	}

	switch StatusOf(err) {
	case http.StatusRequestTimeout,
		http.StatusTooManyRequests,
		http.StatusBadGateway,
		http.StatusServiceUnavailable,
		http.StatusGatewayTimeout:
		return true
	}
	return false
}

// isControllerWide reports whether err says more of the controller than of one job.
func isControllerWide(err error) bool {
	if _, hidden := errors.AsType[Hidden](err); hidden {
		return true
	}
	status := StatusOf(err)
	return IsTemporary(err) || status == http.StatusUnauthorized || status == http.StatusForbidden
}

// IsUnexplained reports whether err is a refusal for which the controller gave no reason.
func IsUnexplained(err error) bool {
	refused, ok := errors.AsType[*statusError](err)
	return ok && refused.detail == ""
}
