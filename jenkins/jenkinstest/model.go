package jenkinstest

import (
	"bytes"
	"encoding/json"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
)

// model is an object of the JSON API. A value is a scalar, nil, a model or a []model.
type model []field

type field struct {
	name  string
	value any
}

func (s *Server) rootModel() model {
	jobs, views := make([]model, 0, len(s.jobs)), []model{}
	for _, job := range s.sortedJobs() {
		jobs = append(jobs, s.jobModel(job))
	}
	for _, name := range slices.Sorted(maps.Keys(s.views)) {
		views = append(views, s.viewModel(name))
	}
	return model{{"_class", "hudson.model.Hudson"}, {"jobs", jobs}, {"views", views}, {"useCrumbs", true}}
}

func orNull(s string) any {
	if s == "" {
		return nil
	}
	return s
}

func (s *Server) jobModel(job *Job) model {
	color := map[string]string{"SUCCESS": "blue", "UNSTABLE": "yellow", "FAILURE": "red", "ABORTED": "aborted", "": "notbuilt"}[job.Result]
	if job.Disabled {
		color = "disabled"
	}
	var last any
	if job.Building {
		color, last = color+"_anime", model{{"number", job.Builds}, {"building", true}, {"result", nil}}
	} else if job.Builds > 0 {
		last = model{{"number", job.Builds}, {"building", false}, {"result", orNull(job.Result)}}
	}
	return model{
		{"_class", "hudson.model.FreeStyleProject"}, {"name", job.Name}, {"url", s.URL + "/job/" + url.PathEscape(job.Name) + "/"},
		{"description", orNull(job.Description)}, {"disabled", job.Disabled}, {"buildable", !job.Disabled},
		{"color", color}, {"inQueue", job.Queued}, {"lastBuild", last},
	}
}

func (s *Server) viewModel(name string) model {
	return model{{"_class", s.views[name].class}, {"name", name}, {"url", s.URL + "/view/" + url.PathEscape(name) + "/"}, {"description", orNull(s.views[name].description)}}
}

func (s *Server) queueModel() model {
	items := []model{}
	for i, job := range s.sortedJobs() {
		if job.Queued {
			items = append(items, model{{"id", i}, {"why", "Waiting for an executor"}, {"task", s.jobModel(job)}})
		}
	}
	return model{{"_class", "hudson.model.Queue"}, {"items", items}}
}

func (s *Server) pluginsModel() model {
	list := []model{}
	for _, id := range slices.Sorted(maps.Keys(plugins)) {
		if !slices.Contains(s.opts.MissingPlugins, id) {
			list = append(list, model{{"shortName", id}, {"longName", id}, {"version", "1.0"}, {"active", true}, {"enabled", true}})
		}
	}
	return model{{"plugins", list}}
}

// tree is a parsed tree parameter. A nil *tree selects everything.
type tree struct {
	fields   map[string]*tree
	from, to int
}

// parseTree reads name[tree]{from,to},... up to a closing bracket or the end.
func parseTree(s string) (t *tree, rest string, ok bool) {
	t = &tree{fields: map[string]*tree{}, to: -1}
	for more := true; more; s, more = strings.CutPrefix(s, ",") {
		end := strings.IndexAny(s+",", ",[]{}")
		name, sub := s[:end], &tree{to: -1}
		if s = s[end:]; name == "" {
			return nil, "", false
		}
		if inner, nested := strings.CutPrefix(s, "["); nested {
			if sub, s, ok = parseTree(inner); !ok || !strings.HasPrefix(s, "]") {
				return nil, "", false
			}
			s = s[1:]
		}
		if bounds, ranged := strings.CutPrefix(s, "{"); ranged {
			if bounds, s, ok = strings.Cut(bounds, "}"); !ok {
				return nil, "", false
			}
			from, to, pair := strings.Cut(bounds, ",")
			if sub.from, _ = strconv.Atoi(from); !pair { // an empty bound is 0
				sub.to = sub.from + 1
			} else if to != "" {
				sub.to, _ = strconv.Atoi(to)
			}
		}
		t.fields[name] = sub
	}
	return t, s, true
}

func (s *Server) reply(c call, m model) {
	var t *tree
	if query := c.URL.Query().Get("tree"); query != "" {
		var rest string
		var ok bool
		if t, rest, ok = parseTree(query); !ok || rest != "" {
			c.fail(http.StatusInternalServerError, "")
			return
		}
	}
	c.w.Header().Set("Content-Type", "application/json;charset=utf-8")
	c.w.Header().Set("X-Jenkins", version)
	c.w.Header().Set("X-Jenkins-Session", strconv.Itoa(s.starts))
	var out bytes.Buffer
	encode(&out, m, t)
	_, _ = out.WriteTo(c.w) // to memory
}

func encode(out *bytes.Buffer, value any, t *tree) {
	switch v := value.(type) {
	case model:
		out.WriteByte('{')
		comma := ""
		for _, f := range v {
			var sub *tree
			if t != nil {
				if sub = t.fields[f.name]; sub == nil && f.name != "_class" {
					continue
				}
			}
			out.WriteString(comma + `"` + f.name + `":`)
			encode(out, f.value, sub)
			comma = ","
		}
		out.WriteByte('}')
	case []model:
		out.WriteByte('[')
		if t != nil && t.to >= 0 {
			v = v[:min(t.to, len(v))]
		}
		if t != nil {
			v = v[min(t.from, len(v)):]
		}
		for i, m := range v {
			if i > 0 {
				out.WriteByte(',')
			}
			encode(out, m, t)
		}
		out.WriteByte(']')
	default:
		text, _ := json.Marshal(v) // a scalar
		out.Write(text)
	}
}
