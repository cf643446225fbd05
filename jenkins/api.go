package jenkins

import (
	"context"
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
	LastBuild   *struct {
		Number   int    `json:"number"`
		Building bool   `json:"building"`
		Result   string `json:"result"`
	} `json:"lastBuild"`
	InQueue bool `json:"inQueue"`
}

// activityFields make Jenkins load each job's last build, so they are asked for only when needed.
const activityFields = "name,disabled,color,lastBuild[number,building,result]"

func (i *item) building() bool {
	return strings.HasSuffix(i.Color, "_anime") || i.LastBuild != nil && i.LastBuild.Building
}

type listing struct {
	Jobs  []item `json:"jobs"`
	Views []item `json:"views"`
}

// list never takes a reply without a list of jobs for an empty controller.
func (c *Client) list(ctx context.Context, tree string) (listing, error) {
	var l listing
	err := c.getJSON(ctx, "", tree, &l)
	if err == nil && l.Jobs == nil {
		err = fmt.Errorf("the reply has no list of jobs; is %s the controller's URL?", c.url)
	}
	if err != nil {
		return l, fmt.Errorf("listing the jobs of %s: %w", c.url, err)
	}
	return l, nil
}

// activity returns what each job is doing, by lower-case name.
func (c *Client) activity(ctx context.Context) (map[string]*item, error) {
	l, err := c.list(ctx, "jobs["+activityFields+"]")
	return byLowerName(l.Jobs), err
}

// byLowerName indexes jobs as Jenkins does.
func byLowerName(jobs []item) map[string]*item {
	index := make(map[string]*item, len(jobs))
	for i := range jobs {
		index[strings.ToLower(jobs[i].Name)] = &jobs[i]
	}
	return index
}

func pathOf(object Object, name string) string {
	return "/" + string(object) + "/" + url.PathEscape(name)
}

// look returns one job or view, or nil if there is none.
func (c *Client) look(ctx context.Context, object Object, name, fields string) (*item, error) {
	var found item
	err := c.getJSON(ctx, pathOf(object, name), fields, &found)
	if statusOf(err) == http.StatusNotFound {
		return nil, nil
	}
	return &found, err
}

func (c *Client) config(ctx context.Context, object Object, name string) ([]byte, error) {
	return c.get(ctx, pathOf(object, name)+"/config.xml")
}

// activePlugins returns nil if the user may not see them.
func (c *Client) activePlugins(ctx context.Context) (map[string]bool, error) {
	var manager struct {
		Plugins []struct {
			ShortName string `json:"shortName"`
			Active    bool   `json:"active"`
		} `json:"plugins"`
	}
	err := c.getJSON(ctx, "/pluginManager", "plugins[shortName,version,active,enabled]", &manager)
	if status := statusOf(err); status == http.StatusForbidden || status == http.StatusNotFound {
		return nil, nil
	} else if err != nil {
		return nil, fmt.Errorf("listing the plugins of %s: %w", c.url, err)
	}
	active := map[string]bool{}
	for _, p := range manager.Plugins {
		active[p.ShortName] = p.Active
	}
	return active, nil
}

// queued returns the lower-case names of the jobs in the queue. Asking each job
// would make Jenkins scan the queue once per job.
func (c *Client) queued(ctx context.Context) (map[string]bool, error) {
	var queue struct {
		Items []struct {
			Task item `json:"task"`
		} `json:"items"`
	}
	if err := c.getJSON(ctx, "/queue", "items[task[name]]", &queue); err != nil {
		return nil, fmt.Errorf("reading the queue of %s: %w", c.url, err)
	}
	names := map[string]bool{}
	for _, waiting := range queue.Items {
		names[strings.ToLower(waiting.Task.Name)] = true
	}
	return names, nil
}
