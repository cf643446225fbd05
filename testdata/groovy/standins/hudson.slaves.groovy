package hudson.slaves

class OfflineCause {
  static class ByCLI {
    final String message

    ByCLI(String message) { this.message = message }

    String toString() { "Disconnected by SYSTEM : ${message}" }
  }
}
