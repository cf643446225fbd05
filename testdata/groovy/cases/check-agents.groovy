import fixtures.Add
import hudson.model.ComputerSet
import hudson.node_monitors.*
import hudson.slaves.OfflineCause

def byMonitor = new DiskSpaceMonitorDescriptor.DiskSpace(trigger: DiskSpaceMonitor)
def byBuild = new OfflineCause.ByCLI('rosfarm: short of disk space')

// The global threshold is 1000.
def comesBack = { Map state ->
  def agent = Add.agent(state.free)
  agent.offlineCause = state.cause
  agent.node.ownThreshold = state.ownThreshold
  assert execute([:]).returned == null
  !agent.isTemporarilyOffline()
}

check('brings back an agent that has space again') {
  assert comesBack(cause: byMonitor, free: 1001)
  assert comesBack(cause: byBuild, free: 1001)
}

check('leaves an agent that the monitor would take offline again') {
  assert !comesBack(cause: byMonitor, free: 1000)
  assert !comesBack(cause: byBuild, free: 999)
}

check("goes by a node's own threshold") {
  assert !comesBack(cause: byMonitor, free: 2000, ownThreshold: 3000)
  assert !comesBack(cause: byBuild, free: 2000, ownThreshold: 3000)
  assert comesBack(cause: byMonitor, free: 600, ownThreshold: 500)
}

check('leaves an agent that the next build would take offline again') {
  assert !comesBack(cause: byBuild, free: 600, ownThreshold: 500)
}

check('leaves an agent that is short of temporary space') {
  def cause = new DiskSpaceMonitorDescriptor.DiskSpace(trigger: TemporarySpaceMonitor)
  assert !comesBack(cause: cause, free: 5000)
}

check('leaves an agent that a person took offline') {
  assert !comesBack(cause: new OfflineCause.ByCLI('new disk on Monday'), free: 5000)
}

check('leaves an agent that is not connected') {
  def agent = Add.agent(5000)
  agent.offlineCause = byBuild
  agent.channel = null
  assert execute([:]).log == ''
  assert agent.isTemporarilyOffline()
}

check('works without a monitor') {
  ComputerSet.monitors.clear()
  assert comesBack(cause: byBuild, free: 1)
}
