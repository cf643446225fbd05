// Bring back the agents that went offline for lack of disk space and have some again.
import hudson.model.ComputerSet
import hudson.node_monitors.DiskSpaceMonitor
import hudson.node_monitors.DiskSpaceMonitorDescriptor.DiskSpace
import jenkins.model.Jenkins

def monitor = ComputerSet.monitors.get(DiskSpaceMonitor)
for (agent in Jenkins.get().computers) {
  if (!agent.isTemporarilyOffline() || !agent.channel) continue

  // The monitor of temporary space gives a cause of the same class.
  def cause = agent.offlineCause
  def byMonitor = cause instanceof DiskSpace && cause.trigger == DiskSpaceMonitor
  def byBuild = "${cause}".contains('rosfarm: short of disk space')
  if (!byMonitor && !byBuild) continue

  // Builds go by the global threshold, and would take the agent offline again.
  long needed = monitor?.getThresholdBytes(agent) ?: 0
  if (byBuild && monitor) needed = Math.max(needed, monitor.thresholdBytes)

  def free = agent.node.rootPath.usableDiskSpace
  println "${agent.displayName}: ${free} bytes free, more than ${needed} needed"
  if (free > needed) agent.setTemporarilyOffline(false, null)
}
