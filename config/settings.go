package config

import (
	"regexp"

	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// DefaultFarmName is the name of a farm whose index gives none.
const DefaultFarmName = "default"

// Settings is the index's optional rosfarm section: what ros_buildfarm takes
// from the machine it runs on, and what jobs need in order to call rosfarm.
type Settings struct {
	// Name tells this farm's jobs from another's on the same controller.
	Name string `json:"name"`
	// FormerNames are those that the farm had before. What carries one is still its own.
	FormerNames []string `json:"former_names,omitempty"`
	// AgentScriptsURL and AgentScriptsVersion say which ros_buildfarm agents clone.
	AgentScriptsURL     string `json:"agent_scripts_url"`
	AgentScriptsVersion string `json:"agent_scripts_version"`
	Timezone            string `json:"timezone"`
	// SourceArchitecture is the container platform of source jobs.
	SourceArchitecture string `json:"source_architecture"`
	// IndexURL and RosdistroIndexURL are the two indexes as agents see them.
	IndexURL          string `json:"index_url"`
	RosdistroIndexURL string `json:"rosdistro_index_url"`
	// Binary is the rosfarm command on the agents.
	Binary string `json:"binary"`
	// JenkinsCredentialID names the user and token that management jobs bind.
	JenkinsCredentialID string `json:"jenkins_credential_id"`
	// DirectURLs gives, by [ControllerKey], the address at which a controller's own management jobs reach it.
	DirectURLs map[string]string `json:"direct_urls,omitempty"`
	// Credentials name the passwords of private repositories and indexes.
	Credentials Credentials `json:"credentials,omitempty"`
	// ReconfigureArgs are added to the apply command of reconfigure jobs.
	ReconfigureArgs []string `json:"reconfigure_args,omitempty"`
	// SkipCycles holds the packages of a dependency cycle instead of failing.
	SkipCycles bool `json:"skip_cycles"`
	// UploadJobs adds upload_testing and upload_main, which push the repositories to mirrors.
	UploadJobs bool `json:"upload_jobs,omitempty"`
	// SourceManifests makes the cache jobs refresh the manifests of source repositories.
	SourceManifests bool `json:"source_manifests,omitempty"`
	// SigningKey names the gpg key with which "rosfarm run" signs its repository.
	SigningKey string `json:"signing_key,omitempty"`
	// Paused names the jobs that are planned as disabled, in the index's order.
	Paused []Pause `json:"paused,omitempty"`
	// TemplateHashes gives the SHA-256 of each of [Farm.Templates], by name.
	TemplateHashes map[string]string `json:"templates,omitempty"`

	// location and rosdistroLocation are where the indexes were read from.
	location          string
	rosdistroLocation string
	// rosdistroFixed says that rosdistroLocation does not depend on location.
	rosdistroFixed bool
	// overrideFlags repeat the overrides that came from the command line.
	overrideFlags []string
	// carriedFlags and overruled are the flags that reconfigure jobs keep, and those that they undo.
	carriedFlags []string
	overruled    []Overruled
	// holdCycles is as SkipCycles, for a run that will fail for a cycle only afterwards.
	holdCycles      bool
	reconfigure     reconfigureArgs
	templateSources []templateSource
}

var unprintable = regexp.MustCompile(`[\x00-\x1f\x7f\x{fffd}]`)

// textSetting describes one text field of a Settings.
type textSetting struct {
	// key is the field's name in the rosfarm section.
	key string
	// flag is the command line's flag for it, if there is one.
	flag     string
	fallback string
	// isName says that the value becomes part of names and commands.
	isName bool
	value  *string
}

// textSettings returns the text fields of s, always in the same order.
func (s *Settings) textSettings() []textSetting {
	return []textSetting{{
		key:      "name",
		fallback: DefaultFarmName,
		isName:   true,
		value:    &s.Name,
	}, {
		key:      "agent_scripts_url",
		flag:     "--agent-scripts-url",
		fallback: "https://github.com/ros-infrastructure/ros_buildfarm.git",
		value:    &s.AgentScriptsURL,
	}, {
		key:      "agent_scripts_version",
		flag:     "--agent-scripts-version",
		fallback: "master",
		value:    &s.AgentScriptsVersion,
	}, {
		key:      "timezone",
		flag:     "--timezone",
		fallback: "UTC",
		value:    &s.Timezone,
	}, {
		key:      "source_architecture",
		flag:     "--source-architecture",
		fallback: "amd64",
		isName:   true,
		value:    &s.SourceArchitecture,
	}, {
		key:      "index_url",
		flag:     "--index-url",
		fallback: s.location,
		value:    &s.IndexURL,
	}, {
		key:      "rosdistro_index_url",
		flag:     "--rosdistro-index-url",
		fallback: s.rosdistroLocation,
		value:    &s.RosdistroIndexURL,
	}, {
		key:      "binary",
		fallback: "rosfarm",
		value:    &s.Binary,
	}, {
		key:      "jenkins_credential_id",
		fallback: defaultJenkinsCredential,
		value:    &s.JenkinsCredentialID,
	}}
}

// defaultJenkinsCredential is what management jobs bind unless the index names another.
const defaultJenkinsCredential = "rosfarm"

// read reads the rosfarm section.
func (s *Settings) read(v doc.Value) {
	section := v.Section()
	defer section.Done()

	for _, setting := range s.textSettings() {
		value := section.Get(setting.key)
		if setting.isName && value.Set() {
			*setting.value = checkedName(value)
		} else {
			*setting.value = value.URL()
		}
	}
	checkTimezone(s.Timezone, section.Get("timezone").Warnf)
	s.FormerNames = doc.Each(section.Get("former_names"), checkedName)
	warnIfEmptyCredential(section.Get("jenkins_credential_id"), defaultJenkinsCredential+" is used")
	s.DirectURLs = readDirectURLs(section.Get("direct_urls"))
	s.Credentials = readCredentials(section.Get("credentials"))

	s.readReconfigureArgs(section.Get("reconfigure_args"))
	s.readTemplateSources(section.Get("templates"))
	s.Paused = readPauses(section.Get("paused"))
	s.SourceManifests = section.Get("source_manifests").Bool(false)
	s.SigningKey = section.Get("signing_key").Text()
	s.SkipCycles = section.Get("skip_cycles").Bool(false)
	s.UploadJobs = section.Get("upload_jobs").Bool(false)
}

func (t textSetting) accepts(value string) bool {
	if t.isName {
		return safeName.MatchString(value)
	}
	return !unprintable.MatchString(value)
}

// MovedTo returns the settings as they would be if the farm had been read from
// where other was, so that two copies of a farm differ only in their content.
func (s *Settings) MovedTo(other *Settings) Settings {
	moved := *s
	if s.IndexURL == s.location {
		moved.IndexURL = other.location
	}
	if s.RosdistroIndexURL == s.rosdistroLocation && !s.rosdistroFixed {
		moved.RosdistroIndexURL = other.rosdistroLocation
	}
	return moved
}
