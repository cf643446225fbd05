type: ci-build
version: 1
archive_files: [ws/*.csv]
benchmark_patterns: [ws/**/*.benchmark.json]
benchmark_schema: '{"a": "<b>"}'
build_tool_test_args: --pytest-args -m "not xfail" *
install_packages: [libssl-dev]
jenkins_job_upstream_triggers: [base]
package_names: [arm]
package_dependencies: true
project_authorization_xml: |-
  <permission>USER:hudson.model.Item.Read:anonymous</permission>
  <permission>hudson.model.Item.Build:testers</permission>
repositories: !include repositories.yaml
shared_ccache: true
show_images: {Pictures & more: [ws/*.png]}
show_plots:
  Speed:
  - title: Round <trip>
    master_csv_name: speed.csv
    style: line
    data_series:
    - {data_file: ws/speed.csv, data_type: csv, selection_flag: INCLUDE_BY_COLUMN, selection_value: 3}
  - title: Every kind of series
    master_csv_name: kinds.csv
    style: bar
    num_builds: 20
    data_series:
    - {data_file: ws/a.csv, data_type: csv, selection_flag: EXCLUDE_BY_COLUMN, selection_value: '1,17,2,1'}
    - {data_file: ws/a.csv, data_type: csv, selection_flag: INCLUDE_BY_STRING, selection_value: 'max, mean'}
    - {data_file: ws/a.csv, data_type: csv, selection_flag: EXCLUDE_BY_STRING, selection_value: '"a, <b>","c"'}
    - {data_file: ws/b.xml, data_type: xml, selection_flag: 'OFF', selection_value: /results/time}
    - {data_file: ws/c.properties, data_type: properties, selection_flag: 'OFF', selection_value: Size}
skip_rosdep_keys: [connext]
underlay_from_ci_jobs: [base]
upload_directory: nightly
targets: {ubuntu: {noble: {amd64: }}}
