package templates_test

const (
	index    = "https://config.example.org/index.yaml?a=1&b=$2"
	debRepos = "--distribution-repository-urls|http://repo.example.org/ubuntu/building|" +
		"--distribution-repository-key-files|W/keys/0.asc|"
	rosdistro   = "--rosdistro-index-url|https://config.example.org/rosdistro.yaml|"
	scriptMount = "-v|W/ros_buildfarm:/tmp/ros_buildfarm:ro|"
)

// wantCalls lists, by job, calls that must arrive with just these arguments.
var wantCalls = map[string][]string{
	"Fsrc_uN__arm__ubuntu_noble__source": {
		`git|clone|https://git.example.org/it's a "fork" & $more.git|W/ros_buildfarm|`,
		"checkout|--quiet|0123456789abcdef0123456789abcdef01234567|",
		"release/run_sourcedeb_job.py|" + rosdistro + "full|arm|ubuntu|noble|" + debRepos +
			"--dockerfile-dir|W/docker_sourcedeb|",
		"docker|build|--force-rm|--network=host|--platform=linux/amd64|-t|" +
			"sourcedeb.full_ubuntu_noble_arm|.|",
		scriptMount +
			"--net=host|-v|W/sourcedeb:/tmp/sourcedeb|-v|H/.ssh/known_hosts:/etc/ssh/ssh_known_hosts:ro|-v|" +
			"/agent.sock:/tmp/ssh_auth_sock|",
	},
	"Fbin_uN64__arm__ubuntu_noble_amd64__binary": {
		"--env-vars|ACCEPT=True|LEVEL=1.10|PATH=/opt/bin:$PATH|--append-timestamp|--skip-tests|" +
			"--binarypkg-dir|/tmp/binarydeb|",
		"-e|HOME=/home/buildfarm|-v|W/binarydeb:/tmp/binarydeb|-v|H/.ccache:/home/buildfarm/.ccache|" +
			"binarydeb_build.full_ubuntu_noble_amd64_arm|",
	},
	"Fsrc_el9__arm__rhel_9__source": {
		"docker|run|--rm|--platform=linux/amd64|almalinux:9|true|",
		"createrepo-agent|/var/repos/rhel/building/9/|--import=/tmp/upload-jenkins-x-1/arm.src.rpm|\n",
	},
	"Fbin_rhel_el964__arm__rhel_9_x86_64__binary": {
		"|http://repo.example.org/rhel/building/$releasever/$basearch/|",
		"--skip-rosdep-keys|licensed|",
		"--privileged|",
		"--arch|x86_64|--invalidate-family|--invalidate-dependants|" +
			"--import=/tmp/upload-jenkins-x-1/arm.x86_64.rpm|\n",
		"ssh|repo.example.org|--|rm|-rf|/tmp/upload-jenkins-x-1/|",
	},
	"Frel_import-package": {
		`--folder|/var/my "queue" & $co/noble/a b|--package|ros-x|--delete-folder|--commit|--invalidate|`,
	},
	"Frel_sync-packages-to-testing_noble_amd64": {
		"rosfarm|sync|check|" + index + "|--distro|full|--build|default|--target|ubuntu:noble:amd64|",
		"ubuntu_testing|--upstream-ros|ubuntu_building|-r|full|-d|noble|-a|source|-c|",
		"-a|amd64|-c|",
	},
	"Frel_sync-packages-to-testing_rhel_9_x86_64": {
		"/var/repos/rhel/testing/9/|--sync=/var/repos/rhel/building/9/|--arch=SRPMS|--arch=x86_64|" +
			"--sync-pattern=ros-full-.*|--invalidate-family|",
	},
	"Frel_sync-packages-to-main": {
		"ubuntu_main|--upstream-ros|ubuntu_testing|-r|full|-c|",
	},
	"Frel_sync-packages-to-main-rpm": {
		"/var/repos/rhel/main/9/|--sync=/var/repos/rhel/testing/9/|",
	},
	"Frel_sync-packages-to-main-auto": {
		"rosfarm|sync|check|" + index + "|--distro|full|\n",
		"rosfarm|sync|check|" + index + "|--distro|full|--unattended|--job|Frel_sync-packages-to-main-auto|\n",
	},
	"upload_testing": {
		"upload_repo.bash|rhel-testing|\nupload_repo.bash|testing|\n",
	},
	"upload_main": {
		"upload_repo.bash|main|\nupload_repo.bash|rhel-main|\n",
	},
	"Fdev__Robot__ubuntu_noble_amd64": {
		"full|default|Robot|ubuntu|noble|amd64|" + debRepos +
			"--custom-rosdep-urls|http://example.org/rosdep.yaml|--build-tool|colcon|--ros-version|2|" +
			"--run-abichecker|",
		"--build-tool-args|--cmake-args|-DA=$B&C|*|--build-tool-test-args|-m|'not|slow'|\n",
		"|devel_build_and_test.full_robot|",
	},
	"Fdev__old__ubuntu_noble_amd64": {
		"--require-gpu-support|",
		"--gpus|all|",
	},
	"Fdoc__Robot__ubuntu_noble_amd64": {
		"run_rosdoc2_job.py|ubuntu|noble|amd64|" + debRepos + "--env-vars|--dockerfile-dir|",
		"hg|clone|--updaterev|default|https://hg.example.org/quick?a=1&b=2|W/ws/src/quick|",
		"svn|checkout|--non-interactive|https://svn.example.org/old/trunk|W/ws/src/old|",
		"--branch|main|https://git.example.org/tags & more.git|W/doc_tag_index|",
		"push|origin|HEAD:refs/heads/main|",
		`mkdir -p '/srv/it'\''s "docs" & $more/full'/api|`,
		`--delete|W/ws/docs_output/arm|jenkins-agent@repo:/srv/it's "docs" & $more/full/api|`,
	},
	"Fdoc_lite__Robot__ubuntu_noble_amd64": {
		"run_doc_job.py|" + index + "|",
		"--vcs-info|git it's&$x https://github.com/example/robot.git|",
		"--force|",
		"|doc.full_robot|",
	},
	"Fdoc_lite__quick__ubuntu_noble_amd64": {
		"-v|H/hgcache:H/hgcache|",
	},
	"Fdoc_released": {
		"run_doc_metadata_job.py|" + index +
			"|full|released|--distribution-repository-urls|http://repo.example.org/ubuntu/main|",
	},
	"doc_manual": {
		"--install-apt-packages|graphviz|--install-pip-packages|sphinx|",
		"jenkins-agent@repo:/var/repos/docs/independent/api/manual|",
	},
	"doc_site": {
		"--branch|next|https://git.example.org/Site.git|W/repositories/Site|",
		"-t|site|.|",
		"push|origin|HEAD:refs/heads/gh-pages|",
	},
	"Fci__base_ubuntu_noble_amd64": {
		"--repository-names|Robot|",
		"--install-packages|--single-stage|",
		"--workspace-mount-point|/tmp/ws|--package",
		"create_workspace_archive.py|full|noble|amd64|",
	},
	"Fci__overlay_ubuntu_noble_amd64": {
		"--install-packages|libssl-dev|--package-dependencies|--skip-rosdep-keys|connext|" +
			"--workspace-mount-point|/tmp/ws|/tmp/ws2|",
		`--build-tool-test-args|--pytest-args|-m|"not|xfail"|*|` + "\n",
		"-v|W/underlay1/ros2-linux:/tmp/ws/install_isolated:ro|-v|W/ws:/tmp/ws2|",
		"executor_0.ci_build_and_install.full|",
	},
	"full_rosdistro-cache": {
		"rosfarm|cache|update|" + index + "|--distro|full|--keep-going|--out|W/cache|",
	},
	"full_reconfigure-jobs": {
		"|--kind|manage|--management-job|--lock-wait|1h|",
		"rosfarm|apply|" + index + "|--distro|full|--management-job|--lock-wait|1h|--templates|/srv/my templates|\n",
	},
	"Frel_rhel_reconfigure-jobs": {
		"--kind|release|--build|rhel|",
		"--package|a,b|--package|*|",
	},
	"Frel_trigger-jobs": {
		"--build|default|--missing-only|--source-only|",
	},
	"Frel_trigger-missed-jobs": {
		"--missing-only|--not-failed-only|",
	},
	"Fdoc_trigger-jobs": {
		"--kind|doc|--build|default|--last-result|not_stable|--force|",
	},
	"Frel_repos-status-page": {
		"--repositories|default|--format|html|",
	},
	"import_upstream": {
		"import_upstream.py|ubuntu_main|/home/jenkins-agent/reprepro_config/ros_bootstrap.yaml|\n",
	},
	"import_upstream_rpm": {
		"/var/repos/rhel/main/9/|--invalidate-family|--arch=SRPMS|--arch=x86_64|--sync|" +
			"http://example.org/rhel/9|",
	},
}
