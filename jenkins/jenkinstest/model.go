package jenkinstest

import (
	"bytes"
	"cmp"
	"encoding/json"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"
)

// defaultVersion is the Jenkins release that the server claims to be.
const defaultVersion = "2.568.2"

// model is an object of the JSON API, with its fields in order.
type model []field

type field struct {
	name string
	// value is a scalar, nil, a model, a []model or a dictionary.
	value any
}

func (s *Server) rootModel() model {
	jobs := make([]model, 0, len(s.jobs))
	for _, job := range s.sortedJobs() {
		jobs = append(jobs, s.jobModel(job))
	}

	var views []model
	for _, name := range slices.Sorted(maps.Keys(s.views)) {
		views = append(views, s.viewModel(name))
	}

	if s.flaws.NoRead {
		jobs = nil
		views = nil
	}
	return model{
		{name: "_class", value: "hudson.model.Hudson"},
		{name: "jobs", value: jobs},
		{name: "views", value: views},
		{name: "useCrumbs", value: true},
		{name: "useSecurity", value: s.opts.User != ""},
	}
}

func (s *Server) jobModel(job *Job) model {
	return model{
		{name: "_class", value: "hudson.model.FreeStyleProject"},
		{name: "name", value: job.Name},
		{name: "url", value: s.URL + jobPage(job)},
		{name: "description", value: orNull(job.Description)},
		{name: "disabled", value: job.Disabled},
		{name: "buildable", value: !job.Disabled},
		{name: "color", value: colorOf(job)},
		{name: "inQueue", value: job.Queued},
		{name: "lastBuild", value: lastBuildModel(job)},
		{name: "lastSuccessfulBuild", value: lastSuccessModel(job)},
	}
}

func jobPage(job *Job) string { return "/job/" + url.PathEscape(job.Name) + "/" }

var resultColors = map[string]string{
	"SUCCESS":  "blue",
	"UNSTABLE": "yellow",
	"FAILURE":  "red",
	"ABORTED":  "aborted",
	"":         "notbuilt",
}

// colorOf names a job's icon.
func colorOf(job *Job) string {
	color := resultColors[job.Result]
	if job.Disabled {
		color = "disabled"
	}
	if job.Building {
		color += "_anime"
	}
	return color
}

// lastBuildModel returns a model, or nil for a job without builds.
func lastBuildModel(job *Job) any {
	if job.Builds == 0 && !job.Building {
		return nil
	}

	result := job.Result
	if job.Building {
		result = ""
	}
	return model{
		{name: "number", value: job.Builds},
		{name: "building", value: job.Building},
		{name: "result", value: orNull(result)},
	}
}

// lastSuccessModel returns a model, or nil for a job that has never succeeded.
func lastSuccessModel(job *Job) any {
	if job.SuccessTook == 0 {
		return nil
	}
	return model{
		{name: "_class", value: "hudson.model.FreeStyleBuild"},
		{name: "duration", value: job.SuccessTook.Milliseconds()},
	}
}

func (s *Server) viewModel(name string) model {
	view := s.views[name]
	return model{
		{name: "_class", value: view.class},
		{name: "name", value: name},
		{name: "url", value: s.URL + "/view/" + url.PathEscape(name) + "/"},
		{name: "description", value: orNull(view.description)},
	}
}

func (s *Server) queueModel() model {
	var items []model
	for i, job := range s.sortedJobs() {
		if !job.Queued {
			continue
		}
		items = append(items, model{
			{name: "id", value: i},
			{name: "why", value: "Waiting for an executor"},
			{name: "task", value: s.jobModel(job)},
		})
	}

	return model{
		{name: "_class", value: "hudson.model.Queue"},
		{name: "items", value: items},
	}
}

func (s *Server) pluginsModel() model {
	var installed []model
	for _, id := range slices.Sorted(maps.Keys(plugins)) {
		if s.lacks(id) {
			continue
		}
		installed = append(installed, model{
			{name: "shortName", value: id},
			{name: "longName", value: id},
			{name: "version", value: s.pluginVersion(id)},
			{name: "active", value: !slices.Contains(s.facilities.InactivePlugins, id)},
			{name: "enabled", value: true},
		})
	}
	return model{{name: "plugins", value: installed}}
}

// orNull makes empty text null, as Jenkins does.
func orNull(text string) any {
	if text == "" {
		return nil
	}
	return text
}

// reply answers with the part of a model that the request's tree parameter selects.
func (s *Server) reply(c call, m model) {
	selection, ok := parseTree(c.URL.Query().Get("tree"))
	if !ok {
		c.fail(http.StatusInternalServerError)
		return
	}

	c.w.Header().Set("Content-Type", "application/json;charset=utf-8")
	s.advertise(c)

	var out bytes.Buffer
	encode(&out, m, selection)
	_, _ = out.WriteTo(c.w) // to memory
}

// advertise sets the headers by which Jenkins makes itself known. The session changes with each start.
func (s *Server) advertise(c call) {
	c.w.Header().Set("X-Jenkins", cmp.Or(s.opts.Version, defaultVersion))
	c.w.Header().Set("X-Jenkins-Session", s.instance+strconv.Itoa(s.restarts))
}

// encode writes the selected part of a field's value as JSON.
func encode(out *bytes.Buffer, value any, selection *tree) {
	switch value := value.(type) {
	case model:
		encodeModel(out, value, selection)
	case []model:
		encodeList(out, value, selection)
	case dictionary:
		encodeDictionary(out, value, selection)
	default:
		text, _ := json.Marshal(value) // a scalar
		out.Write(text)
	}
}

func encodeModel(out *bytes.Buffer, m model, selection *tree) {
	out.WriteByte('{')
	separator := ""
	for _, f := range m {
		inner, selected := selection.field(f.name)
		if !selected {
			continue
		}
		out.WriteString(separator + `"` + f.name + `":`)
		encode(out, f.value, inner)
		separator = ","
	}
	out.WriteByte('}')
}

func encodeList(out *bytes.Buffer, list []model, selection *tree) {
	out.WriteByte('[')
	for i, m := range selection.items(list) {
		if i > 0 {
			out.WriteByte(',')
		}
		encodeModel(out, m, selection)
	}
	out.WriteByte(']')
}
