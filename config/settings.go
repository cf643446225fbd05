package config

import (
	"cmp"
	"fmt"

	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// DefaultFarmName is the name of a farm whose index gives none.
const DefaultFarmName = "default"

// Settings is the index's optional rosfarm section: what ros_buildfarm takes
// from the machine it runs on, and what jobs need in order to call rosfarm.
type Settings struct {
	// Name tells this farm's jobs from another's on the same controller.
	Name string `json:"name"`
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
	// ReconfigureArgs are added to the apply command of reconfigure jobs.
	ReconfigureArgs []string `json:"reconfigure_args,omitempty"`
	// SkipCycles holds the packages of a dependency cycle instead of failing.
	SkipCycles bool `json:"skip_cycles"`

	// location and rosdistroLocation are where the indexes were read from.
	location, rosdistroLocation string
	// rosdistroFixed says that rosdistroLocation does not depend on location.
	rosdistroFixed bool
	overrides      []string
}

// setting describes one text field of Settings.
type setting struct {
	key, flag, fallback string
	field               func(*Settings) *string
	isName              bool
}

var settings = []setting{
	{"name", "", DefaultFarmName, func(s *Settings) *string { return &s.Name }, true},
	{"agent_scripts_url", "--agent-scripts-url", "https://github.com/ros-infrastructure/ros_buildfarm.git", func(s *Settings) *string { return &s.AgentScriptsURL }, false},
	{"agent_scripts_version", "--agent-scripts-version", "master", func(s *Settings) *string { return &s.AgentScriptsVersion }, false},
	{"timezone", "--timezone", "UTC", func(s *Settings) *string { return &s.Timezone }, false},
	{"source_architecture", "--source-architecture", "amd64", func(s *Settings) *string { return &s.SourceArchitecture }, true},
	{"index_url", "--index-url", "", func(s *Settings) *string { return &s.IndexURL }, false},
	{"rosdistro_index_url", "--rosdistro-index-url", "", func(s *Settings) *string { return &s.RosdistroIndexURL }, false},
	{"binary", "", "rosfarm", func(s *Settings) *string { return &s.Binary }, false},
	{"jenkins_credential_id", "", "rosfarm", func(s *Settings) *string { return &s.JenkinsCredentialID }, false},
}

func (s *Settings) read(v doc.Value) {
	section := v.Section()
	for _, d := range settings {
		if value := section.Get(d.key); d.isName && value.Set() {
			*d.field(s) = checkedName(value)
		} else {
			*d.field(s) = value.URL()
		}
	}
	s.ReconfigureArgs = section.Get("reconfigure_args").Texts()
	s.SkipCycles = section.Get("skip_cycles").Bool(false)
	section.Done()
}

func (s *Settings) finish(overrides Settings) error {
	for _, d := range settings {
		override := fetch.Redact(*d.field(&overrides))
		if override != "" && (d.isName && !safeName.MatchString(override) || unprintable.MatchString(override)) {
			return fmt.Errorf("%q is not a valid %s", override, d.key)
		}
		if override != "" && d.flag != "" {
			s.overrides = append(s.overrides, d.flag+"="+override)
		}
		*d.field(s) = cmp.Or(override, *d.field(s), d.fallback)
	}
	s.SkipCycles = s.SkipCycles || overrides.SkipCycles
	s.IndexURL = cmp.Or(s.IndexURL, s.location)
	s.RosdistroIndexURL = cmp.Or(s.RosdistroIndexURL, s.rosdistroLocation)
	return nil
}

// OverrideFlags returns the flags with which another run gets the overrides of
// this one. Reconfigure jobs pass them on, or they would undo them.
func (s *Settings) OverrideFlags() []string { return s.overrides }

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
