package config

import (
	"regexp"
	"strings"
	"time"
	_ "time/tzdata" // the zones are known on a machine that has no files for them

	"github.com/rosfarm/rosfarm/config/diag"
)

// posixZone matches a value of TZ that spells out its rules, such as PST+08 or CET-1CEST,M3.5.0,M10.5.0/3.
var posixZone = func() *regexp.Regexp {
	const (
		name   = `([A-Za-z]{3,}|<[-+A-Za-z0-9]{3,}>)`
		offset = `[-+]?\d{1,2}(:\d\d){0,2}`
		change = `,(J?\d+|M\d+\.\d\.\d)(/[-+]?\d+(:\d\d){0,2})?`
	)
	return regexp.MustCompile(`^` + name + offset + `(` + name + `(` + offset + `)?(` + change + change + `)?)?$`)
}()

// zoneName has the form of the names in the time zone database. It keeps out the
// other files that a machine may have beside them, such as localtime and posix/UTC.
var zoneName = regexp.MustCompile(`^[A-Z][-+\w]*(/[A-Z][-+\w]*)*$`)

func isTimezone(value string) bool {
	value = strings.TrimPrefix(value, ":")
	if posixZone.MatchString(value) {
		return true
	}
	if !zoneName.MatchString(value) || value == "Local" {
		return false
	}
	_, err := time.LoadLocation(value)
	return err == nil
}

// checkTimezone warns of a value that builds would silently take for UTC.
func checkTimezone(value string, warnf func(code, format string, args ...any)) {
	if value != "" && !isTimezone(value) {
		warnf("timezone", "unknown timezone %q, so builds would run in UTC; "+
			"write a name such as Europe/Berlin, or an offset such as CET-1", value)
	}
}

// checkTimezoneFlag is checkTimezone for --timezone.
func (l *loader) checkTimezoneFlag() {
	checkTimezone(l.opts.Overrides.Timezone, func(code, format string, args ...any) {
		l.Diags.Warnf(code, diag.Pos{File: l.farm.Index}, "--timezone: "+format, args...)
	})
}
