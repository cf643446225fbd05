package jenkins

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"strings"
)

// item is a job or view as a listing shows it. Fields that were not asked for are zero.
type item struct {
	Class       string `json:"_class"`
	Name        string `json:"name"`
	Description string `json:"description"`
	Disabled    bool   `json:"disabled"`
	Color       string `json:"color"`
	LastBuild   *build `json:"lastBuild"`
	InQueue     bool   `json:"inQueue"`
	// LastSuccessfulBuild may also be an unstable one.
	LastSuccessfulBuild *build `json:"lastSuccessfulBuild"`
}

// build is one run of a job. Result is empty while it is building.
type build struct {
	Number   int    `json:"number"`
	Building bool   `json:"building"`
	Result   string `json:"result"`
	// Duration is in milliseconds.
	Duration int64 `json:"duration"`
}

// activityFields make Jenkins load each job's last build, so they are asked for only when needed.
const activityFields = "name,disabled,color,lastBuild[number,building,result]"

func (i *item) building() bool {
	// Jenkins animates the icon of a job that is building.
	if strings.HasSuffix(i.Color, "_anime") {
		return true
	}
	return i.LastBuild != nil && i.LastBuild.Building
}

// lastBuildNumber returns 0 for a job without builds.
func (i *item) lastBuildNumber() int {
	if i.LastBuild == nil {
		return 0
	}
	return i.LastBuild.Number
}

// jobIndex holds jobs by lower-case name, since Jenkins ignores the case of a job's name.
type jobIndex map[string]*item

func indexJobs(jobs []item) jobIndex {
	index := make(jobIndex, len(jobs))
	for i := range jobs {
		index[strings.ToLower(jobs[i].Name)] = &jobs[i]
	}
	return index
}

// find returns nil if there is no such job.
func (index jobIndex) find(name string) *item {
	return index[strings.ToLower(name)]
}

// pathOf returns the escaped path of a job or view.
func pathOf(object Object, name string) string {
	return "/" + string(object) + "/" + url.PathEscape(name)
}

// apiPath returns the path of the JSON API of the thing at path. tree, unless empty, selects the fields.
func apiPath(path, tree string) string {
	path += "/api/json"
	if tree != "" {
		path += "?tree=" + url.QueryEscape(tree)
	}
	return path
}

// getJSON reads what apiPath names.
func (c *Client) getJSON(ctx context.Context, path, tree string, into any) error {
	body, err := c.get(ctx, apiPath(path, tree))
	if err != nil {
		return err
	}
	if err := json.Unmarshal(body, into); err != nil {
		return c.notJSON()
	}
	return nil
}

// notJSON stands for a decoder's error, whose message would quote the reply.
func (c *Client) notJSON() error {
	return fmt.Errorf("the reply is not Jenkins' JSON; is %s the controller's URL?", c.url)
}

// activity returns what each job is doing.
func (c *Client) activity(ctx context.Context) (jobIndex, error) {
	present, err := c.list(ctx, "jobs["+activityFields+"]")
	if err != nil {
		return nil, err
	}
	return indexJobs(present.Jobs), nil
}

// look returns some fields of one job or view, or nil if there is none.
func (c *Client) look(ctx context.Context, object Object, name, fields string) (*item, error) {
	var found item
	err := c.getJSON(ctx, pathOf(object, name), fields, &found)
	if statusOf(err) == http.StatusNotFound {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	return &found, nil
}

// config returns the config.xml of a job or view.
func (c *Client) config(ctx context.Context, object Object, name string) ([]byte, error) {
	return c.get(ctx, pathOf(object, name)+"/config.xml")
}

// activePlugins says which plugins are active, by id. It returns nil if the user may not see them.
func (c *Client) activePlugins(ctx context.Context) (map[string]bool, error) {
	var manager struct {
		Plugins []struct {
			ShortName string `json:"shortName"`
			Active    bool   `json:"active"`
		} `json:"plugins"`
	}
	err := c.getJSON(ctx, "/pluginManager", "plugins[shortName,version,active,enabled]", &manager)
	status := statusOf(err)
	if status == http.StatusForbidden || status == http.StatusNotFound {
		return nil, nil
	}
	if err != nil {
		return nil, fmt.Errorf("listing the plugins of %s: %w", c.url, err)
	}

	active := map[string]bool{}
	for _, plugin := range manager.Plugins {
		active[plugin.ShortName] = plugin.Active
	}
	return active, nil
}

// queued returns the jobs in the queue. Asking each job whether it is queued
// would make Jenkins scan the queue once per job.
func (c *Client) queued(ctx context.Context) (jobIndex, error) {
	var queue struct {
		Items []struct {
			Task item `json:"task"`
		} `json:"items"`
	}
	if err := c.getJSON(ctx, "/queue", "items[task[name]]", &queue); err != nil {
		return nil, fmt.Errorf("reading the queue of %s: %w", c.url, err)
	}

	var jobs []item
	for _, waiting := range queue.Items {
		jobs = append(jobs, waiting.Task)
	}
	return indexJobs(jobs), nil
}
