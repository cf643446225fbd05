package jenkins

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"regexp"
	"strings"

	"github.com/rosfarm/rosfarm/jenkins/internal/api"
	"github.com/rosfarm/rosfarm/planner"
)

// The methods in this file each read one fact about a controller. They send GET
// requests only, and as many for a large farm as for a small one.

// Controller is one of a farm's controllers.
type Controller struct {
	Client *Client
	// PlannedURL is the jenkins_url whose jobs it gets, or "" if it gets all.
	PlannedURL string
}

// Controllers returns the controllers that [ApplyFarm] would change. It sends no
// request. The plan may be nil if the connection names a URL. If the address or the
// credentials of some are at fault, it returns the others beside the error.
func (conn Connection) Controllers(plan *planner.Plan) ([]Controller, error) {
	connected, err := conn.connect(plan)
	if err != nil {
		return nil, err
	}

	var controllers []Controller
	var failed failures
	for _, c := range connected {
		failed.add(c.err)
		if c.client != nil {
			controllers = append(controllers, Controller{Client: c.client, PlannedURL: c.plannedURL})
		}
	}
	return controllers, failed.err()
}

// IsRefused reports whether err says that the controller turned the user away.
func IsRefused(err error) bool {
	status := api.StatusOf(err)
	return status == http.StatusUnauthorized || status == http.StatusForbidden
}

// Login is who a controller takes the client for.
type Login struct {
	Name      string
	Anonymous bool
	// Secured is false for a controller that lets anyone do anything.
	Secured bool
	// Version is that of Jenkins itself, such as "2.541.3", or "" if its replies do not say.
	Version string
}

// Login tries the credentials. It fails unless the user has the permission Overall/Read.
func (c *Client) Login(ctx context.Context) (Login, error) {
	var user struct {
		Name      string `json:"name"`
		Anonymous bool   `json:"anonymous"`
	}
	if err := c.wire.GetJSON(ctx, "/whoAmI", "name,anonymous", &user); err != nil {
		return Login{}, err
	}

	var root struct {
		UseSecurity *bool `json:"useSecurity"`
	}
	if err := c.wire.GetJSON(ctx, "", "useSecurity", &root); err != nil {
		return Login{}, err
	}
	if root.UseSecurity == nil {
		return Login{}, c.lacks("its security")
	}
	return Login{
		Name:      c.wire.Printable(user.Name),
		Anonymous: user.Anonymous,
		Secured:   *root.UseSecurity,
		Version:   c.wire.Version(),
	}, nil
}

// CheckCreate returns nil if the user may create jobs, or views. It asks Jenkins
// to check a name for a new one, which takes the same permission.
func (c *Client) CheckCreate(ctx context.Context, object Object) error {
	path := "/checkJobName?value="
	if object == View {
		path = "/checkViewName?value="
	}
	_, err := c.wire.Get(ctx, path)
	return err
}

// Plugin is an installed plugin.
type Plugin struct {
	ID      string `json:"shortName"`
	Version string `json:"version"`
	// Active says that it is loaded now, and Enabled that it will be at the next start.
	Active  bool `json:"active"`
	Enabled bool `json:"enabled"`
}

// Plugins returns the installed plugins, by id.
func (c *Client) Plugins(ctx context.Context) (map[string]Plugin, error) {
	var manager struct {
		Plugins []Plugin `json:"plugins"`
	}
	if err := c.wire.GetJSON(ctx, "/pluginManager", "plugins[shortName,version,active,enabled]", &manager); err != nil {
		return nil, err
	}
	if manager.Plugins == nil {
		return nil, c.lacks("plugins")
	}

	installed := map[string]Plugin{}
	for _, plugin := range manager.Plugins {
		plugin.Version = c.wire.Printable(plugin.Version)
		installed[plugin.ID] = plugin
	}
	return installed, nil
}

// Agent is a machine that builds, or the built-in node.
type Agent struct {
	Name string
	// Labels include the agent's own name.
	Labels    []string
	Executors int
	Offline   bool
}

// Agents returns the controller's agents.
func (c *Client) Agents(ctx context.Context) ([]Agent, error) {
	var set struct {
		Computers []struct {
			Name      string `json:"displayName"`
			Executors int    `json:"numExecutors"`
			Offline   bool   `json:"offline"`
			Labels    []struct {
				Name string `json:"name"`
			} `json:"assignedLabels"`
		} `json:"computer"`
	}
	const fields = "computer[displayName,numExecutors,offline,assignedLabels[name]]"
	if err := c.wire.GetJSON(ctx, "/computer", fields, &set); err != nil {
		return nil, err
	}
	if set.Computers == nil {
		return nil, c.lacks("agents")
	}

	var agents []Agent
	for _, computer := range set.Computers {
		agent := Agent{Name: c.wire.Printable(computer.Name), Executors: computer.Executors, Offline: computer.Offline}
		for _, label := range computer.Labels {
			agent.Labels = append(agent.Labels, label.Name)
		}
		agents = append(agents, agent)
	}
	return agents, nil
}

// CredentialIDs returns the ids in all the controller's own stores of credentials.
// It asks for nothing else about them.
func (c *Client) CredentialIDs(ctx context.Context) ([]string, error) {
	type domain struct {
		Credentials []struct {
			ID string `json:"id"`
		} `json:"credentials"`
	}
	type store struct {
		Domains map[string]domain `json:"domains"`
	}
	var all struct {
		Stores map[string]store `json:"stores"`
	}
	if err := c.wire.GetJSON(ctx, "/credentials", "stores[domains[credentials[id]]]", &all); err != nil {
		return nil, err
	}

	// Jenkins does not refuse this request. It leaves out the stores that the user may not see.
	if _, visible := all.Stores["system"]; !visible {
		return nil, errors.New("the controller shows this user no credentials")
	}

	var ids []string
	for _, s := range all.Stores {
		for _, d := range s.Domains {
			for _, credential := range d.Credentials {
				ids = append(ids, credential.ID)
			}
		}
	}
	return ids, nil
}

var pendingScript = regexp.MustCompile(`id="ps-(SHA512:[0-9a-f]{128})"`)

// PendingScripts returns the hashes of the scripts that wait for approval. Script
// Security has no API, so it reads the plugin's page, which does not list the
// approved ones. It succeeds only for a user with the permission Overall/Administer.
func (c *Client) PendingScripts(ctx context.Context) ([]string, error) {
	page, err := c.wire.Get(ctx, "/scriptApproval/")
	if err != nil {
		return nil, err
	}
	if !strings.Contains(string(page), `id="approvedScripts-clear"`) {
		return nil, errors.New("the page of script approvals has a form that rosfarm does not know")
	}

	var hashes []string
	for _, match := range pendingScript.FindAllSubmatch(page, -1) {
		hashes = append(hashes, string(match[1]))
	}
	return hashes, nil
}

// RosBuildfarmJobs returns the names of the enabled jobs that ros_buildfarm
// generated. It also counts all the jobs that the user may see.
func (c *Client) RosBuildfarmJobs(ctx context.Context) (names []string, visible int, err error) {
	present, err := c.wire.List(ctx, "jobs[name,description,disabled]")
	if err != nil {
		return nil, 0, err
	}

	for _, job := range present.Jobs {
		if !job.Disabled && byRosBuildfarm(job.Description) {
			names = append(names, job.Name)
		}
	}
	return names, len(present.Jobs), nil
}

// lacks returns the error for a reply without the field that was asked for.
func (c *Client) lacks(what string) error {
	return fmt.Errorf("the reply says nothing of %s; is %s the controller's URL?", what, c.URL())
}
