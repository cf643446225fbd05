// Package freestyle runs the XML of one Jenkins job on this machine.
//
// [Parse] reads a freestyle project into a [Job]: its parameters, checkout,
// wrappers, build steps and publishers. It refuses a job that holds a step which
// it does not know, so nothing is ever skipped in silence. Groovy cannot run here:
// the scripts that rosfarm generates are recognised by their text, and each has a
// meaning of its own. What only concerns a controller, such as mail and charts,
// leaves a line in the log that says so.
//
// [Job.Run] then does what an agent does. Whatever leaves the agent (an upload,
// a call of another job, a credential) goes through the [Farm] that the caller
// supplies. Shell steps are not confined: to catch their calls of ssh or git,
// put programs of those names in [Build.Tools].
//
// When a job runs is the caller's business, so triggers, labels and the other
// properties are not interpreted.
package freestyle

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/rosfarm/rosfarm/jenkins/internal/xmltree"
)

// Job is a parsed job. It may run any number of times, also concurrently.
type Job struct {
	Parameters []Parameter
	Disabled   bool
	// Timeout fails a build that takes longer; 0 sets none.
	Timeout time.Duration
	// Upstream names the jobs whose end starts this one, and Downstream those that its end starts.
	Upstream, Downstream []string

	checkouts  []step
	wrappers   []step
	builders   []step
	publishers []step
}

// step is a checkout, wrapper, build step or publisher.
type step interface {
	// run carries it out. An error fails the build.
	run(ctx context.Context, b *running) error
	// script returns it as lines of shell; see [Job.Script].
	script() string
}

// Parse reads a job's XML. Its error names every part that cannot run here.
func Parse(document []byte) (*Job, error) {
	root, _, err := xmltree.Parse(document)
	if err != nil {
		return nil, fmt.Errorf("reading the job: %w", err)
	}
	if root.Name != "project" {
		return nil, fmt.Errorf("<%s> is not a freestyle project", root.Name)
	}

	p := &parser{}
	p.job.Disabled = isTrue(root, "disabled")
	p.job.Upstream = commaList(text(root, "triggers", "jenkins.triggers.ReverseBuildTrigger", "upstreamProjects"))
	parameters := root.Find("properties", "hudson.model.ParametersDefinitionProperty")
	for _, n := range children(parameters, "parameterDefinitions") {
		p.parameter(n)
	}
	p.scm(root)
	for _, n := range children(root, "buildWrappers") {
		p.wrapper(n)
	}
	for _, n := range children(root, "builders") {
		p.job.builders = append(p.job.builders, p.builder(n)...)
	}
	for _, n := range children(root, "publishers") {
		p.job.publishers = append(p.job.publishers, p.publisher(n)...)
	}

	if len(p.problems) > 0 {
		return nil, errors.Join(p.problems...)
	}
	return &p.job, nil
}

// parser is a job in the making, and all that is wrong with it.
type parser struct {
	job      Job
	problems []error
}

// unknown records something that the job asks for and this package cannot do.
func (p *parser) unknown(what, name string) {
	p.problems = append(p.problems, fmt.Errorf("the %s %s cannot run without Jenkins", what, name))
}

// refuseOptions reports those of an element's options that are switched on.
func (p *parser) refuseOptions(n *xmltree.Node, options ...string) {
	for _, option := range options {
		if value := text(n, option); value != "" && value != "false" {
			p.unknown("option", option+" of "+n.Name)
		}
	}
}

// number returns the integer in an element, or 0 if the element is absent or empty.
func (p *parser) number(n *xmltree.Node, path ...string) int {
	value := text(n, path...)
	if value == "" {
		return 0
	}
	number, err := strconv.Atoi(value)
	if err != nil {
		p.problems = append(p.problems, fmt.Errorf("%s must be a number, not %q", path[len(path)-1], value))
	}
	return number
}

func (p *parser) builder(n *xmltree.Node) []step {
	switch n.Name {
	case "hudson.tasks.Shell":
		return []step{shellStep{command: rawText(n, "command")}}
	case "hudson.plugins.groovy.SystemGroovy":
		return p.groovy(rawText(n, "source", "script", "script"))
	case "jenkins.plugins.publish__over__ssh.BapSshBuilderPlugin":
		return p.transfers(n.Find("delegate"))
	case "hudson.plugins.parameterizedtrigger.TriggerBuilder":
		return p.calls(n)
	case "hudson.plugins.copyartifact.CopyArtifact":
		return []step{p.copyArtifacts(n)}
	}
	p.unknown("build step", n.Name)
	return nil
}

// controllerOnly says what becomes of the publishers that do not bear on a build's result.
var controllerOnly = map[string]note{
	"hudson.tasks.Mailer":                                     "No mail is sent.",
	"hudson.plugins.emailext.ExtendedEmailPublisher":          "No mail is sent.",
	"disableFailedJob.disableFailedJob.DisableFailedJob":      "Failures do not disable the job.",
	"htmlpublisher.HtmlPublisher":                             "HTML reports stay in the workspace.",
	"org.jenkinsci.plugins.imagegallery.ImageGalleryRecorder": "No image gallery is made.",
	"hudson.plugins.plot.PlotPublisher":                       "No plots are drawn.",
}

func (p *parser) publisher(n *xmltree.Node) []step {
	if remark, ok := controllerOnly[n.Name]; ok {
		return []step{remark}
	}
	switch n.Name {
	case "hudson.tasks.BuildTrigger":
		p.job.Downstream = append(p.job.Downstream, commaList(text(n, "childProjects"))...)
		return []step{note("Downstream jobs are not started from here: " + text(n, "childProjects"))}
	case "hudson.plugins.descriptionsetter.DescriptionSetterPublisher":
		return []step{p.description(n)}
	case "org.jvnet.hudson.plugins.groovypostbuild.GroovyPostbuildRecorder":
		return p.groovy(rawText(n, "script", "script"))
	case "jenkins.plugins.publish__over__ssh.BapSshPublisherPlugin":
		return p.transfers(n)
	case "hudson.tasks.ArtifactArchiver":
		return []step{p.archive(n)}
	case "xunit":
		return []step{p.testReports(n)}
	case "org.jenkinsci.plugins.benchmark.core.BenchmarkPublisher":
		return []step{benchmarks{patterns: commaList(strings.ReplaceAll(text(n, "inputLocation"), ";", ","))}}
	case "io.jenkins.plugins.analysis.core.steps.IssuesRecorder":
		return []step{p.compilerWarnings(n)}
	case "hudson.plugins.logparser.LogParserPublisher":
		p.checkLogRules(n)
		return []step{logRules{}}
	}
	p.unknown("publisher", n.Name)
	return nil
}

func rawText(n *xmltree.Node, path ...string) string {
	found := n.Find(path...)
	if found == nil {
		return ""
	}
	return found.Text
}

func text(n *xmltree.Node, path ...string) string {
	return strings.TrimSpace(rawText(n, path...))
}

func isTrue(n *xmltree.Node, path ...string) bool {
	return text(n, path...) == "true"
}

func children(n *xmltree.Node, path ...string) []*xmltree.Node {
	found := n.Find(path...)
	if found == nil {
		return nil
	}
	return found.Children
}

func commaList(list string) []string {
	var items []string
	for item := range strings.SplitSeq(list, ",") {
		if item := strings.TrimSpace(item); item != "" {
			items = append(items, item)
		}
	}
	return items
}
