package templates

import (
	"bytes"
	"context"
	"fmt"
	"html"
	"regexp"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/planner"
	"github.com/rosfarm/rosfarm/planner/phrase"
)

// redactedURL matches a URL whose query has lost a secret. Its group is the part before the query.
var redactedURL = regexp.MustCompile(`([a-z][a-z0-9+]*://[^\s?<]*)\?[^\s<]*=` + config.Redacted)

// CheckSecrets returns an error for each URL that the plan's enabled jobs would
// need a secret for, and cannot get one. Secrets are never written into jobs.
func (r *Renderer) CheckSecrets(ctx context.Context, plan *planner.Plan) error {
	var problems diag.List
	checkPasswords(plan, &problems)
	if !plan.Farm.MayHoldRedactedURL() {
		return problems.Err()
	}

	urlsOfJob := make([][]string, len(plan.Jobs))
	err := r.Each(ctx, plan.Jobs, func(i int, doc Document) error {
		urlsOfJob[i] = redactedURLs(doc.XML)
		return nil
	})
	if err != nil {
		return err
	}

	jobsOfURL := map[string][]string{}
	for i, job := range plan.Jobs {
		if job.Disabled {
			continue
		}
		for _, url := range urlsOfJob[i] {
			jobsOfURL[url] = append(jobsOfURL[url], job.Name)
		}
	}

	for url, jobs := range jobsOfURL {
		problems.Errorf(diag.Pos{File: plan.Farm.Index},
			"%s would get %s without the secret in its query, which rosfarm never writes into a job; %s",
			describeJobs(jobs), url, secretAdvice(&plan.Farm.Settings, url))
	}
	return problems.Err()
}

// redactedURLs returns the distinct URLs in a job that have lost a secret, without their queries.
func redactedURLs(xml []byte) []string {
	var urls []string
	for line := range bytes.Lines(xml) {
		if !bytes.Contains(line, []byte(config.Redacted)) {
			continue
		}
		for _, match := range redactedURL.FindAllSubmatch(line, -1) {
			urls = append(urls, html.UnescapeString(string(match[1])))
		}
	}
	slices.Sort(urls)
	return slices.Compact(urls)
}

func describeJobs(names []string) string {
	if len(names) == 1 {
		return "the job " + names[0]
	}
	return fmt.Sprintf("%s (such as %s)", phrase.Count(len(names), "job"), names[0])
}

// secretAdvice says how jobs can reach a URL without a secret in it.
func secretAdvice(settings *config.Settings, url string) string {
	remedy := "write the URL without it"
	switch {
	case strings.HasPrefix(settings.RosdistroIndexURL, url+"?"):
		remedy = "name a URL without it with rosdistro_index_url in the index's rosfarm section or with --rosdistro-index-url"
	case strings.HasPrefix(settings.IndexURL, url+"?"):
		remedy = "name a URL without it with index_url in the index's rosfarm section or with --index-url"
	}
	return remedy + ", keep the secret in a Jenkins credential, and name that under credentials in the rosfarm section"
}
