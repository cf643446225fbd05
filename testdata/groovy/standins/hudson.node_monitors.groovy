package hudson.node_monitors

import hudson.model.Computer

class DiskSpaceMonitor {
  long thresholdBytes
  boolean ignored

  long getThresholdBytes(Computer agent) { agent.node.ownThreshold ?: thresholdBytes }
}

class TemporarySpaceMonitor {}

class DiskSpaceMonitorDescriptor {
  static class DiskSpace {
    Class trigger
  }
}
