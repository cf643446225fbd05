package farmtest

import (
	"cmp"
	"fmt"
	"strings"
)

// Manifest returns a package.xml. A dependency is a name, or ELEMENT=name.
func Manifest(name, version string, dependencies ...string) string {
	var xml strings.Builder
	fmt.Fprintf(&xml, `<package format="3"><name>%s</name><version>%s</version>`, name, version)
	xml.WriteString(`<description>d</description>`)
	fmt.Fprintf(&xml, `<maintainer email="%s@example.org">m</maintainer><license>BSD</license>`, name)
	for _, d := range dependencies {
		element, target, ok := strings.Cut(d, "=")
		if !ok {
			element = "depend"
			target = d
		}
		fmt.Fprintf(&xml, "<%s>%s</%s>", element, target, element)
	}
	return xml.String() + "</package>"
}

// smallRepository is the format of an entry in a Small farm's distribution file.
const smallRepository = "  %[1]s:\n" +
	"    release: {url: 'https://git.example.org/%[1]s-release.git', version: 1.0.0-1," +
	" tags: {release: 'release/test/{package}/{version}'}}\n" +
	"    source: {type: git, url: 'https://github.com/example/%[1]s.git', version: main}\n"

// Small returns a farm of the distribution "test". packages is a graph such as
// "app: lib test_depend=lint; lib; lint", and each package has a repository of
// its own name. release is added to release.yaml; unless it has targets, they are
// ubuntu:noble:amd64. The farm has source.yaml too.
func Small(packages, release string) Files {
	var repositories, manifests strings.Builder
	for line := range strings.SplitSeq(packages, ";") {
		name, dependencies, _ := strings.Cut(line, ":")
		name = strings.TrimSpace(name)
		manifest := Manifest(name, "1.0.0", strings.Fields(dependencies)...)
		fmt.Fprintf(&repositories, smallRepository, name)
		fmt.Fprintf(&manifests, "  %s: '%s'\n", name, manifest)
	}

	const targets = "targets: {ubuntu: {noble: {amd64: }}}\n"
	if !strings.Contains(release, "targets:") {
		release = cmp.Or(release, "#") + "\n" + targets
	}

	distribution := `type: distribution
version: 2
release_platforms: {ubuntu: [noble], rhel: ['9']}
repositories:
` + repositories.String()
	cache := "type: cache\nversion: 2\nname: test\n" +
		"distribution_file:\n- " + strings.ReplaceAll(distribution, "\n", "\n  ") + "\n" +
		"release_package_xmls:\n" + manifests.String()

	return Files{
		"index.yaml": `type: buildfarm
version: 1
jenkins_url: http://127.0.0.1:1
rosdistro_index_url: rosdistro.yaml
rosfarm: {index_url: 'https://example.org/index.yaml', rosdistro_index_url: 'https://example.org/rosdistro.yaml'}
distributions:
  test:
    release_builds: {default: release.yaml}
    source_builds: {default: source.yaml}
`,
		"rosdistro.yaml": `type: index
version: 4
distributions:
  test: {distribution: [distribution.yaml], distribution_cache: cache.yaml, distribution_type: ros2, python_version: 3}
`,
		"distribution.yaml": distribution,
		"cache.yaml":        cache,
		"release.yaml": `type: release-build
version: 2
abi_incompatibility_assumed: true
upload_credential_id: upload
target_repository: http://127.0.0.1:1/building
repositories: {urls: ['http://127.0.0.1:1/building'], keys: ['']}
` + release + "\n",
		"source.yaml": "type: source-build\nversion: 3\ntest_commits: {default: true}\n" + targets,
	}
}

// WithManual adds a doc build file that belongs to no distribution. Its job is doc_NAME.
func WithManual(files Files, name string) Files {
	files["index.yaml"] += "doc_builds: {" + name + ": manual.yaml}\n"
	files["manual.yaml"] = `type: doc-build
version: 2
documentation_type: make_target
doc_repositories: ['https://git.example.org/manual.git']
upload_credential_id: upload
targets: {ubuntu: {noble: {amd64: }}}
`
	return files
}

// Many returns a graph for Small of n packages that depend on nothing.
func Many(n int) string {
	names := make([]string, n)
	for i := range names {
		names[i] = fmt.Sprintf("p%03d", i)
	}
	return strings.Join(names, ";")
}

// Source returns the name of a package's source job in a Small farm.
func Source(pkg string) string { return "Tsrc_uN__" + pkg + "__ubuntu_noble__source" }

// Binary returns the name of a package's binary job in a Small farm.
func Binary(pkg string) string { return "Tbin_uN64__" + pkg + "__ubuntu_noble_amd64__binary" }
