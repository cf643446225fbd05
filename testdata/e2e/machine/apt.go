package machine

import (
	"cmp"
	"fmt"
	"net/url"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/testdata/farmtest"
)

// Suite is the Debian release of the images.
const Suite = "bookworm"

// aptSource is one suite of the machine's Debian mirror.
type aptSource struct {
	url   *url.URL
	suite string
}

// aptSources returns the machine's sources of Debian's own packages, the release itself first.
func aptSources(t testing.TB) []aptSource {
	t.Helper()
	targets := farmtest.Run(t, "", "apt-get", "indextargets", "--format", "$(CODENAME) $(REPO_URI)",
		"Created-By: Packages", "Origin: Debian", "Component: main")
	lines := slices.Compact(slices.Sorted(strings.Lines(targets)))

	var sources []aptSource
	for _, line := range lines {
		suite, address, _ := strings.Cut(strings.TrimSpace(line), " ")
		if strings.HasPrefix(suite, Suite) {
			sources = append(sources, aptSource{
				url:   farmtest.Must(url.Parse(address))(t),
				suite: suite,
			})
		}
	}

	if len(sources) == 0 || sources[0].suite != Suite {
		farmtest.Missing(t, "an apt source for Debian "+Suite+" (has apt-get update run?)")
	}
	return sources
}

// MirrorHosts returns the hosts other than loopback that containers may reach.
func MirrorHosts(t testing.TB) []string {
	t.Helper()
	var hosts []string
	for _, source := range aptSources(t) {
		hosts = append(hosts, source.url.Hostname())
	}

	slices.Sort(hosts)
	return slices.Compact(hosts)
}

// aptSetting returns a value of the machine's apt configuration, or "".
func aptSetting(t testing.TB, key string) string {
	t.Helper()
	dump := farmtest.Run(t, "", "apt-config", "dump", "--format", "%f %v%n", key)

	first, _, _ := strings.Cut(dump, "\n")
	_, value, _ := strings.Cut(first, " ")
	return value
}

// proxyKey returns the apt setting that names the proxy for a source.
func (s aptSource) proxyKey() string {
	return fmt.Sprintf("Acquire::%s::Proxy::%s", s.url.Scheme, s.url.Hostname())
}

// proxy returns the proxy through which the machine reaches a source, or "".
func (s aptSource) proxy(t testing.TB) string {
	t.Helper()
	proxy := cmp.Or(
		aptSetting(t, s.proxyKey()),
		aptSetting(t, "Acquire::"+s.url.Scheme+"::Proxy"),
		os.Getenv(s.url.Scheme+"_proxy"),
	)
	if proxy == "DIRECT" {
		return ""
	}
	return proxy
}

// aptFiles returns the files with which an image reaches the mirror as the machine does.
func aptFiles(t testing.TB, sources []aptSource) farmtest.Files {
	t.Helper()
	var list, settings strings.Builder
	for _, source := range sources {
		fmt.Fprintf(&list, "deb %s %s main\n", source.url, source.suite)
		fmt.Fprintf(&settings, "%s %q;\n", source.proxyKey(), cmp.Or(source.proxy(t), "DIRECT"))
	}

	for _, key := range []string{"Acquire::Check-Valid-Until", "Acquire::Check-Date"} {
		if value := aptSetting(t, key); value != "" {
			fmt.Fprintf(&settings, "%s %q;\n", key, value)
		}
	}

	files := farmtest.Files{
		"etc/apt/mirror.list":           list.String(),
		"etc/apt/apt.conf.d/90-machine": settings.String(),
	}
	if certificates, err := os.ReadFile("/etc/ssl/certs/ca-certificates.crt"); err == nil {
		files["etc/apt/machine-certificates.crt"] = string(certificates)
	}
	return files
}
