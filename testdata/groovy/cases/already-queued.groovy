import fixtures.Add

check('goes on if the job is not queued') {
  assert execute(build: Add.runningBuild('a')) == [aborted: false, returned: null, log: '']
}

check('aborts if the job is queued again') {
  def build = Add.runningBuild('a')
  build.project.inQueue = true
  assert execute(build: build).aborted
}
