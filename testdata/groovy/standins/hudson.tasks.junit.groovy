package hudson.tasks.junit

import hudson.model.Action

class TestResultAction implements Action {
  int totalCount
  int failCount
  int skipCount
}
