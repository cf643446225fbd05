package templates

import (
	"strings"
	"text/template"
)

// functions returns what templates can call.
func (r *Renderer) functions() template.FuncMap {
	return template.FuncMap{
		"quoteXML":   quoteXML,
		"quoteShell": quoteShell,
		"script":     r.script,
		"section":    r.section,
		// word quotes for one more shell, as a command run by ssh needs.
		"word":   shellWord,
		"words":  strings.Fields,
		"join":   strings.Join,
		"list":   func(items ...string) []string { return items },
		"markup": func(s string) markup { return markup(s) },
		"add":    func(a, b int) int { return a + b },
	}
}

// script returns a step's text: a shell template's output, or a Groovy file as it is.
func (r *Renderer) script(name string, data any) (string, error) {
	source, exists := r.sources[name]
	if exists && strings.HasSuffix(name, ".groovy") {
		return source + "\n", nil
	}

	text, err := r.execute(nil, name, data)
	if job, isJob := data.(*jobData); isJob && err == nil {
		text, err = r.withPasswords(text, job.Passwords)
	}
	return unixLineEnds.Replace(string(text)), err
}

// unixLineEnds does to a shell step what Jenkins does when it loads one.
var unixLineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// section renders the part of project.xml that the job's type defines, if it does.
func (r *Renderer) section(name string, d *jobData) (markup, error) {
	part := r.set.Lookup(string(d.Type) + "." + name)
	if part == nil {
		return "", nil
	}

	var out strings.Builder
	if err := part.Execute(&out, d); err != nil {
		return "", err
	}
	if name == "steps" {
		return markup(withoutEarlyConditions(out.String())), nil
	}
	return markup(out.String()), nil
}

// withoutEarlyConditions makes the calls before the first upload unconditional. A build has no
// result until a step sets one, as an upload does, and a call that asks for it earlier throws.
// This goes by the rendered steps, since a user's templates may move or replace the upload.
func withoutEarlyConditions(steps string) string {
	early, _, _ := strings.Cut(steps, "<jenkins.plugins.publish__over__ssh.BapSshBuilderPlugin>")
	later := steps[len(early):]
	return strings.ReplaceAll(early, "<condition>UNSTABLE_OR_BETTER<", "<condition>ALWAYS<") + later
}
