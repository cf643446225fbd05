package config

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
	"github.com/rosfarm/rosfarm/config/internal/doc"
)

// A reconfigure job writes its arguments into itself. With one that apply rejects,
// it could never run again to take the correction, so they are checked here.

// applyFlag describes a flag of "rosfarm apply". A test of the command keeps the list complete.
type applyFlag struct {
	// isSwitch says that it needs no value.
	isSwitch bool
	// accepts tests a value, and wants describes a good one. nil accepts any.
	accepts func(string) bool
	wants   string
	// unfit says why a reconfigure job must not have it.
	unfit string
	// narrows says that a job with it no longer plans itself.
	narrows bool
}

var (
	switchFlag = applyFlag{isSwitch: true, accepts: isBool, wants: "true or false"}
	limitFlag  = applyFlag{accepts: isAtLeast(0), wants: "a whole number from 0 up"}
	narrowFlag = applyFlag{accepts: isNameList, wants: wantsNames, narrows: true}
)

const wantsNames = "names, of which none is empty"

// applyFlags lacks the flags of the text settings.
var applyFlags = map[string]applyFlag{
	"--adopt":             switchFlag,
	"--detailed-exitcode": switchFlag,
	"--keep-disabled":     switchFlag,
	"--management-job":    switchFlag,
	"--prune":             switchFlag,
	"--quiet":             switchFlag,
	"--skip-cycles":       switchFlag,
	"--verbose":           switchFlag,
	"--verify":            switchFlag,
	"--max-delete":        limitFlag,
	"--max-disable":       limitFlag,
	"--parallel":          {accepts: isAtLeast(1), wants: "a whole number from 1 up"},
	"--lock-wait":         {accepts: isDuration, wants: "a time such as 10m"},
	"--format":            {accepts: isFormat, wants: "text or json"},
	"--kind":              {accepts: isKindList, wants: "release, source, doc, ci or manage"},
	"--ca-file":           {},
	"--distro":            {accepts: isNameList, wants: wantsNames},
	"--jenkins-url":       {},
	"--metrics-file":      {},
	"--templates":         {},
	"--build":             narrowFlag,
	"--package":           narrowFlag,
	"--repository":        narrowFlag,
	"--target":            {narrows: true, accepts: isTargetList, wants: "os:code:arch"},
	"--dry-run":           {isSwitch: true, unfit: "the jobs would never change anything again, not even themselves"},
	"--help":              {isSwitch: true, unfit: "the jobs would do nothing"},
	"--reclaim":           {unfit: "it is meant for one run by hand"},
}

func isBool(text string) bool {
	_, err := strconv.ParseBool(text)
	return err == nil
}

func isAtLeast(least int64) func(string) bool {
	return func(text string) bool {
		n, err := strconv.ParseInt(text, 0, 64)
		return err == nil && n >= least
	}
}

func isDuration(text string) bool {
	wait, err := time.ParseDuration(text)
	return err == nil && wait >= 0
}

func isNameList(text string) bool {
	isBlank := func(name string) bool { return strings.Trim(name, ` "`) == "" }
	return !slices.ContainsFunc(strings.Split(text, ","), isBlank)
}

func isFormat(text string) bool { return text == "text" || text == "json" }

func isKindList(text string) bool {
	for kind := range strings.SplitSeq(text, ",") {
		if Kind(kind) != Manage && !slices.Contains(buildKinds, Kind(kind)) {
			return false
		}
	}
	return true
}

func isTargetList(text string) bool {
	for target := range strings.SplitSeq(text, ",") {
		if _, err := ParseTarget(target); err != nil {
			return false
		}
	}
	return true
}

// isShortSwitches recognises -q, -v and their combinations.
func isShortSwitches(word string) bool {
	letters, isFlag := strings.CutPrefix(word, "-")
	return isFlag && letters != "" && strings.Trim(letters, "qv") == ""
}

// reconfigureArgs is reconfigure_args, taken apart.
type reconfigureArgs struct {
	// settings holds the values of the flags that stand for a key of the rosfarm section.
	settings map[string]string
	// others are the remaining arguments.
	others []string
	// templates is the value of --templates.
	templates string
}

// argument is a flag in reconfigure_args.
type argument struct {
	at       doc.Value
	name     string
	value    string
	hasValue bool
	// words are the one or two items that give it.
	words []string
}

func (a argument) refuse(format string, args ...any) {
	a.at.Warnf(doc.JobRule, "reconfigure_args: "+format, args...)
}

// readReconfigureArgs reads and checks the arguments.
func (s *Settings) readReconfigureArgs(v doc.Value) {
	flags := s.knownFlags()
	items := v.Items()

	for len(items) > 0 {
		// An empty item says nothing here. As the value of a flag it is refused.
		if !items[0].Set() || items[0].Text() == "" {
			items = items[1:]
			continue
		}

		arg := nextArgument(items, flags)
		items = items[len(arg.words):]
		s.ReconfigureArgs = append(s.ReconfigureArgs, arg.words...)
		arg.check(flags)
		s.noteArgument(arg)
	}
}

func (s *Settings) knownFlags() map[string]applyFlag {
	flags := maps.Clone(applyFlags)
	for _, setting := range s.textSettings() {
		if setting.flag == "" {
			continue
		}
		accepts := func(value string) bool { return setting.accepts(value) && fetch.CheckURL(value) == nil }
		flags[setting.flag] = applyFlag{accepts: accepts, wants: "a valid " + setting.key}
	}
	return flags
}

// nextArgument returns the argument that begins with the first item.
func nextArgument(items []doc.Value, flags map[string]applyFlag) argument {
	word := items[0].Text()
	arg := argument{at: items[0], words: []string{word}}
	arg.name, arg.value, arg.hasValue = strings.Cut(word, "=")

	flag, known := flags[arg.name]
	if !known || flag.isSwitch || arg.hasValue || len(items) == 1 {
		return arg
	}

	// A flag where the value should be is a slip, although apply would take it as the value.
	if next := items[1].Text(); !strings.HasPrefix(next, "--") {
		arg.value = next
		arg.hasValue = true
		arg.words = append(arg.words, next)
	}
	return arg
}

func (a argument) check(flags map[string]applyFlag) {
	flag, known := flags[a.name]
	switch {
	case isShortSwitches(a.words[0]):
	case !known && strings.Contains(a.name, " "):
		a.refuse("%q is several words; make each an item of the list", fetch.RedactMessage(a.name))
	case !known:
		hint := diag.Suggest(a.name, slices.Sorted(maps.Keys(flags)))
		a.refuse("%q is not a flag of rosfarm apply%s", fetch.RedactMessage(a.name), hint)
	case flag.unfit != "":
		a.refuse("%s is not allowed here: %s", a.name, flag.unfit)
	case !flag.isSwitch && !a.hasValue:
		a.refuse("%s needs a value", a.name)
	case a.hasValue && a.value == "":
		a.refuse("%s is empty; give it a value, or leave the flag out", a.name)
	case a.hasValue && flag.accepts != nil && !flag.accepts(a.value):
		a.refuse("the value of %s must be %s", a.name, flag.wants)
	case flag.narrows:
		a.at.Warnf("reconfigure-args", "reconfigure_args: with %s the reconfigure jobs no longer update themselves, "+
			"so only an apply by hand can take it out again", a.name)
	}
}

// noteArgument sorts an argument into s.reconfigure.
func (s *Settings) noteArgument(arg argument) {
	if arg.name == "--templates" {
		s.reconfigure.templates = arg.value
	}
	if arg.name == "--timezone" {
		checkTimezone(arg.value, arg.at.Warnf)
	}

	settings := s.textSettings()
	i := slices.IndexFunc(settings, func(t textSetting) bool { return t.flag != "" && t.flag == arg.name })
	if i < 0 {
		s.reconfigure.others = append(s.reconfigure.others, arg.words...)
		return
	}

	if s.reconfigure.settings == nil {
		s.reconfigure.settings = map[string]string{}
	}
	s.reconfigure.settings[arg.name] = fetch.Redact(arg.value)
	arg.at.Warnf("reconfigure-args", "reconfigure_args: only the reconfigure jobs get %s, so they and a plain apply "+
		"undo each other; set %s in the rosfarm section instead", arg.name, settings[i].key)
}

// ReconfigureFlags returns what reconfigure jobs add to their command: ReconfigureArgs,
// less the flags that stand for a setting. Each run reads those from the index.
func (s *Settings) ReconfigureFlags() []string { return s.reconfigure.others }

// ReconfigureTemplates returns the folder that ReconfigureArgs give with --templates, or "".
func (s *Settings) ReconfigureTemplates() string { return s.reconfigure.templates }
