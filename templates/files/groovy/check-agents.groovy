// Bring back the agents that went offline for lack of disk space and have some again.
import hudson.model.ComputerSet
import hudson.node_monitors.DiskSpaceMonitor
import hudson.node_monitors.DiskSpaceMonitorDescriptor
import jenkins.model.Jenkins

def needed = ComputerSet.monitors.get(DiskSpaceMonitor)?.thresholdBytes ?: 0
Jenkins.get().computers.findAll { it.isTemporarilyOffline() && it.channel }.each { agent ->
  def cause = agent.offlineCause
  if (cause instanceof DiskSpaceMonitorDescriptor.DiskSpace || "${cause}".contains('rosfarm: short of disk space')) {
    def free = agent.node.rootPath.usableDiskSpace
    println "${agent.displayName}: ${free} bytes free, ${needed} needed"
    if (free >= needed) agent.setTemporarilyOffline(false, null)
  }
}
