package jenkins.model

import hudson.model.Computer
import hudson.model.ComputerSet
import hudson.model.FreeStyleProject
import hudson.model.View
import hudson.node_monitors.DiskSpaceMonitor

class Jenkins {
  private static Jenkins current

  String rootUrl = 'https://build.example.org/'
  List<Computer> computers = []
  List<FreeStyleProject> items = []
  List<View> views = []
  // configurations holds the settings of plugins, by their class.
  Map<Class, Object> configurations = [:]

  static Jenkins get() { current }

  List getItems(Class type) { items.findAll { type.isInstance(it) } }

  List getAllItems(Class type) { getItems(type) }

  // reset makes a controller without jobs or agents, whose global disk threshold is 1000 bytes.
  static void reset() {
    current = new Jenkins()
    hudson.model.Queue.instance = new hudson.model.Queue()
    ComputerSet.monitors = [(DiskSpaceMonitor): new DiskSpaceMonitor(thresholdBytes: 1000)]
  }
}
