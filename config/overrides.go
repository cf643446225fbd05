package config

import (
	"cmp"
	"fmt"

	"github.com/rosfarm/rosfarm/config/fetch"
)

// Overruled is a flag that the reconfigure jobs do not follow, because the index gives another value.
type Overruled struct {
	// Flag is as it was given, such as --timezone=CET.
	Flag string
	// Key is the setting in the rosfarm section that gives the jobs Value.
	Key   string
	Value string
}

// finish lays the overrides over what was read, and fills in the defaults.
func (s *Settings) finish(opts Options) error {
	given := opts.Overrides.textSettings()
	for i, setting := range s.textSettings() {
		if err := fetch.CheckURL(*given[i].value); err != nil {
			return fmt.Errorf("%s: %w", cmp.Or(setting.flag, setting.key), err)
		}
		override := fetch.Redact(*given[i].value)
		if override != "" && !setting.accepts(override) {
			return fmt.Errorf("%q is not a valid %s", override, setting.key)
		}
		s.choose(setting, override, opts.ManagementJob)
	}

	if opts.Overrides.SkipCycles {
		s.SkipCycles = true
	}
	s.holdCycles = opts.ManagementJob
	return nil
}

// choose gives a setting its value for this run, and notes what becomes of its flag.
func (s *Settings) choose(setting textSetting, override string, managementJob bool) {
	key := setting.key
	forJobs := *setting.value
	if value := s.reconfigure.settings[setting.flag]; value != "" {
		key = "reconfigure_args"
		forJobs = value
	}

	if managementJob {
		*setting.value = cmp.Or(forJobs, override, setting.fallback)
	} else {
		*setting.value = cmp.Or(override, *setting.value, setting.fallback)
	}
	if override == "" || setting.flag == "" {
		return
	}

	flag := setting.flag + "=" + override
	if *setting.value == override {
		s.overrideFlags = append(s.overrideFlags, flag)
	}
	if forJobs == "" {
		s.carriedFlags = append(s.carriedFlags, flag)
	} else if forJobs != override {
		s.overruled = append(s.overruled, Overruled{Flag: flag, Key: key, Value: forJobs})
	}
}

// OverrideFlags returns the flags with which another run gets the overrides of this one.
func (s *Settings) OverrideFlags() []string { return s.overrideFlags }

// CarriedFlags returns the overrides of what the index leaves unset. Reconfigure
// jobs pass them on, or they would undo them.
func (s *Settings) CarriedFlags() []string { return s.carriedFlags }

// OverruledFlags returns the overrides that contradict the index.
func (s *Settings) OverruledFlags() []Overruled { return s.overruled }

// HoldsCycles reports whether planning holds the packages of a cycle and goes on.
func (s *Settings) HoldsCycles() bool { return s.SkipCycles || s.holdCycles }
