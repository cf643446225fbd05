package config_test

import (
	"slices"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/diag"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestUnknownTimezoneIsWarnedOf(t *testing.T) {
	known := []string{
		"UTC", "CET", "Europe/Berlin", "America/Argentina/Buenos_Aires", "America/Port-au-Prince", "Etc/GMT+5",
		"US/Pacific", ":Asia/Tokyo", "PST+08", "UTC-5:30", "<+01>-1", "CET-1CEST,M3.5.0,M10.5.0/3",
	}
	unknown := []string{
		"Europe/Berln", "europe/berlin", "Berlin", "Europe", "CEST", "+01:00", "Mars/Olympus", "America/New York",
		"Local", "localtime", "posix/UTC", "right/UTC", "zone.tab", "../UTC",
	}

	for _, zone := range slices.Concat(known, unknown) {
		set := func(setting string) string {
			return ft.Small("a", "").Edit("index.yaml", "rosfarm: {", "rosfarm: {"+setting).Write(t)
		}
		ways := []struct {
			name  string
			index string
			opts  config.Options
		}{
			{name: "key", index: set("timezone: '" + zone + "', ")},
			{name: "reconfigure_args", index: set("reconfigure_args: ['--timezone=" + zone + "'], ")},
			{name: "flag", index: set(""), opts: config.Options{Overrides: config.Settings{Timezone: zone}}},
		}

		for _, way := range ways {
			farm := ft.Must(config.Load(t.Context(), way.index, way.opts))(t)
			warned := slices.ContainsFunc(farm.Warnings, func(d diag.Diagnostic) bool { return d.Code == "timezone" })
			if want := slices.Contains(unknown, zone); warned != want {
				t.Errorf("%q as a %s: warned is %t, want %t", zone, way.name, warned, want)
			}
		}
	}
}
