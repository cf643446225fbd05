package machine

import (
	"encoding/xml"
	"fmt"
	"maps"
	"net/url"
	"strings"
)

// definition is what Jenkins makes of a job's XML.
type definition struct {
	// script does what the job's steps do, under the stand-ins of a [stepRecorder].
	script   string
	defaults url.Values
	// imports names the job that it calls and waits for.
	imports string
	// upstream names the jobs whose builds start it, and downstream those that its builds start.
	upstream, downstream []string
	// waits says that it stays in the queue while a job upstream of it is busy.
	waits bool
	// verifiesUpstream says that it aborts unless all jobs upstream of it have a usable build.
	verifiesUpstream bool
	hasTimer         bool
}

type projectXML struct {
	Parameters struct {
		All []parameterXML `xml:",any"`
	} `xml:"properties>hudson.model.ParametersDefinitionProperty>parameterDefinitions"`
	Steps struct {
		All []stepXML `xml:",any"`
	} `xml:"builders"`
	Upstream   string `xml:"triggers>jenkins.triggers.ReverseBuildTrigger>upstreamProjects"`
	Timer      string `xml:"triggers>hudson.triggers.TimerTrigger>spec"`
	Downstream string `xml:"publishers>hudson.tasks.BuildTrigger>childProjects"`
	Waits      bool   `xml:"blockBuildWhenUpstreamBuilding"`
}

type parameterXML struct {
	Name    string   `xml:"name"`
	Default string   `xml:"defaultValue"`
	Choices []string `xml:"choices>a>string"`
}

// stepXML is a step of any kind, of which only one field is set.
type stepXML struct {
	Shell  string     `xml:"command"`
	Groovy string     `xml:"source>script>script"`
	Call   *callXML   `xml:"configs>hudson.plugins.parameterizedtrigger.BlockableBuildTriggerConfig"`
	Upload *uploadXML `xml:"delegate>delegate>publishers>jenkins.plugins.publish__over__ssh.BapSshPublisher"`
}

type callXML struct {
	Job   string    `xml:"projects"`
	File  string    `xml:"configs>hudson.plugins.parameterizedtrigger.FileBuildParameters>propertiesFile"`
	Block *struct{} `xml:"block"`
}

type uploadXML struct {
	Server string `xml:"configName"`
	Files  string `xml:"transfers>jenkins.plugins.publish__over__ssh.BapSshTransfer>sourceFiles"`
}

func parseDefinition(config string) (*definition, error) {
	// Go's parser refuses the prolog of XML 1.1.
	var project projectXML
	if err := xml.Unmarshal([]byte(config[strings.Index(config, "<project"):]), &project); err != nil {
		return nil, err
	}

	d := &definition{
		defaults:   url.Values{},
		upstream:   jobNames(project.Upstream),
		downstream: jobNames(project.Downstream),
		waits:      project.Waits,
		hasTimer:   project.Timer != "",
	}
	for _, parameter := range project.Parameters.All {
		d.defaults.Set(parameter.Name, parameter.Default)
		if len(parameter.Choices) > 0 {
			d.defaults.Set(parameter.Name, parameter.Choices[0])
		}
	}
	for _, step := range project.Steps.All {
		d.addStep(step)
	}
	return d, nil
}

func (d *definition) addStep(step stepXML) {
	switch {
	case step.Shell != "":
		d.script += "(\n" + step.Shell + "\n)\n"
	case step.Upload != nil:
		d.script += fmt.Sprintf("upload %s %s\n", step.Upload.Server, step.Upload.Files)
	case step.Call != nil && step.Call.Block != nil:
		d.imports = step.Call.Job
	case step.Call != nil:
		d.script += fmt.Sprintf("call '%s' %s\n", step.Call.Job, step.Call.File)
	case strings.Contains(step.Groovy, "transitiveUpstreamProjects"):
		d.verifiesUpstream = true
	}
}

func jobNames(list string) []string { return strings.Fields(strings.ReplaceAll(list, ",", " ")) }

// parameters returns those of a build that was given some.
func (d *definition) parameters(given url.Values) url.Values {
	all := maps.Clone(d.defaults)
	maps.Copy(all, given)
	return all
}
