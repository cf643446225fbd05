package api

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"strings"
)

// Item is a job or view as a listing shows it. Fields that were not asked for are zero.
type Item struct {
	Class       string `json:"_class"`
	Name        string `json:"name"`
	Description string `json:"description"`
	Disabled    bool   `json:"disabled"`
	Color       string `json:"color"`
	LastBuild   *Build `json:"lastBuild"`
	InQueue     bool   `json:"inQueue"`
	// LastSuccessfulBuild may also be an unstable one.
	LastSuccessfulBuild *Build `json:"lastSuccessfulBuild"`
}

// Build is one run of a job. Result is empty while it is building.
type Build struct {
	Number   int    `json:"number"`
	Building bool   `json:"building"`
	Result   string `json:"result"`
	// Duration is in milliseconds.
	Duration int64 `json:"duration"`
}

// ActivityFields make Jenkins load each job's last build, so they are asked for only when needed.
const ActivityFields = "name,disabled,color,lastBuild[number,building,result]"

// Building needs the ActivityFields.
func (i *Item) Building() bool {
	// Jenkins animates the icon of a job that is building.
	if strings.HasSuffix(i.Color, "_anime") {
		return true
	}
	return i.LastBuild != nil && i.LastBuild.Building
}

// LastBuildNumber returns 0 for a job without builds.
func (i *Item) LastBuildNumber() int {
	if i.LastBuild == nil {
		return 0
	}
	return i.LastBuild.Number
}

// JobIndex holds jobs by lower-case name, since Jenkins ignores the case of a job's name.
type JobIndex map[string]*Item

// IndexJobs refers to the given items, and does not copy them.
func IndexJobs(jobs []Item) JobIndex {
	index := make(JobIndex, len(jobs))
	for i := range jobs {
		index[strings.ToLower(jobs[i].Name)] = &jobs[i]
	}
	return index
}

// Find returns nil if there is no such job.
func (index JobIndex) Find(name string) *Item {
	return index[strings.ToLower(name)]
}

// apiPath returns the path of the JSON API of the thing at path. tree, unless empty, selects the fields.
func apiPath(path, tree string) string {
	path += "/api/json"
	if tree != "" {
		path += "?tree=" + url.QueryEscape(tree)
	}
	return path
}

// GetJSON reads what apiPath names.
func (c *Client) GetJSON(ctx context.Context, path, tree string, into any) error {
	body, err := c.Get(ctx, apiPath(path, tree))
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

// Activity returns what each job is doing.
func (c *Client) Activity(ctx context.Context) (JobIndex, error) {
	present, err := c.List(ctx, "jobs["+ActivityFields+"]")
	if err != nil {
		return nil, err
	}
	return IndexJobs(present.Jobs), nil
}

// Look returns some fields of the job or view at path, or nil if there is none.
func (c *Client) Look(ctx context.Context, path, fields string) (*Item, error) {
	var found Item
	err := c.GetJSON(ctx, path, fields, &found)
	if StatusOf(err) == http.StatusNotFound {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	return &found, nil
}

// Views returns the names of the views that the user may see.
func (c *Client) Views(ctx context.Context) ([]string, error) {
	var root struct {
		Views []Item `json:"views"`
	}
	if err := c.GetJSON(ctx, "", "views[name]", &root); err != nil {
		return nil, err
	}

	var names []string
	for _, view := range root.Views {
		names = append(names, view.Name)
	}
	return names, nil
}

// Config returns the config.xml of the job or view at path.
func (c *Client) Config(ctx context.Context, path string) ([]byte, error) {
	return c.Get(ctx, path+"/config.xml")
}

// ActivePlugins says which plugins are active, by id. It returns nil if the user may not see them.
func (c *Client) ActivePlugins(ctx context.Context) (map[string]bool, error) {
	var manager struct {
		Plugins []struct {
			ShortName string `json:"shortName"`
			Active    bool   `json:"active"`
		} `json:"plugins"`
	}
	err := c.GetJSON(ctx, "/pluginManager", "plugins[shortName,version,active,enabled]", &manager)
	status := StatusOf(err)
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

// Queued returns the jobs in the queue. Asking each job whether it is queued
// would make Jenkins scan the queue once per job.
func (c *Client) Queued(ctx context.Context) (JobIndex, error) {
	var queue struct {
		Items []struct {
			Task Item `json:"task"`
		} `json:"items"`
	}
	if err := c.GetJSON(ctx, "/queue", "items[task[name]]", &queue); err != nil {
		return nil, fmt.Errorf("reading the queue of %s: %w", c.url, err)
	}

	var jobs []Item
	for _, waiting := range queue.Items {
		jobs = append(jobs, waiting.Task)
	}
	return IndexJobs(jobs), nil
}
