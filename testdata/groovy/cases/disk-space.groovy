import fixtures.Add
import hudson.model.*
import hudson.node_monitors.DiskSpaceMonitor

// The global threshold is 1000.
def buildWith = { long freeBytes ->
  def build = Add.runningBuild('a')
  build.builtOn = Add.agent(freeBytes).node
  build
}

check('goes on if there is space') {
  assert execute(build: buildWith(1000)) == [aborted: false, returned: null, log: '']
}

check('takes a full agent offline, and queues the build again') {
  def build = buildWith(999)
  def parameters = new ParametersAction()
  build.actions = [parameters, new CauseAction('upstream')]

  assert execute(build: build).aborted

  assert build.builtOn.toComputer().offlineCause.message == 'rosfarm: short of disk space'
  def scheduled = hudson.model.Queue.instance.scheduled
  assert scheduled*.job == [build.project]
  assert scheduled[0].actions[0].is(parameters)
  assert scheduled[0].actions[1].causes == ['upstream']
}

check("does not know a node's own threshold") {
  def build = buildWith(2000)
  build.builtOn.ownThreshold = 3000
  assert !execute(build: build).aborted
}

check('goes on if the monitor is ignored or absent') {
  ComputerSet.monitors[DiskSpaceMonitor].ignored = true
  assert !execute(build: buildWith(1)).aborted

  ComputerSet.monitors.clear()
  assert !execute(build: buildWith(1)).aborted
}
